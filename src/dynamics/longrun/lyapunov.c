#include "dynamics/longrun/lyapunov.h"

#include "dynamics/longrun/tangent-lanes.h"
#include "model/angles.h"

#include <math.h>

#define TOLERANCE 1e-7 /* of a step: far below the error of a finite mean */

typedef struct {
    const BfSystem *system;
    const BfSetup *setup;
    const BfPoints *points;
    BfExponentLengths lengths;
    double *exponents;
    guint n_lanes;
    GCancellable *cancellable;
} ExponentJob;

BfExponentLengths bf_exponent_lengths(const BfSetup *setup)
{
    double unit = bf_setup_time_unit(setup);

    if (setup->system->kind == BF_KIND_MAP)
        return (BfExponentLengths){2000, 10000};
    return setup->system->period ? (BfExponentLengths){200, 600}
                                 : (BfExponentLengths){500 * unit, 2000 * unit};
}

static void measure_block(gsize first, guint n, gpointer *workspace, gpointer data)
{
    const ExponentJob *job = data;
    double began[BF_MAP_LANES];
    BfTangentLanes *tangents = *workspace;

    if (tangents == NULL)
        tangents = *workspace = bf_tangent_lanes_new(job->system, job->n_lanes, TOLERANCE, TRUE);
    bf_points_load(job->points, job->setup, NULL, first, n, tangents->lanes, job->n_lanes);
    bf_tangent_lanes_start(tangents);
    bf_tangent_lanes_run_to(tangents, job->lengths.transient, job->cancellable);
    for (guint lane = 0; lane < n; lane++) {
        bf_tangent_lanes_take_growth(tangents, lane);
        began[lane] = bf_tangent_lanes_time(tangents, lane);
    }
    bf_tangent_lanes_run_to(tangents, job->lengths.transient + job->lengths.length,
                            job->cancellable);
    for (guint lane = 0; lane < n; lane++)
        job->exponents[first + lane] =
            bf_lanes_status(tangents->lanes, lane) != BF_LANE_RUNNING ||
                    tangents->each[lane].resting
                ? NAN
                : bf_tangent_lanes_exponent(tangents, bf_tangent_lanes_take_growth(tangents, lane),
                                            bf_tangent_lanes_time(tangents, lane) - began[lane]);
}

gboolean bf_lyapunov_at_points(const BfSetup *setup, const BfPoints *points,
                               BfExponentLengths lengths, double *exponents,
                               const BfMonitor *monitor)
{
    g_autoptr(BfSystem) system = bf_system_wrap(setup->system, 0);
    ExponentJob job = {system,  setup,     points,
                       lengths, exponents, .cancellable = bf_monitor_cancellable(monitor)};

    job.n_lanes = bf_lanes_best_count(setup->system);
    if (setup->system->kind == BF_KIND_MAP || setup->system->period != NULL)
        job.lengths = (BfExponentLengths){ceil(lengths.transient), ceil(lengths.length)};
    job.lengths.transient += bf_setup_wait(setup);
    return bf_parallel_blocks(points->n, job.n_lanes, measure_block, &job,
                              (GDestroyNotify)bf_tangent_lanes_free, monitor);
}

gboolean bf_lyapunov_sweep(const BfSetup *setup, guint parameter, BfInterval span, guint n_columns,
                           BfExponentLengths lengths, double *exponents, const BfMonitor *monitor)
{
    g_autofree double *values = g_new(double, n_columns);

    for (guint i = 0; i < n_columns; i++)
        values[i] = bf_interval_node(span, i, n_columns);
    return bf_lyapunov_at_points(setup, &(BfPoints){n_columns, {parameter, values}}, lengths,
                                 exponents, monitor);
}
