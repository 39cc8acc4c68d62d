#include "dynamics/longrun/staged-run.h"

#include "model/angles.h"

#define FIRST_TICKS 8
/* Of a turn. Angles wrap at a place where no equilibrium or cycle is likely to lie, so that they
 * can be compared like other values. */
#define SEAM_SHIFT (-0.2071068)
/* A map is sampled in the last part of a stage only, since that is slower than running it. */
#define SAMPLED_PART 4
/* A maximum that rises less than so many tolerances is the integrator's own. */
#define RIPPLE 20
/* Keeps the samples of one lane from competing for the same cache sets. */
#define ROW_PADDING 8
/* They are consecutive, from a stage's `min` on. */
#define STAGE_ROWS(staged) (3 * (staged)->n_variables + 2)

static inline void widen(const BfStageSummary *stage, gsize at, double value)
{
    stage->min[at] = MIN(value, stage->min[at]);
    stage->max[at] = MAX(value, stage->max[at]);
}

static double *add_sample(BfStagedRun *staged, guint lane)
{
    staged->each[lane].n_samples++;
    return bf_staged_run_sample(staged, lane, 0);
}

static void sample_maximum(BfStagedRun *staged, const BfTurn *turn)
{
    BfStagedLane *each = &staged->each[turn->lane];
    double value = turn->state[turn->variable], *sample;

    if (!turn->is_maximum) {
        each->trough = MIN(each->trough, value);
        return;
    }
    if (!(value - each->trough > RIPPLE * staged->criteria.tolerance * fabs(value)))
        return;
    sample = add_sample(staged, turn->lane);
    for (guint i = 0; i < staged->n_variables; i++)
        sample[i * staged->stride] = turn->state[i];
    sample[staged->n_variables * staged->stride] = turn->time - each->last_peak_time;
    each->last_peak_time = turn->time;
    each->trough = INFINITY;
}

static void on_turn(const BfTurn *turn, gpointer data)
{
    BfStagedRun *staged = data;

    widen(bf_staged_run_stage(staged, 0), turn->variable * staged->stride + turn->lane,
          turn->state[turn->variable]);
    if (staged->by_maxima && turn->variable == staged->each[turn->lane].section)
        sample_maximum(staged, turn);
}

static void allocate(BfStagedRun *staged)
{
    gsize block = staged->n_variables * staged->stride;

    for (guint i = 0; i < BF_STAGES_KEPT; i++) {
        double *rows = g_new0(double, STAGE_ROWS(staged) * staged->stride);

        staged->stages[i] = (BfStageSummary){rows, rows + block, rows + 2 * block, rows + 3 * block,
                                             rows + 3 * block + staged->stride};
    }
    staged->samples =
        g_new(double, (gsize)staged->criteria.n_samples * staged->n_columns * staged->stride);
    staged->each = g_new0(BfStagedLane, staged->tangents->n_lanes);
}

BfStagedRun *bf_staged_run_new(const BfSetup *setup, const BfCriteria *criteria, guint n_lanes,
                               gboolean with_tangent)
{
    BfStagedRun *staged = g_new0(BfStagedRun, 1);
    g_autoptr(BfSystem) system = bf_system_wrap(setup->system, SEAM_SHIFT);
    BfTangentLanes *tangents =
        bf_tangent_lanes_new(system, n_lanes, criteria->tolerance, with_tangent);

    staged->tangents = tangents;
    staged->criteria = *criteria;
    staged->n_variables = tangents->n_variables;
    staged->stride = n_lanes == 1 ? 1 : n_lanes + ROW_PADDING;
    staged->by_maxima = !tangents->is_map && !tangents->is_forced;
    staged->is_driven = bf_system_uses_time(setup->system);
    staged->n_columns = staged->n_variables + staged->by_maxima;
    for (guint i = 0; i < staged->n_variables; i++)
        staged->scale[i] = bf_setup_size(setup, i);
    allocate(staged);
    if (!tangents->is_map)
        bf_lanes_watch_turns(tangents->lanes, 0, staged->n_variables, on_turn, staged);
    return staged;
}

