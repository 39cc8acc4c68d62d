#include "dynamics/longrun/lyapunov.h"

#include "dynamics/longrun/tangent-lanes.h"
#include "model/angles.h"

#include <math.h>

#define TOLERANCE 1e-7  /* of a step: below the error of a finite mean */
#define N_FLOW_LANES 32 /* so that they and their tangents fit the fastest cache */

/* Errors are held relative only down to these parts of a variable's size and of the displacement.
 * That spares the short steps where one of them crosses zero. */
#define STATE_FLOOR 0.1
#define TANGENT_FLOOR 1

#define EARLY_WINDOWS 4 /* before the second half of the transient */
#define LATE_WINDOWS 3  /* after it */
/* Of the last two estimates, and of the two before. The unit is one over the whole length, which is
 * about the error of a plain mean over it. */
#define AGREEMENT 0.5
#define EARLIER_AGREEMENT 30
#define STILL 1e-4 /* of a variable's size */
/* After this growth in a window, as a logarithm, the error is that of the sample, and the steps
 * can be longer. */
#define CHAOTIC_GROWTH 12
#define CHAOTIC_TOLERANCE 3e-5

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

/* A lane's estimates, from windows that double in length. */
typedef struct {
    gsize point;
    double now;          /* the end of the last tick */
    double growth, time; /* so far in the window, weighted */
    double exponent, change;
    double kept_growth, kept_time; /* since the transient */
    BfExtent *ranges;              /* of each variable: in this window, then in the one before */
} ExponentRun;

typedef struct {
    const ExponentJob *job;
    BfTangentLanes *tangents;
    ExponentRun runs[BF_MAP_LANES];
    guint n;         /* runs still going, on the first lanes */
    double from, to; /* the window, in counts */
} ExponentBlock;

/* Under a smooth window, the wobble of a cycle cancels (Das, Saiki, Sander and Yorke 2017). */
static void add_tick(gpointer data)
{
    ExponentBlock *block = data;

    for (guint lane = 0; lane < block->n; lane++) {
        ExponentRun *run = &block->runs[lane];
        double now = bf_tangent_lanes_time(block->tangents, lane), time = now - run->now;
        double count = bf_tangent_lanes_count(block->tangents, lane) * (1 - time / 2 / now);
        double place = (count - block->from) / (block->to - block->from);
        double weight = bf_birkhoff_weight(place), growth;

        if (!(time > 0))
            continue;
        growth = bf_tangent_lanes_take_growth(block->tangents, lane);
        run->growth += weight * growth;
        run->time += weight * time;
        if (block->from >= block->job->lengths.transient) {
            run->kept_growth += growth;
            run->kept_time += time;
        }
        run->now = now;
        for (guint i = 0; i < block->tangents->n_variables; i++)
            bf_extent_add(&run->ranges[2 * i], block->tangents->rows[i][lane]);
    }
}

/* A slow variable can hold the exponent steady for long, on its way to something else. */
static gboolean has_drifted(const ExponentBlock *block, ExponentRun *run)
{
    gboolean has_any = FALSE;

    for (guint i = 0; i < block->tangents->n_variables; i++) {
        BfExtent *range = &run->ranges[2 * i], *before = range + 1;
        double middle = (range->low + range->high) / 2;
        double slack = STILL * bf_setup_size(block->job->setup, i);

        has_any |= !(middle >= before->low - slack && middle <= before->high + slack);
        *before = *range;
        *range = BF_NO_EXTENT;
    }
    return has_any;
}

/* TRUE if the run is plainly regular, and known better than the whole length would tell. */
static gboolean review(ExponentBlock *block, guint lane)
{
    ExponentRun *run = &block->runs[lane];
    double exponent = run->growth / run->time, before = run->change;
    double per_count = run->now / block->to, precision = 1 / per_count / block->job->lengths.length;
    gboolean is_chaotic = exponent * per_count * (block->to - block->from) > CHAOTIC_GROWTH;

    run->change = fabs(exponent - run->exponent);
    run->exponent = exponent;
    run->growth = run->time = 0;
    bf_lanes_tolerance(block->tangents->lanes)[lane] = is_chaotic ? CHAOTIC_TOLERANCE : TOLERANCE;
    return !has_drifted(block, run) && exponent < precision &&
           run->change < AGREEMENT * precision && before < EARLIER_AGREEMENT * precision;
}

