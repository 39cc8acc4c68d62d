#include "dynamics/longrun/settle.h"

#include "dynamics/longrun/linear.h"

#define FIRST_SEGMENTS 2
#define ENOUGH_SEGMENTS 32
/* The measurement of an exponent ends when two in a row agree, or it has taken so many ticks. */
#define AGREEMENT 1e-5
#define MAP_MEASURING_TICKS 4096
#define FLOW_MEASURING_TICKS 256
/* Growth as a power of time halves its exponent from one measurement to the next. */
#define SHEAR_DISAGREEMENT 0.2
#define NO_GROWTH 1e-7

void bf_settled_free(BfSettled *settled)
{
    bf_trial_free(settled->trial);
    g_free(settled);
}

/* A mean under a smooth window, in which the wobble of a turning displacement cancels. */
static double weighted_exponent(BfProbe *probe, double segment, guint n_segments,
                                GCancellable *cancellable)
{
    double first = bf_probe_count(probe, 0), growth = 0, time = 0;

    bf_probe_take_growth(probe, 0);
    for (guint i = 0; i < n_segments; i++) {
        double place = (i + 0.5) / n_segments, bump = place * (1 - place);
        double began = bf_probe_time(probe, 0), weight = bump * bump * bump;

        bf_probe_run_to(probe, first + (i + 1) * segment, cancellable);
        growth += weight * bf_probe_take_growth(probe, 0);
        time += weight * (bf_probe_time(probe, 0) - began);
    }
    return time > 0 ? bf_probe_exponent(probe, growth, time) : 0;
}

/* Of an equilibrium or a cycle, measured over whole periods. */
static double measure_exponent(BfSettled *settled, GCancellable *cancellable)
{
    BfProbe *probe = settled->trial->probe;
    double count = bf_probe_count(probe, 0);
    double time_per_count = probe->is_forced ? bf_probe_time(probe, 0) / count : 1;
    double tick = bf_trial_stage(settled->trial, 0)->duration[0] / (settled->trial->ticks / 2) /
                  time_per_count;
    double period = isfinite(settled->period) ? settled->period : probe->is_forced ? 1 : tick;
    double segment = period * ceil(tick / period);
    double most = (probe->is_map ? MAP_MEASURING_TICKS : FLOW_MEASURING_TICKS) * tick;
    double exponent, change, length;
    guint n = FIRST_SEGMENTS;

    bf_probe_displace_all(probe);
    exponent = weighted_exponent(probe, segment, n, cancellable);
    do {
        double before = exponent;

        n *= 2;
        length = n * segment * time_per_count;
        exponent = weighted_exponent(probe, segment, n, cancellable);
        change = fabs(exponent - before);
    } while (change > AGREEMENT * fabs(exponent) + NO_GROWTH / length &&
             (n < ENOUGH_SEGMENTS || 2 * n * segment <= most));
    if (fabs(exponent) * length < NO_GROWTH ||
        (change > SHEAR_DISAGREEMENT * fabs(exponent) && fabs(exponent) * length < 4))
        return 0;
    return exponent;
}

/* Over the last stages, up to `n`. */
static double recent_exponent(const BfTrial *trial, guint n)
{
    double growth = 0, time = 0;

    for (guint age = 0; age < MIN(n, trial->n_stages); age++) {
        growth += bf_trial_stage(trial, age)->growth[0];
        time += bf_trial_stage(trial, age)->duration[0];
    }
    return bf_probe_exponent(trial->probe, growth, time);
}

static double find_period(const BfSettled *settled)
{
    BfOutcome outcome = settled->finding.outcome;
    BfRecord record;

    if (outcome.fate != BF_FATE_CYCLE && outcome.fate != BF_FATE_QUASIPERIODIC)
        return NAN;
    bf_judge_record(settled->trial, 0, &record);
    if (outcome.fate == BF_FATE_QUASIPERIODIC)
        return bf_recurrence_mean_period(&record);
    return settled->trial->by_maxima ? bf_recurrence_duration(&record, outcome.period)
                                     : outcome.period;
}

/* NaN where the Jacobian does not tell. */
static double exponent_at_rest(const BfSettled *settled, const BfSetup *setup)
{
    const BfTrial *trial = settled->trial;
    double state[BF_MAX_VARIABLES];

    if (settled->finding.outcome.fate != BF_FATE_EQUILIBRIUM || trial->is_driven ||
        setup->system->n_delays > 0)
        return NAN;
    for (guint i = 0; i < trial->n_variables; i++)
        state[i] = bf_judge_limit(trial, 0, i, settled->finding);
    return bf_probe_exponent(trial->probe, bf_linear_exponent(setup, state), 1);
}

