/* A block runs until few of its lanes are unsettled. Those start again in a later pass, packed into
 * full blocks. A run goes through the same stages in any block, so the packing changes nothing. */
#include "dynamics/longrun/survey-private.h"

/* A block gives up when no more than one in so many lanes is left. */
#define STRAGGLERS 3
/* Fewer than run fastest, since settled lanes of a flow idle for long. */
#define FLOW_LANES 32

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
    guint8 *is_final, *has_failed; /* per point */
    double progress, progress_share;
    BfTrial *trials[BF_MAX_THREADS];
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
    trial->probe->each[lane].resting = TRUE;
    survey->is_final[point] = TRUE;
    survey->has_failed[point] = finding.has_failed;
    if (survey->with_tangent || bf_fate_repeats(finding.outcome.fate)) {
        survey->outcomes[point] = finding.outcome;
        if (survey->ends != NULL)
            bf_survey_read_end(trial, lane, finding, survey->ends + point * trial->n_variables);
    }
    return TRUE;
}

static void run_block(gsize block, guint worker, gpointer data)
{
    Survey *survey = data;
    const gsize *chosen = survey->waiting + block * survey->n_lanes;
    guint n = MIN(survey->n_lanes, survey->n_waiting - block * survey->n_lanes), n_left = n;
    guint few = survey->n_waiting > survey->n_lanes ? n / STRAGGLERS : 0;
    BfTrial *trial;

    if (survey->trials[worker] == NULL)
        survey->trials[worker] =
            bf_trial_new(survey->setup, &survey->standard, survey->n_lanes, survey->with_tangent);
    trial = survey->trials[worker];
    bf_points_load(survey->points, survey->setup, chosen, n, trial->probe->lanes, survey->n_lanes);
    bf_trial_start(trial);
    for (guint lane = n; lane < survey->n_lanes; lane++)
        trial->probe->each[lane].resting = TRUE;
    while (n_left > few && bf_trial_run_stage(trial, bf_monitor_cancellable(survey->monitor)))
        for (guint lane = 0; lane < n; lane++)
            if (!survey->is_final[chosen[lane]])
                n_left -= judge_lane(survey, trial, lane, chosen[lane]);
}

static void report_progress(double fraction, gpointer data)
{
    const Survey *survey = data;

    if (survey->monitor != NULL && survey->monitor->on_progress != NULL)
        survey->monitor->on_progress(survey->progress + fraction * survey->progress_share,
                                     survey->monitor->data);
}

static gboolean list_waiting(Survey *survey)
{
    survey->n_waiting = 0;
    for (gsize point = 0; point < survey->points->n; point++)
        if (!survey->is_final[point])
            survey->waiting[survey->n_waiting++] = point;
    return survey->n_waiting > 0;
}

static gboolean run_passes(Survey *survey)
{
    BfMonitor monitor = {bf_monitor_cancellable(survey->monitor), report_progress, survey};
    gboolean finished = TRUE;

    while (finished && list_waiting(survey)) {
        survey->progress_share = (1 - survey->progress) * (STRAGGLERS - 1) / STRAGGLERS;
        finished = bf_parallel_for((survey->n_waiting + survey->n_lanes - 1) / survey->n_lanes,
                                   run_block, survey, &monitor);
        survey->progress += survey->progress_share;
    }
    for (guint worker = 0; worker < BF_MAX_THREADS; worker++)
        g_clear_pointer(&survey->trials[worker], bf_trial_free);
    return finished;
}

gboolean bf_survey_with_ends(const BfSetup *setup, const BfPoints *points, double patience,
                             BfOutcome *outcomes, double *ends, const BfMonitor *monitor)
{
    g_autofree gsize *waiting = g_new(gsize, points->n);
    g_autofree guint8 *is_final = g_new0(guint8, points->n);
    g_autofree guint8 *has_failed = g_new0(guint8, points->n);
    Survey survey = {
        .setup = setup,
        .points = points,
        .standard = bf_survey_standard(setup->system, patience),
        .n_lanes = setup->system->kind == BF_KIND_MAP ? BF_MAP_LANES : FLOW_LANES,
        .outcomes = outcomes,
        .ends = ends,
        .monitor = monitor,
        .with_tangent = TRUE,
        .waiting = waiting,
        .is_final = is_final,
        .has_failed = has_failed,
    };

    if (!run_passes(&survey))
        return FALSE;
    if (setup->system->kind == BF_KIND_MAP)
        return TRUE;
    /* Where a flow failed, perhaps only its derivative did. */
    for (gsize point = 0; point < points->n; point++)
        is_final[point] = !has_failed[point];
    survey.with_tangent = FALSE;
    return run_passes(&survey);
}

gboolean bf_survey(const BfSetup *setup, const BfPoints *points, double patience,
                   BfOutcome *outcomes, const BfMonitor *monitor)
{
    return bf_survey_with_ends(setup, points, patience, outcomes, NULL, monitor);
}