/* Runs that are done give their lanes to the last ones. */
static void end_window(ExponentBlock *block, gboolean is_last)
{
    BfTangentLanes *tangents = block->tangents;

    for (guint lane = block->n; lane-- > 0;) {
        ExponentRun *run = &block->runs[lane];
        double *exponent = &block->job->exponents[run->point];

        if (bf_lanes_status(tangents->lanes, lane) != BF_LANE_RUNNING ||
            tangents->each[lane].resting)
            *exponent = NAN;
        else if (!tangents->is_map && review(block, lane))
            *exponent = run->exponent;
        else if (is_last)
            *exponent = bf_tangent_lanes_exponent(tangents, run->kept_growth, run->kept_time);
        else
            continue;
        *run = block->runs[--block->n];
        bf_tangent_lanes_copy_lane(tangents, lane, tangents, block->n);
    }
    if (block->n > 0)
        bf_tangent_lanes_use_first(tangents, block->n);
}

static void run_window(ExponentBlock *block, double to, gboolean is_last)
{
    BfTangentLanes *tangents = block->tangents;

    block->from = block->to;
    block->to = tangents->is_forced ? ceil(to) : to;
    if (block->n == 0)
        return;
    bf_tangent_lanes_watch_to(tangents, block->to, tangents->is_map ? NULL : add_tick, block,
                              block->job->cancellable);
    add_tick(block);
    end_window(block, is_last);
}

static void measure_block(gsize first, guint n, gpointer *workspace, gpointer data)
{
    const ExponentJob *job = data;
    double transient = job->lengths.transient, end = transient + job->lengths.length;
    double wait = bf_setup_wait(job->setup);
    ExponentBlock block = {job, *workspace, .n = n};
    guint n_ranges = 2 * job->system->n_variables;
    g_autofree BfExtent *ranges = g_new(BfExtent, n * n_ranges);

    if (block.tangents == NULL)
        block.tangents = *workspace =
            bf_tangent_lanes_new(job->system, job->n_lanes, TOLERANCE, TRUE);
    bf_tangent_lanes_use_first(block.tangents, job->n_lanes);
    bf_points_load(job->points, job->setup, NULL, first, n, block.tangents->lanes, job->n_lanes);
    for (guint lane = 0; !block.tangents->is_map && lane < job->n_lanes; lane++)
        bf_lanes_tolerance(block.tangents->lanes)[lane] = TOLERANCE;
    bf_tangent_lanes_start(block.tangents);
    bf_tangent_lanes_raise_floors(block.tangents, STATE_FLOOR, TANGENT_FLOOR);
    bf_tangent_lanes_pass_events(block.tangents, job->setup, job->cancellable);
    block.to = wait;
    for (guint i = 0; i < n * n_ranges; i++)
        ranges[i] = BF_NO_EXTENT;
    for (guint lane = 0; lane < n; lane++)
        block.runs[lane] =
            (ExponentRun){first + lane, bf_tangent_lanes_time(block.tangents, lane),
                          .exponent = NAN, .change = NAN, .ranges = ranges + lane * n_ranges};
    for (int k = block.tangents->is_map ? 0 : EARLY_WINDOWS; k >= 0; k--)
        run_window(&block, wait + ldexp(transient - wait, -k), FALSE);
    for (guint k = 1; !block.tangents->is_map && k < LATE_WINDOWS; k++)
        run_window(&block, transient + job->lengths.length * k / LATE_WINDOWS, FALSE);
    run_window(&block, end, TRUE);
}

gboolean bf_lyapunov_at_points(const BfSetup *setup, const BfPoints *points,
                               BfExponentLengths lengths, double *exponents,
                               const BfMonitor *monitor)
{
    g_autoptr(BfSystem) system = bf_system_wrap(setup->system, 0);
    ExponentJob job = {system,  setup,     points,
                       lengths, exponents, .cancellable = bf_monitor_cancellable(monitor)};

    job.n_lanes = setup->system->kind == BF_KIND_MAP ? BF_MAP_LANES : N_FLOW_LANES;
    if (bf_system_is_counted(setup->system))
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
