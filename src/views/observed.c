#include "views/observed.h"

#include "analysis/cache.h"
#include "scene/labels.h"
#include "scene/settings/choices.h"

#include <glib/gi18n-lib.h>

/* Of a lag or a season; times are often written with few digits. */
#define SLACK 0.02
/* Beyond so many points, the marks shrink and one in each cell of a grid is drawn. */
#define FEW_POINTS 150
#define MANY_POINTS 2000
#define CELL 1.5 /* logical pixels */

static const double *values_of(const BfScene *scene, guint variable)
{
    const BfObservations *observations = bf_scene_observations(scene);
    return observations ? bf_observations_of_variable(observations, variable) : NULL;
}

static const BfDataset *dataset_of(const BfScene *scene)
{
    return bf_scene_observations(scene)->dataset;
}

static GArray *new_points(void)
{
    return g_array_new(FALSE, FALSE, sizeof(BfPoint));
}

static void add_point(GArray *points, double x, double y)
{
    if (isfinite(x) && isfinite(y))
        g_array_append_vals(points, &(BfPoint){x, y}, 1);
}

static GArray *zip(const BfScene *scene, const double *x, const double *y)
{
    GArray *points = new_points();
    guint n_rows = x && y ? dataset_of(scene)->n_rows : 0, n = 0;

    g_array_set_size(points, n_rows);
    for (guint row = 0; row < n_rows; row++)
        if (!isnan(x[row]) && !isnan(y[row]))
            g_array_index(points, BfPoint, n++) = (BfPoint){x[row], y[row]};
    return g_array_set_size(points, n);
}

