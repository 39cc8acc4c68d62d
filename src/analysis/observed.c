#include "analysis/observed.h"

#include "base/point.h"
#include "scene/data.h"
#include "scene/settings/conditions.h"

/* Of a lag or a season; times are often written with few digits. */
#define SLACK 0.02

BfObserved bf_observed_input(const BfScene *scene)
{
    BfObserved data = {bf_scene_observations(scene), bf_scene_clock(scene).stretch, 0,
                       bf_scene_model(scene)->system->kind == BF_KIND_MAP,
                       bf_is_forced(bf_scene_whole(scene))};

    if (data.observations != NULL && bf_is_counted(bf_scene_whole(scene))) {
        BfSetup setup = bf_scene_setup(scene);
        data.count = bf_setup_time_per_count(&setup);
    }
    return data;
}

static const double *values_of(const BfObserved *data, guint variable)
{
    return data->observations ? bf_observations_of_variable(data->observations, variable) : NULL;
}

static void add_point(GArray *points, double x, double y)
{
    if (isfinite(x) && isfinite(y))
        bf_points_add(points, x, y);
}

static GArray *zip(const BfObserved *data, const double *x, const double *y)
{
    GArray *points = bf_points_new();
    guint n_rows = x && y ? data->observations->dataset->n_rows : 0, n = 0;

    g_array_set_size(points, n_rows);
    for (guint row = 0; row < n_rows; row++)
        if (!isnan(x[row]) && !isnan(y[row]))
            g_array_index(points, BfPoint, n++) = (BfPoint){x[row], y[row]};
    return g_array_set_size(points, n);
}

double *bf_observed_earlier(const BfObserved *data, guint variable, double lag)
{
    const double *values = values_of(data, variable), *times;
    gboolean is_map = data->is_map;
    double *earlier;

    if (values == NULL)
        return NULL;
    times = data->observations->dataset->time.values;
    earlier = g_memdup2(values, data->observations->dataset->n_rows * sizeof(double));
    lag *= data->stretch;
    for (guint row = 0, at = 0; lag > 0 && row < data->observations->dataset->n_rows; row++) {
        double time = times[row] - lag, slack = is_map ? SLACK * lag : 1e-9 * lag;

        while (at < row && times[at] < time - slack)
            at++;
        if (times[at] <= time + slack)
            earlier[row] = values[at];
        else if (is_map || at == 0)
            earlier[row] = NAN;
        else
            earlier[row] = values[at] + (values[at - 1] - values[at]) * (times[at] - time) /
                                            (times[at] - times[at - 1]);
    }
    return earlier;
}

GArray *bf_observed_in_time(const BfObserved *data, guint variable)
{
    const double *values = values_of(data, variable);
    return zip(data, values ? data->observations->dataset->time.values : NULL, values);
}

GArray *bf_observed_against(const BfObserved *data, guint x, double x_lag, guint y, double y_lag)
{
    g_autofree double *across = x_lag > 0 ? bf_observed_earlier(data, x, x_lag) : NULL;
    g_autofree double *up = y_lag > 0 ? bf_observed_earlier(data, y, y_lag) : NULL;

    return zip(data, across ? across : values_of(data, x), up ? up : values_of(data, y));
}

GArray *bf_observed_rates(const BfObserved *data, guint variable, gboolean per_capita)
{
    GArray *points = bf_observed_in_time(data, variable);
    BfPoint *at = (BfPoint *)points->data;
    guint n = 0;

    for (guint i = 1; i < points->len; i++) {
        BfPoint from = at[i - 1], to = at[i];
        double rate = (per_capita ? log(to.y / from.y) : to.y - from.y) / (to.x - from.x);

        if (isfinite(rate))
            at[n++] = (BfPoint){(from.y + to.y) / 2, rate};
    }
    return g_array_set_size(points, n);
}

/* The highest of each whole stretch above the mean, so that noise on a peak makes no more. */
static GArray *pair_maxima(const GArray *series)
{
    const BfPoint *at = (const BfPoint *)series->data;
    GArray *pairs = bf_points_new();
    double mean = 0, last = NAN, highest = NAN;

    for (guint i = 0; i < series->len; i++)
        mean += at[i].y / series->len;
    for (guint i = 1; i < series->len; i++) {
        if (at[i].y > mean && (at[i - 1].y <= mean || at[i].y > highest)) {
            highest = at[i].y;
        } else if (at[i].y <= mean && at[i - 1].y > mean) {
            add_point(pairs, last, highest);
            last = highest;
        }
    }
    return pairs;
}

GArray *bf_observed_returns(const BfObserved *data, guint variable)
{
    double count = data->count;
    g_autoptr(GArray) series = NULL;
    g_autofree double *before = NULL;

    if (count == 0)
        return pair_maxima(series = bf_observed_in_time(data, variable));
    before = bf_observed_earlier(data, variable, count);
    for (guint row = 0; before && data->is_forced && row < data->observations->dataset->n_rows;
         row++) {
        const double *times = data->observations->dataset->time.values;

        if (fabs(remainder(times[row] - *times, count)) > SLACK * count)
            before[row] = NAN;
    }
    return zip(data, before, values_of(data, variable));
}
