#include "dynamics/longrun/staged-run.h"

#define FIRST_TICKS 8
/* A map is sampled in the last part of a stage only, since that is slower than running it. */
#define SAMPLED_PART 4
/* A maximum that rises less than so many tolerances is the integrator's own. */
#define RIPPLE 20
/* Keeps the samples of one lane from competing for the same cache sets. */
#define ROW_PADDING 8
/* They are consecutive, from a stage's `min` on. */
#define STAGE_ROWS(trial) (3 * (trial)->n_variables + 2)

static BfStage *latest_stage(BfTrial *trial)
{
    return &trial->stages[(trial->n_stages - 1) % BF_TRIAL_MEMORY];
}

static inline void widen(BfStage *stage, gsize at, double value)
{
    stage->min[at] = MIN(value, stage->min[at]);
    stage->max[at] = MAX(value, stage->max[at]);
}

static double *add_sample(BfTrial *trial, guint lane)
{
    trial->each[lane].n_samples++;
    return bf_trial_sample(trial, lane, 0);
}

static void sample_maximum(BfTrial *trial, const BfTurn *turn)
{
    BfTrialLane *each = &trial->each[turn->lane];
    double value = turn->state[turn->variable], *sample;

    if (!turn->is_maximum) {
        each->trough = MIN(each->trough, value);
        return;
    }
    if (!(value - each->trough > RIPPLE * trial->standard.tolerance * fabs(value)))
        return;
    sample = add_sample(trial, turn->lane);
    for (guint i = 0; i < trial->n_variables; i++)
        sample[i * trial->stride] = turn->state[i];
    sample[trial->n_variables * trial->stride] = turn->time - each->last_peak_time;
    each->last_peak_time = turn->time;
    each->trough = INFINITY;
}

static void on_turn(const BfTurn *turn, gpointer data)
{
    BfTrial *trial = data;

    widen(latest_stage(trial), turn->variable * trial->stride + turn->lane,
          turn->state[turn->variable]);
    if (trial->by_maxima && turn->variable == trial->each[turn->lane].section)
        sample_maximum(trial, turn);
}

static void allocate(BfTrial *trial)
{
    gsize block = trial->n_variables * trial->stride;

    for (guint i = 0; i < BF_TRIAL_MEMORY; i++) {
        double *rows = g_new0(double, STAGE_ROWS(trial) * trial->stride);

        trial->stages[i] = (BfStage){rows, rows + block, rows + 2 * block, rows + 3 * block,
                                     rows + 3 * block + trial->stride};
    }
    trial->samples =
        g_new(double, (gsize)trial->standard.n_samples * trial->n_columns * trial->stride);
    trial->each = g_new0(BfTrialLane, trial->probe->n_lanes);
}

BfTrial *bf_trial_new(const BfSetup *setup, const BfStandard *standard, guint n_lanes,
                      gboolean with_tangent)
{
    BfTrial *trial = g_new0(BfTrial, 1);
    BfProbe *probe = bf_probe_new(setup->system, n_lanes, standard->tolerance, with_tangent);

    trial->probe = probe;
    trial->standard = *standard;
    trial->n_variables = probe->n_variables;
    trial->stride = n_lanes == 1 ? 1 : n_lanes + ROW_PADDING;
    trial->by_maxima = !probe->is_map && !probe->is_forced;
    trial->is_driven = bf_system_uses_time(setup->system);
    trial->n_columns = trial->n_variables + trial->by_maxima;
    for (guint i = 0; i < trial->n_variables; i++) {
        double scale = bf_range_magnitude((BfRange){setup->min[i], setup->max[i]});

        trial->scale[i] = scale > 0 ? scale : 1;
    }
    allocate(trial);
    if (!probe->is_map)
        bf_lanes_watch_turns(probe->lanes, 0, trial->n_variables, on_turn, trial);
    return trial;
}