void bf_staged_run_free(BfStagedRun *staged)
{
    for (guint i = 0; i < BF_STAGES_KEPT; i++)
        g_free(staged->stages[i].min);
    bf_tangent_lanes_free(staged->tangents);
    g_free(staged->samples);
    g_free(staged->each);
    g_free(staged);
}

void bf_staged_run_start(BfStagedRun *staged)
{
    staged->n_stages = 0;
    staged->ticks = 0;
    for (guint lane = 0; lane < staged->tangents->n_lanes; lane++)
        staged->each[lane] = (BfStagedLane){.trough = INFINITY};
    bf_tangent_lanes_start(staged->tangents);
}

static void copy_records(BfStagedRun *staged, guint lane, const BfStagedRun *from, guint from_lane)
{
    staged->n_stages = from->n_stages;
    staged->ticks = from->ticks;
    staged->each[lane] = from->each[from_lane];
    for (guint i = 0; i < MIN(staged->n_stages, BF_STAGES_KEPT); i++)
        for (gsize row = 0; row < STAGE_ROWS(staged); row++)
            staged->stages[i].min[row * staged->stride + lane] =
                from->stages[i].min[row * staged->stride + from_lane];
}

void bf_staged_run_copy_lane(BfStagedRun *staged, guint lane, const BfStagedRun *from,
                             guint from_lane)
{
    bf_tangent_lanes_copy_lane(staged->tangents, lane, from->tangents, from_lane);
    copy_records(staged, lane, from, from_lane);
}

void bf_staged_run_use_first(BfStagedRun *staged, guint n)
{
    for (guint lane = n; lane % BF_WIDEST_VECTOR != 0; lane++)
        copy_records(staged, lane, staged, n - 1);
    bf_tangent_lanes_use_first(staged->tangents, n);
}

static void clear_ranges(BfStagedRun *staged)
{
    const BfStageSummary *stage = bf_staged_run_stage(staged, 0);
    gsize size = staged->tangents->n_lanes * sizeof(double);

    for (guint i = 0; i < staged->n_variables; i++) {
        memcpy(stage->min + i * staged->stride, staged->tangents->rows[i], size);
        memcpy(stage->max + i * staged->stride, staged->tangents->rows[i], size);
    }
}

static void widen_ranges(BfStagedRun *staged)
{
    const BfStageSummary *stage = bf_staged_run_stage(staged, 0);

    for (guint i = 0; i < staged->n_variables; i++)
        bf_lanes_widen(staged->tangents->lanes, i, stage->min + i * staged->stride,
                       stage->max + i * staged->stride);
}

/* All lanes of a map are sampled together, and the first counts for them. */
static gboolean sample_map_tick(BfStagedRun *staged, GCancellable *cancellable)
{
    BfTangentLanes *tangents = staged->tangents;

    for (guint step = 1; step <= BF_MAP_TICK; step++) {
        double *sample = add_sample(staged, 0);

        bf_lanes_advance_to(tangents->lanes, tangents->steps + step, NULL);
        for (guint i = 0; i < staged->n_variables; i++)
            memcpy(sample + i * staged->stride, tangents->rows[i],
                   tangents->n_lanes * sizeof(double));
        if (staged->each[0].n_samples == 1)
            clear_ranges(staged);
        widen_ranges(staged);
    }
    return bf_tangent_lanes_tick(tangents, INFINITY, cancellable);
}

static gboolean sample_flow_tick(BfStagedRun *staged, GCancellable *cancellable)
{
    BfTangentLanes *tangents = staged->tangents;

    if (!bf_tangent_lanes_tick(tangents, INFINITY, cancellable))
        return FALSE;
    widen_ranges(staged);
    for (guint lane = 0; lane < tangents->n_lanes; lane++) {
        double *sample = tangents->each[lane].ended_period ? add_sample(staged, lane) : NULL;

        for (guint i = 0; sample != NULL && i < staged->n_variables; i++)
            sample[i * staged->stride] = tangents->rows[i][lane];
    }
    return TRUE;
}

