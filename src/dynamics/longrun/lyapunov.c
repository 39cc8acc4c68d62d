#include "dynamics/longrun/lyapunov.h"

#include "dynamics/longrun/tangent-lanes.h"

#include <math.h>

#define TOLERANCE 1e-7

typedef struct {
    const BfSetup *setup;
    const BfPoints *points;
    BfExponentLengths effort;
    double *exponents;
    guint n_lanes;
    GCancellable *cancellable;
    BfTangentLanes *probes[BF_MAX_THREADS];
} Job;

BfExponentLengths bf_exponent_lengths(const BfSetup *setup)
{
    if (setup->system->kind == BF_KIND_MAP)
        return (BfExponentLengths){2000, 10000};
    return setup->system->period ? (BfExponentLengths){200, 600} : (BfExponentLengths){500, 2000};
}

static void measure_block(gsize block, guint worker, gpointer data)
{
    Job *job = data;
    gsize first = block * job->n_lanes, chosen[BF_MAP_LANES];
    guint n = MIN(job->n_lanes, job->points->n - first);
    double began[BF_MAP_LANES];
    BfTangentLanes *tangents;

    if (job->probes[worker] == NULL)
        job->probes[worker] =
            bf_tangent_lanes_new(job->setup->system, job->n_lanes, TOLERANCE, TRUE);
    tangents = job->probes[worker];
    for (guint lane = 0; lane < n; lane++)
        chosen[lane] = first + lane;
    bf_points_load(job->points, job->setup, chosen, n, tangents->lanes, job->n_lanes);
    bf_tangent_lanes_start(tangents);
    bf_tangent_lanes_run_to(tangents, job->effort.transient, job->cancellable);
    for (guint lane = 0; lane < n; lane++) {
        bf_tangent_lanes_take_growth(tangents, lane);
        began[lane] = bf_tangent_lanes_time(tangents, lane);
    }
    bf_tangent_lanes_run_to(tangents, job->effort.transient + job->effort.length, job->cancellable);
    for (guint lane = 0; lane < n; lane++)
        job->exponents[first + lane] =
            bf_lanes_status(tangents->lanes, lane) != BF_LANE_RUNNING ||
                    tangents->each[lane].resting
                ? NAN
                : bf_tangent_lanes_exponent(tangents, bf_tangent_lanes_take_growth(tangents, lane),
                                            bf_tangent_lanes_time(tangents, lane) - began[lane]);
}

gboolean bf_lyapunov_at_points(const BfSetup *setup, const BfPoints *points,
                               BfExponentLengths effort, double *exponents,
                               const BfMonitor *monitor)
{
    const BfSystem *system = setup->system;
    Job job = {setup,
               points,
               effort,
               exponents,
               bf_lanes_best_count(system),
               bf_monitor_cancellable(monitor)};
    gboolean finished;

    if (system->kind == BF_KIND_MAP || system->period != NULL)
        job.effort = (BfExponentLengths){ceil(effort.transient), ceil(effort.length)};
    finished =
        bf_parallel_for((points->n + job.n_lanes - 1) / job.n_lanes, measure_block, &job, monitor);
    for (guint worker = 0; worker < BF_MAX_THREADS; worker++)
        g_clear_pointer(&job.probes[worker], bf_tangent_lanes_free);
    return finished;
}

gboolean bf_lyapunov_sweep(const BfSetup *setup, guint parameter, BfInterval span, guint n_columns,
                           BfExponentLengths effort, double *exponents, const BfMonitor *monitor)
{
    g_autofree double *values = g_new(double, n_columns);

    for (guint i = 0; i < n_columns; i++)
        values[i] = bf_interval_node(span, i, n_columns);
    return bf_lyapunov_at_points(setup, &(BfPoints){n_columns, {parameter, values}}, effort,
                                 exponents, monitor);
}