double *bf_observed_earlier(const BfScene *scene, guint variable, double lag)
{
    const double *values = values_of(scene, variable), *times;
    gboolean is_map = bf_scene_model(scene)->system->kind == BF_KIND_MAP;
    double *earlier;

    if (values == NULL)
        return NULL;
    times = dataset_of(scene)->time.values;
    earlier = g_memdup2(values, dataset_of(scene)->n_rows * sizeof(double));
    lag *= bf_scene_clock(scene).stretch;
    for (guint row = 0, at = 0; lag > 0 && row < dataset_of(scene)->n_rows; row++) {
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

GArray *bf_observed_in_time(const BfScene *scene, guint variable)
{
    const double *values = values_of(scene, variable);
    return zip(scene, values ? dataset_of(scene)->time.values : NULL, values);
}

GArray *bf_observed_against(const BfScene *scene, guint x, double x_lag, guint y, double y_lag)
{
    g_autofree double *across = x_lag > 0 ? bf_observed_earlier(scene, x, x_lag) : NULL;
    g_autofree double *up = y_lag > 0 ? bf_observed_earlier(scene, y, y_lag) : NULL;

    return zip(scene, across ? across : values_of(scene, x), up ? up : values_of(scene, y));
}

GArray *bf_observed_rates(const BfScene *scene, guint variable, gboolean per_capita)
{
    GArray *points = bf_observed_in_time(scene, variable);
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
    GArray *pairs = new_points();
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

GArray *bf_observed_returns(const BfScene *scene, guint variable)
{
    BfSetup setup = bf_scene_setup(scene);
    double count = bf_setup_time_per_count(&setup);
    g_autoptr(GArray) series = NULL;
    g_autofree double *before = NULL;

    if (!bf_is_counted(bf_scene_whole(scene)))
        return pair_maxima(series = bf_observed_in_time(scene, variable));
    before = bf_observed_earlier(scene, variable, count);
    for (guint row = 0;
         before && !bf_is_map(bf_scene_whole(scene)) && row < dataset_of(scene)->n_rows; row++) {
        const double *times = dataset_of(scene)->time.values;

        if (fabs(remainder(times[row] - *times, count)) > SLACK * count)
            before[row] = NAN;
    }
    return zip(scene, before, values_of(scene, variable));
}

void bf_points_extend(const GArray *points, BfExtent *x, BfExtent *y)
{
    BfExtent across = x ? *x : BF_NO_EXTENT, up = y ? *y : BF_NO_EXTENT;

    for (guint i = 0; i < points->len; i++) {
        bf_extent_add(&across, g_array_index(points, BfPoint, i).x);
        bf_extent_add(x == y ? &across : &up, g_array_index(points, BfPoint, i).y);
    }
    if (y != NULL)
        *y = up;
    if (x != NULL)
        *x = across;
}

static inline double fraction(BfInterval scale, double per_unit, double value)
{
    return scale.log ? bf_interval_fraction(scale, value) : (value - scale.from) * per_unit;
}

static GArray *thin(const BfRequest *request, const BfFigure *figure, const GArray *points)
{
    BfInterval across = figure->x.scale, up = figure->y.scale;
    double cell = CELL * request->page.style.magnify;
    double per_x = 1 / (across.to - across.from), per_y = 1 / (up.to - up.from);
    gsize columns = (gsize)MAX(request->area.width / cell, 1);
    gsize rows = (gsize)MAX(request->area.height / cell, 1);
    g_autofree guint8 *is_taken = g_malloc0((columns + 1) * (rows + 1));
    GArray *kept = new_points();

    for (guint i = 0; i < points->len; i++) {
        BfPoint point = g_array_index(points, BfPoint, i);
        double x = fraction(across, per_x, point.x), y = fraction(up, per_y, point.y);
        guint8 *taken;

        if (!(x >= 0 && x <= 1 && y >= 0 && y <= 1))
            continue;
        taken = &is_taken[(gsize)(x * (double)columns) * (rows + 1) + (gsize)(y * (double)rows)];
        if (!*taken)
            g_array_append_val(kept, point);
        *taken = TRUE;
    }
    return kept;
}

void bf_add_scatter(BfRequest *request, BfFigure *figure, BfPen pen, const GArray *points)
{
    g_autoptr(GArray) thinned = points->len > MANY_POINTS ? thin(request, figure, points) : NULL;
    const GArray *shown = thinned ? thinned : points;

    for (guint i = 0; pen.name != NULL && request->numbers != NULL && i < points->len; i++)
        bf_request_add_number(request, pen.name, g_array_index(points, BfPoint, i).x,
                              g_array_index(points, BfPoint, i).y, NAN);
    pen.name = NULL;
    pen.line = BF_LINE_NONE;
    if (points->len > FEW_POINTS) {
        pen.mark = BF_MARK_DOT;
        pen.size = thinned ? 0.45 : 0.6;
    }
    if (points->len > 0)
        bf_figure_add_path(figure, pen, (const BfPoint *)shown->data, shown->len);
}

void bf_add_observed(BfRequest *request, BfFigure *figure, BfInk ink, const char *legend,
                     const GArray *points)
{
    g_autofree char *markup = g_markup_escape_text(legend ? legend : _("Data"), -1);
    g_autofree char *name = g_strconcat("data", legend ? " " : NULL, legend, NULL);
    guint n_layers = figure->layers->len;

    bf_add_scatter(request, figure,
                   (BfPen){ink, .mark = BF_MARK_DIAMOND, .size = 0.9, .legend = markup,
                           .name = name, .haze = points->len > MANY_POINTS ? 0.5 : 0},
                   points);
    /* A crowd would hide the model's curves, so it goes beneath them. */
    if (points->len > MANY_POINTS)
        g_ptr_array_insert(figure->layers, 0, g_ptr_array_steal_index(figure->layers, n_layers));
}

const char *bf_observed_name(const BfScene *scene, guint variable)
{
    const BfObservations *observations = bf_scene_observations(scene);

    for (guint i = 0; observations != NULL && i < observations->n_matches; i++)
        if (observations->matches[i].variable == variable)
            return observations->dataset->columns[observations->matches[i].column].name;
    return NULL;
}

void bf_name_time_axis(BfRequest *request, BfFigure *figure)
{
    const BfScene *scene = request->panel.scene;

    bf_request_name_axis(request, figure, BF_X, "t",
                         bf_scene_data(scene)
                             ? g_markup_escape_text(dataset_of(scene)->time.name, -1)
                             : bf_label_time(scene));
}

void bf_add_remark(BfFigure *figure, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);

    bf_figure_add_label(
        figure, BF_INK_TEXT,
        (BfPoint){bf_interval_at(figure->x.scale, 0.002), bf_interval_at(figure->y.scale, 0.96)},
        BF_RIGHT, markup);
}

static gpointer run_misfit(BfRequest *request, GError **error)
{
    return bf_scene_misfit(request->panel.scene, request->monitor.cancellable, error);
}

static const BfStudy MISFIT = {BF_STUDY_START, BF_DATA_KEY " fit-log fit-one-step",
                               .run = run_misfit, .free_answer = (GDestroyNotify)bf_misfit_unref};

const BfMisfit *bf_ask_misfit(BfRequest *request)
{
    return bf_scene_data(request->panel.scene) ? bf_request_ask(request, &MISFIT) : NULL;
}

void bf_add_misfit(BfRequest *request, BfFigure *figure, const BfMisfit *misfit)
{
    if (misfit == NULL)
        return;
    request->summary = bf_misfit_describe(misfit, bf_scene_residual_rule(request->panel.scene));
    bf_add_remark(figure, request->summary);
}
