#include "dynamics/longrun/point-cloud.h"

/* A unit is at least these parts of a variable's value and scale. */
#define UNIT_OF_VALUE 0.05
#define UNIT_OF_SCALE 0.005

#define REACH 0.02
#define N_TRIED 32
/* Places that differ by fewer units do not decide the order. */
#define SAME_PLACE 0.05

static const double *point_at(const BfPointCloud *cloud, guint index)
{
    return cloud->points + (gsize)index * cloud->n_variables;
}

static double distance(const BfPointCloud *cloud, const double *a, const double *b)
{
    double largest = 0;

    for (guint i = 0; i < cloud->n_variables; i++) {
        double apart = fabs(a[i] - b[i]) / cloud->units[i];

        largest = MAX(apart, largest);
    }
    return largest;
}

static double measure_spacing(const BfPointCloud *cloud)
{
    double widest = 0;

    for (guint k = 0; k < N_TRIED && cloud->n_points > 1; k++) {
        guint chosen = k * cloud->n_points / N_TRIED;
        double nearest = INFINITY;

        for (guint other = 0; other < cloud->n_points; other++) {
            double apart = distance(cloud, point_at(cloud, chosen), point_at(cloud, other));

            nearest = other == chosen ? nearest : MIN(nearest, apart);
        }
        widest = MAX(widest, nearest);
    }
    return widest;
}

static void measure_variable(BfPointCloud *cloud, const BfStagedRun *staged, guint variable)
{
    BfInterval bounds = {INFINITY, -INFINITY}, range = bf_staged_run_range(staged, 0, variable, 0);
    double least =
        MAX(UNIT_OF_VALUE * bf_range_magnitude(range), UNIT_OF_SCALE * staged->scale[variable]);

    for (guint k = 0; k < cloud->n_points; k++) {
        bounds.from = MIN(bounds.from, point_at(cloud, k)[variable]);
        bounds.to = MAX(bounds.to, point_at(cloud, k)[variable]);
    }
    cloud->bounds[variable] = bounds;
    cloud->units[variable] = MAX(bf_range_width(range), least);
}

BfPointCloud *bf_point_cloud_new(const BfSettled *settled)
{
    const BfStagedRun *staged = settled->staged;
    BfPointCloud *cloud = g_new0(BfPointCloud, 1);
    BfOutcome outcome = settled->verdict.outcome;
    guint n = staged->n_variables;

    cloud->outcome = outcome;
    cloud->n_variables = n;
    cloud->n_points =
        bf_fate_repeats(outcome.fate) ? outcome.period : bf_staged_run_n_samples(staged, 0);
    cloud->n_points = MAX(cloud->n_points, 1);
    cloud->points = g_new(double, (gsize)cloud->n_points *n);
    bf_classify_end(staged, 0, settled->verdict, cloud->points);
    for (guint age = 1; age < cloud->n_points; age++)
        memcpy(cloud->points + (gsize)age * n, bf_staged_run_sample(staged, 0, age),
               n * sizeof(double));
    for (guint i = 0; i < n; i++)
        measure_variable(cloud, staged, i);
    cloud->spacing = bf_fate_repeats(outcome.fate) ? 0 : measure_spacing(cloud);
    return cloud;
}

void bf_point_cloud_free(BfPointCloud *cloud)
{
    g_free(cloud->points);
    g_free(cloud);
}

static gboolean is_within_reach(const BfPointCloud *cloud, const double *point)
{
    guint n = cloud->n_variables;
    double margins[BF_MAX_VARIABLES];

    for (guint i = 0; i < n; i++) {
        margins[i] = (REACH + 2 * cloud->spacing) * cloud->units[i];
        if (!(point[i] >= cloud->bounds[i].from - margins[i] &&
              point[i] <= cloud->bounds[i].to + margins[i]))
            return FALSE;
    }
    for (guint k = 0; k < cloud->n_points; k++) {
        const double *other = point_at(cloud, k);
        gboolean is_near = TRUE;

        for (guint i = 0; i < n; i++)
            is_near &= fabs(point[i] - other[i]) <= margins[i];
        if (is_near)
            return TRUE;
    }
    return FALSE;
}

/* A brief run may miss a doubling or a long period, but it does not invent a cycle. */
static gboolean could_be(BfOutcome seen, BfOutcome truth)
{
    guint longer = MAX(seen.period, truth.period), shorter = MIN(seen.period, truth.period);

    if (!bf_fate_repeats(seen.fate))
        return seen.fate != BF_FATE_DIVERGES;
    return bf_fate_repeats(truth.fate) && (shorter == 0 || longer % shorter == 0);
}

gboolean bf_point_cloud_claims(const BfPointCloud *cloud, BfOutcome outcome, const double *end)
{
    return could_be(outcome, cloud->outcome) && is_within_reach(cloud, end);
}

gboolean bf_point_cloud_covers(const BfPointCloud *cloud, const BfPointCloud *other)
{
    guint n_claimed = 0;

    for (guint k = 0; k < N_TRIED; k++)
        n_claimed += bf_point_cloud_claims(cloud, other->outcome,
                                           point_at(other, k * other->n_points / N_TRIED));
    return 4 * n_claimed >= 3 * N_TRIED;
}

int bf_point_cloud_compare(const BfPointCloud *a, const BfPointCloud *b)
{
    if (a->outcome.fate != b->outcome.fate)
        return a->outcome.fate < b->outcome.fate ? -1 : 1;
    if (a->outcome.period != b->outcome.period)
        return a->outcome.period < b->outcome.period ? -1 : 1;
    for (guint i = 0; i < a->n_variables; i++) {
        double apart =
            (a->bounds[i].from + a->bounds[i].to - b->bounds[i].from - b->bounds[i].to) / 2;

        if (fabs(apart) > SAME_PLACE * MIN(a->units[i], b->units[i]))
            return apart < 0 ? -1 : 1;
    }
    return 0;
}