static gboolean run_tick(BfStagedRun *staged, guint64 tick, guint64 n_ticks,
                         GCancellable *cancellable)
{
    guint64 n_sampled = MIN(n_ticks / SAMPLED_PART, staged->criteria.n_samples / BF_MAP_TICK);

    if (!staged->tangents->is_map)
        return sample_flow_tick(staged, cancellable);
    if (tick + n_sampled >= n_ticks)
        return sample_map_tick(staged, cancellable);
    return bf_tangent_lanes_tick(staged->tangents, INFINITY, cancellable);
}

/* The first variable that moved in the latest stage, and was neither fading nor at its edge. */
static guint choose_section(const BfStagedRun *staged, guint lane)
{
    for (guint i = 0; i < staged->n_variables; i++) {
        BfInterval range = bf_staged_run_range(staged, lane, i, 0);
        double magnitude = bf_range_magnitude(range);

        if (bf_range_width(range) > 5 * RIPPLE * staged->criteria.tolerance * magnitude &&
            magnitude > staged->criteria.rest * staged->scale[i])
            return i;
    }
    return staged->each[lane].section;
}

static void begin_stage(BfStagedRun *staged)
{
    for (guint lane = 0; lane < staged->tangents->n_lanes; lane++) {
        BfStagedLane *each = &staged->each[lane];

        if (staged->by_maxima && staged->n_stages > 0)
            each->section = choose_section(staged, lane);
        each->n_earlier += each->n_samples;
        each->n_samples = 0;
    }
    staged->n_stages++;
    clear_ranges(staged);
    for (guint lane = 0; lane < staged->tangents->n_lanes; lane++)
        bf_staged_run_stage(staged, 0)->duration[lane] =
            -bf_tangent_lanes_time(staged->tangents, lane);
}

static void end_stage(BfStagedRun *staged, guint lane)
{
    const BfStageSummary *stage = bf_staged_run_stage(staged, 0);
    BfStagedLane *each = &staged->each[lane];

    if (staged->tangents->is_map) {
        each->n_samples = staged->each[0].n_samples;
        each->n_earlier = (guint64)staged->tangents->steps - each->n_samples;
    }
    stage->growth[lane] = each->early_growth + bf_tangent_lanes_take_growth(staged->tangents, lane);
    stage->duration[lane] += bf_tangent_lanes_time(staged->tangents, lane);
    for (guint i = 0; i < staged->n_variables; i++)
        stage->last_sample[i * staged->stride + lane] =
            each->n_samples > 0 ? bf_staged_run_sample(staged, lane, 0)[i * staged->stride]
                                : staged->tangents->rows[i][lane];
}

gboolean bf_staged_run_advance(BfStagedRun *staged, GCancellable *cancellable)
{
    guint64 n_ticks = MAX(staged->ticks, FIRST_TICKS);

    begin_stage(staged);
    for (guint64 tick = 0; tick < n_ticks; tick++) {
        for (guint lane = 0; tick == n_ticks / 2 && lane < staged->tangents->n_lanes; lane++)
            staged->each[lane].early_growth = bf_tangent_lanes_take_growth(staged->tangents, lane);
        if (!run_tick(staged, tick, n_ticks, cancellable))
            return FALSE;
    }
    staged->ticks += n_ticks;
    for (guint lane = 0; lane < staged->tangents->n_lanes; lane++)
        end_stage(staged, lane);
    return TRUE;
}

gboolean bf_staged_run_retake_ranges(BfStagedRun *staged, double count, GCancellable *cancellable)
{
    BfTangentLanes *tangents = staged->tangents;

    clear_ranges(staged);
    while (tangents->is_map && tangents->steps + 1 < count) {
        bf_tangent_lanes_tick(tangents, tangents->steps + 1, NULL);
        widen_ranges(staged);
    }
    if (!bf_tangent_lanes_run_to(tangents, count, cancellable))
        return FALSE;
    widen_ranges(staged);
    return TRUE;
}

gboolean bf_staged_run_is_over(const BfStagedRun *staged, guint lane)
{
    return 2 * staged->ticks > staged->criteria.most_ticks ||
           bf_tangent_lanes_time(staged->tangents, lane) >= BF_HORIZON;
}
