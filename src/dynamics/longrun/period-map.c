/* Each worker has a block of lanes for every stage. Runs that a stage leaves unsettled move up to
 * the next block, which runs when it is full. A run goes through the same stages in any company, so
 * the packing changes nothing. */
#include "dynamics/longrun/period-map.h"

#include "dynamics/longrun/classify.h"

/* Each stage doubles the work, so no effort reaches this many. */
#define MOST_STAGES 64
/* The part of the progress that is left for emptying the blocks. */
#define LAST_PART 0.05

typedef struct {
    BfStagedRun *staged;
    guint n;
    gsize points[BF_MAP_LANES];
} StageBlock;

typedef struct {
    const BfSetup *setup;
    const BfPoints *points;
    BfCriteria criteria;
    guint n_lanes;
    BfOutcome *outcomes;
    double *ends;
    const BfMonitor *monitor;

    gboolean with_tangent;
    gsize *waiting, n_waiting;
    guint8 *has_failed;                 /* per point */
    StageBlock *blocks[BF_MAX_THREADS]; /* MOST_STAGES for each worker */
} PeriodMapJob;

/* TRUE if the lane is done with. */
static gboolean classify_lane(PeriodMapJob *job, BfStagedRun *staged, guint lane, gsize point)
{
    BfClassification verdict = bf_classify(staged, lane);

    if (!verdict.is_final)
        return FALSE;
    job->has_failed[point] = verdict.has_failed;
    if (job->with_tangent || bf_fate_repeats(verdict.outcome.fate)) {
        job->outcomes[point] = verdict.outcome;
        if (job->ends != NULL)
            bf_classify_end(staged, lane, verdict, job->ends + point * staged->n_variables);
    }
    return TRUE;
}

static BfStagedRun *runs_of(const PeriodMapJob *job, StageBlock *block)
{
    if (block->staged == NULL)
        block->staged =
            bf_staged_run_new(job->setup, &job->criteria, job->n_lanes, job->with_tangent);
    return block->staged;
}

static void swap_samples(BfStagedRun *a, BfStagedRun *b)
{
    double *samples = a->samples;

    a->samples = b->samples;
    b->samples = samples;
}

/* Leaves the block empty. */
static void run_stage(PeriodMapJob *job, StageBlock *block)
{
    BfStagedRun *staged = runs_of(job, block);
    StageBlock *next = block + 1;
    guint n = block->n, n_unsettled = 0, unsettled[BF_MAP_LANES];

    block->n = 0;
    if (n == 0)
        return;
    bf_staged_run_use_first(staged, n);
    if (!bf_staged_run_advance(staged, bf_monitor_cancellable(job->monitor)))
        return;
    for (guint lane = 0; lane < n; lane++)
        if (!classify_lane(job, staged, lane, block->points[lane]))
            unsettled[n_unsettled++] = lane;
    for (guint i = 0; i < n_unsettled; i++) {
        bf_staged_run_copy_lane(runs_of(job, next), next->n, staged, unsettled[i]);
        next->points[next->n++] = block->points[unsettled[i]];
        if (next->n == job->n_lanes) {
            /* The samples are done with, and their memory is in the cache. */
            swap_samples(staged, next->staged);
            run_stage(job, next);
            swap_samples(staged, next->staged);
        }
    }
}

static void begin_runs(gsize piece, guint worker, gpointer data)
{
    PeriodMapJob *job = data;
    gsize first = piece * job->n_lanes;
    StageBlock *block;
    BfStagedRun *staged;

    if (job->blocks[worker] == NULL)
        job->blocks[worker] = g_new0(StageBlock, MOST_STAGES);
    block = job->blocks[worker];
    staged = runs_of(job, block);
    block->n = MIN(job->n_lanes, job->n_waiting - first);
    memcpy(block->points, job->waiting + first, block->n * sizeof(gsize));
    bf_staged_run_use_first(staged, job->n_lanes);
    bf_points_load(job->points, job->setup, block->points, 0, block->n, staged->tangents->lanes,
                   job->n_lanes);
    bf_staged_run_start(staged);
    bf_tangent_lanes_pass_events(staged->tangents, job->setup,
                                 bf_monitor_cancellable(job->monitor));
    run_stage(job, block);
}

static void finish_runs(gsize piece, guint worker, gpointer data)
{
    PeriodMapJob *job = data;
    StageBlock *blocks = job->blocks[piece];

    for (guint stage = 0; blocks[stage].staged != NULL; stage++) {
        BfStagedRun *staged = blocks[stage].staged;

        run_stage(job, &blocks[stage]);
        if (blocks[stage + 1].staged != NULL)
            swap_samples(staged, blocks[stage + 1].staged);
        bf_staged_run_free(staged);
    }
    g_clear_pointer(&job->blocks[piece], g_free);
}

static void report_progress(double fraction, gpointer data)
{
    const BfMonitor *monitor = data;

    if (monitor != NULL && monitor->on_progress != NULL)
        monitor->on_progress(fraction * (1 - LAST_PART), monitor->data);
}

static gboolean run_waiting(PeriodMapJob *job)
{
    GCancellable *cancellable = bf_monitor_cancellable(job->monitor);
    guint n_workers = 0;

    bf_parallel_for((job->n_waiting + job->n_lanes - 1) / job->n_lanes, begin_runs, job,
                    &(BfMonitor){cancellable, report_progress, (gpointer)job->monitor});
    for (guint i = 0; i < BF_MAX_THREADS; i++) {
        StageBlock *blocks = g_steal_pointer(&job->blocks[i]);

        if (blocks != NULL)
            job->blocks[n_workers++] = blocks;
    }
    /* Not to be cancelled itself, since it also frees the blocks. */
    bf_parallel_for(n_workers, finish_runs, job, NULL);
    return !g_cancellable_is_cancelled(cancellable);
}

gboolean bf_period_map(const BfSetup *setup, const BfPoints *points, const gboolean *is_wanted,
                       double effort, BfOutcome *outcomes, double *ends, const BfMonitor *monitor)
{
    g_autofree gsize *waiting = g_new(gsize, points->n);
    g_autofree guint8 *has_failed = g_new0(guint8, points->n);
    PeriodMapJob job = {
        .setup = setup,
        .points = points,
        .criteria = bf_criteria_brief(setup->system, effort),
        .n_lanes = bf_lanes_best_count(setup->system),
        .outcomes = outcomes,
        .ends = ends,
        .monitor = monitor,
        .with_tangent = TRUE,
        .waiting = waiting,
        .has_failed = has_failed,
    };

    for (gsize point = 0; point < points->n; point++)
        if (is_wanted == NULL || is_wanted[point])
            waiting[job.n_waiting++] = point;
    if (!run_waiting(&job))
        return FALSE;
    if (setup->system->kind == BF_KIND_MAP)
        return TRUE;
    /* Where a flow failed, perhaps only its derivative did. */
    job.n_waiting = 0;
    for (gsize point = 0; point < points->n; point++)
        if (has_failed[point])
            waiting[job.n_waiting++] = point;
    job.with_tangent = FALSE;
    return run_waiting(&job);
}