static double find_exponent(BfSettled *settled, const BfSetup *setup, GCancellable *cancellable)
{
    const BfTrial *trial = settled->trial;
    double growth = bf_trial_stage(trial, 0)->growth[0], exact;

    if (!trial->probe->has_tangent)
        return NAN;
    switch (settled->finding.outcome.fate) {
    case BF_FATE_DIVERGES:
        return NAN;
    case BF_FATE_CHAOTIC:
        return recent_exponent(trial, 3);
    case BF_FATE_UNDECIDED:
        return recent_exponent(trial, 1);
    case BF_FATE_QUASIPERIODIC:
        return trial->is_driven && growth < -BF_CERTAIN_ESCAPE ? recent_exponent(trial, 1) : 0;
    default:
        break;
    }
    exact = exponent_at_rest(settled, setup);
    if (settled->finding.is_extrapolated)
        return MIN(isnan(exact) ? recent_exponent(trial, 1) : exact, 0);
    /* A displacement along a free cycle neither grows nor shrinks. */
    if (settled->finding.outcome.fate == BF_FATE_CYCLE && trial->by_maxima && !trial->is_driven &&
        growth < BF_CERTAIN_ESCAPE)
        return 0;
    return isnan(exact) ? measure_exponent(settled, cancellable) : exact;
}

static void reach_whole_period(BfProbe *probe, GCancellable *cancellable)
{
    if (probe->is_forced)
        bf_probe_run_to(probe, ceil(bf_probe_count(probe, 0)), cancellable);
}

/* Whether a run at a repeller may be only very near it, and should be given the time to leave. */
static gboolean may_yet_leave(const BfSettled *settled)
{
    const BfTrial *trial = settled->trial;

    for (guint i = 0; i < trial->n_variables; i++)
        if (trial->probe->system->rules[i].floor == 0 && *trial->probe->rows[i] != 0 &&
            bf_judge_vanishes(trial, 0, i))
            return TRUE;
    return settled->lyapunov * bf_trial_stage(trial, 0)->duration[0] < BF_CERTAIN_ESCAPE;
}

static void judge_stage(BfSettled *settled, const BfSetup *setup, GCancellable *cancellable)
{
    BfTrial *trial = settled->trial;
    BfFate fate;

    settled->finding = bf_judge(trial, 0);
    settled->period = find_period(settled);
    fate = settled->finding.outcome.fate;
    if (settled->finding.is_final)
        reach_whole_period(trial->probe, cancellable);
    settled->lyapunov = find_exponent(settled, setup, cancellable);
    settled->is_unstable = bf_fate_repeats(fate) && settled->lyapunov > 0;
    if (settled->is_unstable && !bf_trial_is_over(trial, 0) && may_yet_leave(settled)) {
        settled->finding = (BfFinding){0};
        settled->period = NAN;
        settled->is_unstable = FALSE;
    }
}

static BfSettled *follow(const BfSetup *setup, const BfStandard *standard, gboolean with_tangent,
                         BfSettledFunc on_stage, gpointer data, GCancellable *cancellable)
{
    g_autoptr(BfSettled) settled = g_new0(BfSettled, 1);

    settled->trial = bf_trial_new(setup, standard, 1, with_tangent);
    bf_lanes_fill(settled->trial->probe->lanes, setup);
    bf_trial_start(settled->trial);
    while (!settled->finding.is_final) {
        if (settled->trial->n_stages > 0 && on_stage != NULL)
            on_stage(settled, data);
        if (!bf_trial_run_stage(settled->trial, cancellable))
            return NULL;
        judge_stage(settled, setup, cancellable);
        if (g_cancellable_is_cancelled(cancellable))
            return NULL;
    }
    return g_steal_pointer(&settled);
}

BfSettled *bf_settle(const BfSetup *setup, const BfStandard *standard, BfSettledFunc on_stage,
                     gpointer data, GCancellable *cancellable)
{
    g_autoptr(BfSettled) settled = follow(setup, standard, TRUE, on_stage, data, cancellable);
    g_autoptr(BfSettled) plain = NULL;

    if (settled == NULL || settled->trial->probe->is_map ||
        bf_lanes_status(settled->trial->probe->lanes, 0) == BF_LANE_RUNNING)
        return g_steal_pointer(&settled);
    /* Perhaps only the derivative failed, as that of a root does at zero. */
    plain = follow(setup, standard, FALSE, NULL, NULL, cancellable);
    if (plain == NULL || bf_fate_repeats(plain->finding.outcome.fate))
        return g_steal_pointer(&plain);
    settled->finding = bf_judge(settled->trial, 0);
    settled->period = settled->lyapunov = NAN;
    return g_steal_pointer(&settled);
}