void bf_trial_free(BfTrial *trial)
{
    for (guint i = 0; i < BF_TRIAL_MEMORY; i++)
        g_free(trial->stages[i].min);
    bf_probe_free(trial->probe);
    g_free(trial->samples);
    g_free(trial->each);
    g_free(trial);
}

void bf_trial_start(BfTrial *trial)
{
    trial->n_stages = 0;
    trial->ticks = 0;
    for (guint lane = 0; lane < trial->probe->n_lanes; lane++)
        trial->each[lane] = (BfTrialLane){.trough = INFINITY};
    bf_probe_start(trial->probe);
}

void bf_trial_copy_lane(BfTrial *trial, guint lane, const BfTrial *from, guint from_lane)
{
    bf_lanes_copy_lane(trial->probe->lanes, lane, from->probe->lanes, from_lane);
    trial->probe->steps = from->probe->steps;
    trial->probe->each[lane] = from->probe->each[from_lane];
    trial->n_stages = from->n_stages;
    trial->ticks = from->ticks;
    trial->each[lane] = from->each[from_lane];
    for (guint i = 0; i < MIN(trial->n_stages, BF_TRIAL_MEMORY); i++)
        for (gsize row = 0; row < STAGE_ROWS(trial); row++)
            trial->stages[i].min[row * trial->stride + lane] =
                from->stages[i].min[row * trial->stride + from_lane];
}

void bf_trial_use_first(BfTrial *trial, guint n)
{
    guint width = (n + BF_WIDEST_VECTOR - 1) / BF_WIDEST_VECTOR * BF_WIDEST_VECTOR;

    for (guint lane = n; lane < width; lane++) {
        bf_trial_copy_lane(trial, lane, trial, n - 1);
        trial->probe->each[lane].resting = TRUE;
    }
    trial->probe->n_lanes = width;
    bf_lanes_use_first(trial->probe->lanes, width);
}

static void clear_ranges(BfTrial *trial)
{
    BfStage *stage = latest_stage(trial);
    gsize size = trial->probe->n_lanes * sizeof(double);

    for (guint i = 0; i < trial->n_variables; i++) {
        memcpy(stage->min + i * trial->stride, trial->probe->rows[i], size);
        memcpy(stage->max + i * trial->stride, trial->probe->rows[i], size);
    }
}

static void widen_ranges(BfTrial *trial)
{
    BfStage *stage = latest_stage(trial);

    for (guint i = 0; i < trial->n_variables; i++)
        bf_lanes_widen(trial->probe->lanes, i, stage->min + i * trial->stride,
                       stage->max + i * trial->stride);
}

/* All lanes of a map are sampled together, and the first counts for them. */
static gboolean sample_map_tick(BfTrial *trial, GCancellable *cancellable)
{
    BfProbe *probe = trial->probe;

    for (guint step = 1; step <= BF_MAP_TICK; step++) {
        double *sample = add_sample(trial, 0);

        bf_lanes_advance_to(probe->lanes, probe->steps + step, NULL);
        for (guint i = 0; i < trial->n_variables; i++)
            memcpy(sample + i * trial->stride, probe->rows[i], probe->n_lanes * sizeof(double));
        if (trial->each[0].n_samples == 1)
            clear_ranges(trial);
        widen_ranges(trial);
    }
    return bf_probe_tick(probe, INFINITY, NULL) && !g_cancellable_is_cancelled(cancellable);
}

static gboolean sample_flow_tick(BfTrial *trial, GCancellable *cancellable)
{
    BfProbe *probe = trial->probe;

    if (!bf_probe_tick(probe, INFINITY, cancellable))
        return FALSE;
    widen_ranges(trial);
    for (guint lane = 0; lane < probe->n_lanes; lane++) {
        double *sample = probe->each[lane].ended_period ? add_sample(trial, lane) : NULL;

        for (guint i = 0; sample != NULL && i < trial->n_variables; i++)
            sample[i * trial->stride] = probe->rows[i][lane];
    }
    return TRUE;
}

