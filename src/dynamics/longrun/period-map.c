/* Each worker has a block of lanes for every stage. Runs that a stage leaves unsettled move up to
 * the next block, which runs when it is full. A run goes through the same stages in any company, so
 * the packing changes nothing. */
#include "dynamics/longrun/period-map-private.h"

/* Each stage doubles the work, so no patience reaches this many. */
#define MOST_STAGES 64
/* The part of the progress that is left for emptying the blocks. */
#define LAST_PART 0.05

typedef struct {
    BfTrial *trial;
    guint n;
    gsize points[BF_MAP_LANES];
} Block;

typedef struct {
    const BfSetup *setup;
    const BfPoints *points;
    BfStandard standard;
    guint n_lanes;
    BfOutcome *outcomes;
    double *ends;
    const BfMonitor *monitor;

    gboolean with_tangent;
    gsize *waiting, n_waiting;
    guint8 *has_failed;            /* per point */
    Block *blocks[BF_MAX_THREADS]; /* MOST_STAGES for each worker */
} Survey;

BfStandard bf_survey_standard(const BfSystem *system, double patience)
{
    gboolean is_map = system->kind == BF_KIND_MAP;

    return (BfStandard){
        .tolerance = 1e-5,
        .rest = is_map ? 1e-4 : 2e-4,
        .closure = 2e-3,
        .steadiness = 1e-2,
        .negligible = 1e-7,
        .n_samples = 4 * BF_SURVEY_LONGEST_PERIOD,
        .longest_period = BF_SURVEY_LONGEST_PERIOD,
        .least_ticks = patience * (is_map ? 64 : 256),
        .most_ticks = patience * (is_map ? 512 : 4096),
    };
}

void bf_survey_read_end(const BfTrial *trial, guint lane, BfFinding finding, double *end)
{
    for (guint i = 0; i < trial->n_variables; i++)
        end[i] = finding.outcome.fate == BF_FATE_EQUILIBRIUM
                     ? bf_judge_limit(trial, lane, i, finding)
                     : bf_trial_stage(trial, 0)->last_sample[i * trial->stride + lane];
}

/* TRUE if the lane is done with. */
static gboolean judge_lane(Survey *survey, BfTrial *trial, guint lane, gsize point)
{
    BfFinding finding = bf_judge(trial, lane);

    if (!finding.is_final)
        return FALSE;
    survey->has_failed[point] = finding.has_failed;
    if (survey->with_tangent || bf_fate_repeats(finding.outcome.fate)) {
        survey->outcomes[point] = finding.outcome;
        if (survey->ends != NULL)
            bf_survey_read_end(trial, lane, finding, survey->ends + point * trial->n_variables);
    }
    return TRUE;
}

static BfTrial *trial_of(const Survey *survey, Block *block)
{
    if (block->trial == NULL)
        block->trial =
            bf_trial_new(survey->setup, &survey->standard, survey->n_lanes, survey->with_tangent);
    return block->trial;
}

static void swap_samples(BfTrial *a, BfTrial *b)
{
    double *samples = a->samples;

    a->samples = b->samples;
    b->samples = samples;
}

/* Leaves the block empty. */
static void run_stage(Survey *survey, Block *block)
{
    BfTrial *trial = trial_of(survey, block);
    Block *next = block + 1;
    guint n = block->n, n_unsettled = 0, unsettled[BF_MAP_LANES];

    block->n = 0;
    if (n == 0)
        return;
    bf_trial_use_first(trial, n);
    if (!bf_trial_run_stage(trial, bf_monitor_cancellable(survey->monitor)))
        return;
    for (guint lane = 0; lane < n; lane++)
        if (!judge_lane(survey, trial, lane, block->points[lane]))
            unsettled[n_unsettled++] = lane;
    for (guint i = 0; i < n_unsettled; i++) {
        bf_trial_copy_lane(trial_of(survey, next), next->n, trial, unsettled[i]);
        next->points[next->n++] = block->points[unsettled[i]];
        if (next->n == survey->n_lanes) {
            /* The samples are done with, and their memory is in the cache. */
            swap_samples(trial, next->trial);
            run_stage(survey, next);
            swap_samples(trial, next->trial);
        }
    }
}

static void begin_runs(gsize piece, guint worker, gpointer data)
{
    Survey *survey = data;
    gsize first = piece * survey->n_lanes;
    Block *block;
    BfTrial *trial;

    if (survey->blocks[worker] == NULL)
        survey->blocks[worker] = g_new0(Block, MOST_STAGES);
    block = survey->blocks[worker];
    trial = trial_of(survey, block);
    block->n = MIN(survey->n_lanes, survey->n_waiting - first);
    memcpy(block->points, survey->waiting + first, block->n * sizeof(gsize));
    bf_trial_use_first(trial, survey->n_lanes);
    bf_points_load(survey->points, survey->setup, block->points, block->n, trial->probe->lanes,
                   survey->n_lanes);
    bf_trial_start(trial);
    run_stage(survey, block);
}

static void finish_runs(gsize piece, guint worker, gpointer data)
{
    Survey *survey = data;
    Block *blocks = survey->blocks[piece];

    for (guint stage = 0; blocks[stage].trial != NULL; stage++) {
        BfTrial *trial = blocks[stage].trial;

        run_stage(survey, &blocks[stage]);
        if (blocks[stage + 1].trial != NULL)
            swap_samples(trial, blocks[stage + 1].trial);
        bf_trial_free(trial);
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

gboolean bf_survey_with_ends(const BfSetup *setup, const BfPoints *points, double patience,
                             BfOutcome *outcomes, double *ends, const BfMonitor *monitor)
{
    g_autofree gsize *waiting = g_new(gsize, points->n);
    g_autofree guint8 *has_failed = g_new0(guint8, points->n);
    Survey survey = {
        .setup = setup,
        .points = points,
        .standard = bf_survey_standard(setup->system, patience),
        .n_lanes = bf_lanes_best_count(setup->system),
        .outcomes = outcomes,
        .ends = ends,
        .monitor = monitor,
        .with_tangent = TRUE,
        .waiting = waiting,
        .has_failed = has_failed,
    };

    for (gsize point = 0; point < points->n; point++)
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

gboolean bf_survey(const BfSetup *setup, const BfPoints *points, double patience,
                   BfOutcome *outcomes, const BfMonitor *monitor)
{
    return bf_survey_with_ends(setup, points, patience, outcomes, NULL, monitor);
}
