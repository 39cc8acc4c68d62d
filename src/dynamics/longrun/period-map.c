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
} Block;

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
    guint8 *has_failed;            /* per point */
    Block *blocks[BF_MAX_THREADS]; /* MOST_STAGES for each worker */
} Survey;

/* TRUE if the lane is done with. */
static gboolean judge_lane(Survey *survey, BfStagedRun *staged, guint lane, gsize point)
{
    BfClassification verdict = bf_classify(staged, lane);

    if (!verdict.is_final)
        return FALSE;
    survey->has_failed[point] = verdict.has_failed;
    if (survey->with_tangent || bf_fate_repeats(verdict.outcome.fate)) {
        survey->outcomes[point] = verdict.outcome;
        if (survey->ends != NULL)
            bf_classify_end(staged, lane, verdict, survey->ends + point * staged->n_variables);
    }
    return TRUE;
}

static BfStagedRun *trial_of(const Survey *survey, Block *block)
{
    if (block->staged == NULL)
        block->staged = bf_staged_run_new(survey->setup, &survey->criteria, survey->n_lanes,
                                          survey->with_tangent);
    return block->staged;
}

static void swap_samples(BfStagedRun *a, BfStagedRun *b)
{
    double *samples = a->samples;

    a->samples = b->samples;
    b->samples = samples;
}

/* Leaves the block empty. */
static void run_stage(Survey *survey, Block *block)
{
    BfStagedRun *staged = trial_of(survey, block);
    Block *next = block + 1;
    guint n = block->n, n_unsettled = 0, unsettled[BF_MAP_LANES];

    block->n = 0;
    if (n == 0)
        return;
    bf_staged_run_use_first(staged, n);
    if (!bf_staged_run_advance(staged, bf_monitor_cancellable(survey->monitor)))
        return;
    for (guint lane = 0; lane < n; lane++)
        if (!judge_lane(survey, staged, lane, block->points[lane]))
            unsettled[n_unsettled++] = lane;
    for (guint i = 0; i < n_unsettled; i++) {
        bf_staged_run_copy_lane(trial_of(survey, next), next->n, staged, unsettled[i]);
        next->points[next->n++] = block->points[unsettled[i]];
        if (next->n == survey->n_lanes) {
            /* The samples are done with, and their memory is in the cache. */
            swap_samples(staged, next->staged);
            run_stage(survey, next);
            swap_samples(staged, next->staged);
        }
    }
}

static void begin_runs(gsize piece, guint worker, gpointer data)
{
    Survey *survey = data;
    gsize first = piece * survey->n_lanes;
    Block *block;
    BfStagedRun *staged;

    if (survey->blocks[worker] == NULL)
        survey->blocks[worker] = g_new0(Block, MOST_STAGES);
    block = survey->blocks[worker];
    staged = trial_of(survey, block);
    block->n = MIN(survey->n_lanes, survey->n_waiting - first);
    memcpy(block->points, survey->waiting + first, block->n * sizeof(gsize));
    bf_staged_run_use_first(staged, survey->n_lanes);
    bf_points_load(survey->points, survey->setup, block->points, 0, block->n,
                   staged->tangents->lanes, survey->n_lanes);
    bf_staged_run_start(staged);
    run_stage(survey, block);
}

static void finish_runs(gsize piece, guint worker, gpointer data)
{
    Survey *survey = data;
    Block *blocks = survey->blocks[piece];

    for (guint stage = 0; blocks[stage].staged != NULL; stage++) {
        BfStagedRun *staged = blocks[stage].staged;

        run_stage(survey, &blocks[stage]);
        if (blocks[stage + 1].staged != NULL)
            swap_samples(staged, blocks[stage + 1].staged);
        bf_staged_run_free(staged);
    }
    g_clear_pointer(&survey->blocks[piece], g_free);
}

static void report_progress(double fraction, gpointer data)
{
    const BfMonitor *monitor = data;

    if (monitor != NULL && monitor->on_progress != NULL)
        monitor->on_progress(fraction * (1 - LAST_PART), monitor->data);
}

static gboolean run_waiting(Survey *survey)
{
    GCancellable *cancellable = bf_monitor_cancellable(survey->monitor);
    guint n_workers = 0;

    bf_parallel_for((survey->n_waiting + survey->n_lanes - 1) / survey->n_lanes, begin_runs, survey,
                    &(BfMonitor){cancellable, report_progress, (gpointer)survey->monitor});
    for (guint i = 0; i < BF_MAX_THREADS; i++) {
        Block *blocks = g_steal_pointer(&survey->blocks[i]);

        if (blocks != NULL)
            survey->blocks[n_workers++] = blocks;
    }
    /* Not to be cancelled itself, since it also frees the blocks. */
    bf_parallel_for(n_workers, finish_runs, survey, NULL);
    return !g_cancellable_is_cancelled(cancellable);
}

gboolean bf_period_map(const BfSetup *setup, const BfPoints *points, const gboolean *is_wanted,
                       double effort, BfOutcome *outcomes, double *ends, const BfMonitor *monitor)
{
    g_autofree gsize *waiting = g_new(gsize, points->n);
    g_autofree guint8 *has_failed = g_new0(guint8, points->n);
    Survey survey = {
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
            waiting[survey.n_waiting++] = point;
    if (!run_waiting(&survey))
        return FALSE;
    if (setup->system->kind == BF_KIND_MAP)
        return TRUE;
    /* Where a flow failed, perhaps only its derivative did. */
    survey.n_waiting = 0;
    for (gsize point = 0; point < points->n; point++)
        if (has_failed[point])
            waiting[survey.n_waiting++] = point;
    survey.with_tangent = FALSE;
    return run_waiting(&survey);
}