static gboolean run_tick(BfTrial *trial, guint64 tick, guint64 n_ticks, GCancellable *cancellable)
{
    guint64 n_sampled = MIN(n_ticks / SAMPLED_PART, trial->standard.n_samples / BF_MAP_TICK);

    if (!trial->probe->is_map)
        return sample_flow_tick(trial, cancellable);
    if (tick + n_sampled >= n_ticks)
        return sample_map_tick(trial, cancellable);
    return bf_probe_tick(trial->probe, INFINITY, cancellable);
}

/* The first variable that moved in the latest stage, and was neither fading nor at its edge. */
static guint choose_section(const BfTrial *trial, guint lane)
{
    for (guint i = 0; i < trial->n_variables; i++) {
        BfRange range = bf_trial_range(trial, lane, i, 0);
        double magnitude = bf_range_magnitude(range);

        if (bf_range_width(range) > 5 * RIPPLE * trial->standard.tolerance * magnitude &&
            magnitude > trial->standard.rest * trial->scale[i])
            return i;
    }
    return trial->each[lane].section;
}

static void begin_stage(BfTrial *trial)
{
    for (guint lane = 0; lane < trial->probe->n_lanes; lane++) {
        BfTrialLane *each = &trial->each[lane];

        if (trial->by_maxima && trial->n_stages > 0)
            each->section = choose_section(trial, lane);
        each->n_earlier += each->n_samples;
        each->n_samples = 0;
    }
    trial->n_stages++;
    clear_ranges(trial);
    for (guint lane = 0; lane < trial->probe->n_lanes; lane++)
        latest_stage(trial)->duration[lane] = -bf_probe_time(trial->probe, lane);
}

static void end_stage(BfTrial *trial, guint lane)
{
    BfStage *stage = latest_stage(trial);
    BfTrialLane *each = &trial->each[lane];

    if (trial->probe->is_map) {
        each->n_samples = trial->each[0].n_samples;
        each->n_earlier = (guint64)trial->probe->steps - each->n_samples;
    }
    stage->growth[lane] = each->early_growth + bf_probe_take_growth(trial->probe, lane);
    stage->duration[lane] += bf_probe_time(trial->probe, lane);
    for (guint i = 0; i < trial->n_variables; i++)
        stage->last_sample[i * trial->stride + lane] =
            each->n_samples > 0 ? bf_trial_sample(trial, lane, 0)[i * trial->stride]
                                : trial->probe->rows[i][lane];
}

gboolean bf_trial_run_stage(BfTrial *trial, GCancellable *cancellable)
{
    guint64 n_ticks = MAX(trial->ticks, FIRST_TICKS);

    begin_stage(trial);
    for (guint64 tick = 0; tick < n_ticks; tick++) {
        for (guint lane = 0; tick == n_ticks / 2 && lane < trial->probe->n_lanes; lane++)
            trial->each[lane].early_growth = bf_probe_take_growth(trial->probe, lane);
        if (!run_tick(trial, tick, n_ticks, cancellable))
            return FALSE;
    }
    trial->ticks += n_ticks;
    for (guint lane = 0; lane < trial->probe->n_lanes; lane++)
        end_stage(trial, lane);
    return TRUE;
}

gboolean bf_trial_retake_ranges(BfTrial *trial, double count, GCancellable *cancellable)
{
    BfProbe *probe = trial->probe;

    clear_ranges(trial);
    while (probe->is_map && probe->steps + 1 < count) {
        bf_probe_tick(probe, probe->steps + 1, NULL);
        widen_ranges(trial);
    }
    if (!bf_probe_run_to(probe, count, cancellable))
        return FALSE;
    widen_ranges(trial);
    return TRUE;
}

gboolean bf_trial_is_over(const BfTrial *trial, guint lane)
{
    return 2 * trial->ticks > trial->standard.most_ticks ||
           bf_probe_time(trial->probe, lane) >= BF_HORIZON;
}
