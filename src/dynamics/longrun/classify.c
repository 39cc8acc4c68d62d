#include "dynamics/longrun/classify.h"

#include <sleef.h>

/* Parts of a variable's scale. */
#define ROUNDING 1e-13
#define NEARLY_THERE 1e-2
#define FAR_OUT 100
#define RUNAWAY 1e100

/* Growths of the displacement over a stage, as logarithms. Shear alone gives ln 2. */
#define HOLDING_GROWTH 0.5
#define PLAINLY_REGULAR_GROWTH 2
#define REGULAR_GROWTH 4
#define CHAOTIC_GROWTH 16

/* A trend is read from so many changes between stages. */
#define TREND (BF_TRIAL_MEMORY - 2)
#define SHRINKING 0.9
#define TREND_SLACK 1.02
/* A trend this exact is a power of time, and need not be followed to the end. */
#define POWER_LAW 1e-4
#define FADING 0.8
#define SHORT_PERIOD 64
/* At the end, ranges need be only so many times less steady. */
#define LAST_LENIENCE 5

static double magnitude(const BfTrial *trial, guint lane, guint variable, guint age)
{
    return bf_range_magnitude(bf_trial_range(trial, lane, variable, age));
}

/* Over one stage and the one before it, which shows a drift that a map's few samples miss. */
static double travel(const BfTrial *trial, guint lane, guint variable, guint age)
{
    BfRange now = bf_trial_range(trial, lane, variable, age);
    BfRange before = bf_trial_range(trial, lane, variable, age + 1);

    return MAX(now.max, before.max) - MIN(now.min, before.min);
}

gboolean bf_judge_vanishes(const BfTrial *trial, guint lane, guint variable)
{
    BfRange range = bf_trial_range(trial, lane, variable, 0);
    double now = bf_range_magnitude(range), scale = trial->scale[variable];

    if (now == 0 || trial->n_stages < 2)
        return now == 0;
    if (now <= trial->standard.negligible * scale && now < magnitude(trial, lane, variable, 1) / 2)
        return TRUE;
    /* A variable that can cross zero ends in the noise around it. */
    return trial->probe->system->rules[variable].floor > 0 &&
           now <= 4 * magnitude(trial, lane, variable, 1) &&
           (now <= ROUNDING * scale ||
            (now <= trial->standard.tolerance * scale && range.min <= 0 && range.max >= 0));
}

void bf_judge_record(const BfTrial *trial, guint lane, BfRecord *record)
{
    guint n = trial->n_variables, n_samples = bf_trial_n_samples(trial, lane);

    record->trial = trial;
    record->lane = lane;
    record->amplitude = 0;
    for (guint i = 0; i < n; i++) {
        BfRange range = bf_trial_range(trial, lane, i, 0);

        record->weights[i] = bf_judge_vanishes(trial, lane, i) ? 0 : 1 / bf_range_magnitude(range);
        record->amplitude = MAX(record->amplitude, bf_range_width(range) * record->weights[i]);
    }
    record->weights[n] = 0;
    if (trial->by_maxima && n_samples > 0)
        record->weights[n] =
            record->amplitude * n_samples / bf_recurrence_duration(record, n_samples);
}

/* In a crash a population is as small as one that dies out, but it has turned or soon will. */
static gboolean is_in_crash(const BfRecord *record)
{
    const BfTrial *trial = record->trial;
    const BfProbe *probe = trial->probe;

    for (guint i = 0; i < trial->n_variables && !trial->is_driven; i++) {
        double least = bf_trial_range(trial, record->lane, i, 0).min;

        if (record->weights[i] == 0 && probe->system->rules[i].floor == 0 && least > 0 &&
            probe->rows[i][record->lane] > least)
            return TRUE;
    }
    for (guint i = 0; i < probe->n_delays; i++) {
        guint variable = probe->system->delays[i].variable;
        double now = probe->rows[variable][record->lane];

        if (fabs(bf_lanes_delayed(probe->lanes, i)[record->lane] - now) >
            trial->standard.rest * MAX(fabs(now), trial->scale[variable]))
            return TRUE;
    }
    return FALSE;
}

/* Some variable moves on, and nothing holds it back: a stiff run takes many steps to get anywhere.
 */
static gboolean is_creeping(const BfRecord *record)
{
    const BfTrial *trial = record->trial;

    if (trial->probe->is_map || !(bf_trial_stage(trial, 0)->growth[record->lane] > -HOLDING_GROWTH))
        return FALSE;
    for (guint i = 0; i < trial->n_variables; i++) {
        BfRange range = bf_trial_range(trial, record->lane, i, 0);
        double now = trial->probe->rows[i][record->lane];

        if (bf_range_width(range) * record->weights[i] > ROUNDING * trial->ticks &&
            (now == range.min || now == range.max))
            return TRUE;
    }
    return FALSE;
}

/* Along a line of equilibria nothing undoes the rounding of each step of a map. */
static gboolean drifts_by_rounding(const BfRecord *record)
{
    const BfTrial *trial = record->trial;
    double part = DBL_EPSILON * bf_trial_n_samples(trial, record->lane);

    for (guint i = 0; i < trial->n_variables; i++)
        if (bf_range_width(bf_trial_range(trial, record->lane, i, 0)) > part * trial->scale[i])
            return FALSE;
    return TRUE;
}

static gboolean is_at_rest(const BfRecord *record)
{
    const BfTrial *trial = record->trial;
    double seen = 1;

    if (trial->probe->is_map && !drifts_by_rounding(record))
        seen = bf_trial_n_samples(trial, record->lane) / trial->probe->steps;
    /* Within one season a population may only be waiting for the next. */
    if (trial->probe->is_forced && bf_trial_n_samples(trial, record->lane) < 2)
        return FALSE;
    return record->amplitude <= trial->standard.rest * seen && !is_in_crash(record) &&
           !is_creeping(record);
}

static gboolean shows_trends(const BfTrial *trial, gboolean is_over)
{
    return trial->n_stages > TREND && (is_over || trial->ticks >= trial->standard.least_ticks);
}

/* Its travel shrinks as a power of time or faster, with no sign of levelling off. */
static gboolean is_closing_in(const BfTrial *trial, guint lane, guint variable, gboolean is_over)
{
    double later = travel(trial, lane, variable, 0) / travel(trial, lane, variable, 1);
    /* The stages of a flow only roughly double in time. */
    double slack = trial->probe->is_map ? 1 : TREND_SLACK;

    if (!(later <= SHRINKING) ||
        travel(trial, lane, variable, 0) > NEARLY_THERE * trial->scale[variable])
        return FALSE;
    for (guint age = 1; age < TREND - 1; age++) {
        double ratio = travel(trial, lane, variable, age) / travel(trial, lane, variable, age + 1);

        if (!(is_over ? ratio < 1 && (age > 1 || later <= slack * ratio)
                      : fabs(later / ratio - 1) < POWER_LAW))
            return FALSE;
        later = ratio;
    }
    return TRUE;
}

static gboolean is_coming_to_rest(const BfRecord *record, gboolean is_over)
{
    const BfTrial *trial = record->trial;

    if (!shows_trends(trial, is_over) || is_in_crash(record) || is_creeping(record))
        return FALSE;
    for (guint i = 0; i < trial->n_variables; i++)
        if (travel(trial, record->lane, i, 0) * record->weights[i] > trial->standard.rest &&
            !is_closing_in(trial, record->lane, i, is_over))
            return FALSE;
    return TRUE;
}

static double middle(const BfTrial *trial, guint lane, guint variable, guint age)
{
    BfRange range = bf_trial_range(trial, lane, variable, age);

    return (range.min + range.max) / 2;
}

double bf_judge_limit(const BfTrial *trial, guint lane, guint variable, BfFinding finding)
{
    double limit, last, before;

    if (bf_judge_vanishes(trial, lane, variable))
        return 0;
    if (!finding.is_extrapolated)
        return trial->probe->rows[variable][lane];
    /* Aitken's extrapolation, which is exact for a power of time since stages double. */
    limit = middle(trial, lane, variable, 0);
    last = limit - middle(trial, lane, variable, 1);
    before = middle(trial, lane, variable, 1) - middle(trial, lane, variable, 2);
    if (last / before > 0 && last / before <= SHRINKING)
        limit += last * last / (before - last);
    return fabs(limit) < travel(trial, lane, variable, 0) / 4 ? 0 : limit;
}

static double gain(const BfTrial *trial, guint lane, guint variable, guint age)
{
    return magnitude(trial, lane, variable, age) - magnitude(trial, lane, variable, age + 1);
}

/* It gains as much in each stage as in the one before, which even a logarithm does. */
static gboolean keeps_growing(const BfTrial *trial, guint lane, guint variable, gboolean is_over)
{
    double latest = gain(trial, lane, variable, 0) / gain(trial, lane, variable, 1);

    for (guint age = 1; age < TREND; age++) {
        double ratio = gain(trial, lane, variable, age - 1) / gain(trial, lane, variable, age);

        if (!(gain(trial, lane, variable, age) > 0 && TREND_SLACK * ratio >= 1 &&
              (is_over || fabs(latest / ratio - 1) < POWER_LAW)))
            return FALSE;
    }
    return TRUE;
}

static gboolean runs_away(const BfTrial *trial, guint lane, guint variable, gboolean is_over)
{
    double now = magnitude(trial, lane, variable, 0), scale = trial->scale[variable];

    if (now > RUNAWAY * scale || bf_probe_time(trial->probe, lane) >= BF_HORIZON)
        return now > scale && now > 1.1 * magnitude(trial, lane, variable, 1);
    return shows_trends(trial, is_over) && now > FAR_OUT * scale &&
           keeps_growing(trial, lane, variable, is_over);
}

/* The growth that a displacement can owe to the mere rise of a variable, as a logarithm. */
static double swing(const BfRecord *record)
{
    const BfTrial *trial = record->trial;
    double widest = 1;

    for (guint i = 0; i < trial->n_variables; i++) {
        BfRange range = bf_trial_range(trial, record->lane, i, 0);
        double least = magnitude(trial, record->lane, i, 1);

        if (range.min > 0 && trial->probe->system->rules[i].floor == 0)
            least = MIN(least, range.min);
        if (record->weights[i] > 0)
            widest = MAX(widest, bf_range_magnitude(range) / least);
    }
    return Sleef_cinz_logd1_u35purec(widest);
}

/* Some variable is shrinking, and may yet die out. */
static gboolean is_fading(const BfRecord *record)
{
    for (guint i = 0; i < record->trial->n_variables; i++)
        if (record->weights[i] > 0 && magnitude(record->trial, record->lane, i, 0) <
                                          FADING * magnitude(record->trial, record->lane, i, 1))
            return TRUE;
    return FALSE;
}

static gboolean has_steady_ranges(const BfRecord *record, double lenience)
{
    const BfTrial *trial = record->trial;

    for (guint i = 0; i < trial->n_variables; i++) {
        BfRange now = bf_trial_range(trial, record->lane, i, 0);
        BfRange before = bf_trial_range(trial, record->lane, i, 1);
        double change = MAX(fabs(now.min - before.min), fabs(now.max - before.max));

        if (change * record->weights[i] > trial->standard.rest &&
            change > lenience * trial->standard.steadiness * bf_range_width(now))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_quasiperiodic(const BfRecord *record, double growth, gboolean is_over)
{
    const BfTrial *trial = record->trial;
    gboolean is_late = is_over || trial->ticks > 2 * trial->standard.least_ticks;
    double bound = is_late ? REGULAR_GROWTH + swing(record) : PLAINLY_REGULAR_GROWTH;

    if (record->amplitude <= trial->standard.rest)
        return FALSE;
    /* Only a driven run can forget its start and yet never repeat. */
    if (!(growth < bound && (trial->is_driven || growth > -bound)) ||
        !has_steady_ranges(record, is_over ? LAST_LENIENCE : 1))
        return FALSE;
    if (bf_recurrence_revisits(record))
        return is_late || (!bf_recurrence_lingers(record, SHORT_PERIOD) &&
                           (trial->is_driven ||
                            fabs(bf_trial_stage(trial, 1)->growth[record->lane]) < REGULAR_GROWTH));
    return is_over && bf_trial_n_samples(trial, record->lane) == trial->standard.n_samples &&
           !bf_recurrence_lingers(record, trial->standard.longest_period);
}

static BfFate judge_aperiodic(const BfRecord *record, double growth, gboolean is_over)
{
    const BfTrial *trial = record->trial;
    double early = trial->each[record->lane].early_growth;

    if (!is_over && (2 * trial->ticks < trial->standard.least_ticks || is_fading(record)))
        return BF_FATE_UNDECIDED;
    if (MIN(early, growth - early) > REGULAR_GROWTH && growth > CHAOTIC_GROWTH + swing(record))
        return is_over || trial->ticks >= trial->standard.least_ticks ? BF_FATE_CHAOTIC
                                                                      : BF_FATE_UNDECIDED;
    return is_quasiperiodic(record, growth, is_over) ? BF_FATE_QUASIPERIODIC : BF_FATE_UNDECIDED;
}

static BfFinding judge_running(const BfTrial *trial, guint lane, gboolean is_over)
{
    double growth = bf_trial_stage(trial, 0)->growth[lane];
    /* A run may linger by a saddle, but not for ever unless it is exactly on its way in. */
    gboolean may_leave = growth > REGULAR_GROWTH && growth < BF_CERTAIN_ESCAPE;
    BfRecord record = {0};
    guint period;

    for (guint i = 0; i < trial->n_variables; i++)
        if (runs_away(trial, lane, i, is_over))
            return (BfFinding){{BF_FATE_DIVERGES}};
    bf_judge_record(trial, lane, &record);
    if (is_at_rest(&record))
        return (BfFinding){{may_leave ? BF_FATE_UNDECIDED : BF_FATE_EQUILIBRIUM}};
    period = bf_recurrence_period(&record);
    /* One repeating step is an equilibrium that is not yet at rest. */
    if (period > (trial->probe->is_map ? 1 : 0) && !may_leave)
        return (BfFinding){{BF_FATE_CYCLE, .period = period}};
    if (is_coming_to_rest(&record, is_over))
        return (BfFinding){{BF_FATE_EQUILIBRIUM}, .is_extrapolated = TRUE};
    return (BfFinding){
        {period > 0 ? BF_FATE_UNDECIDED : judge_aperiodic(&record, growth, is_over)}};
}

BfFinding bf_judge(const BfTrial *trial, guint lane)
{
    gboolean is_over = bf_trial_is_over(trial, lane);
    BfFinding finding = {0};

    if (bf_lanes_status(trial->probe->lanes, lane) != BF_LANE_RUNNING)
        return (BfFinding){{BF_FATE_DIVERGES}, .is_final = TRUE, .has_failed = TRUE};
    if (trial->n_stages < 2)
        return finding;
    finding = judge_running(trial, lane, is_over);
    finding.is_final = is_over || finding.outcome.fate != BF_FATE_UNDECIDED;
    finding.outcome.dies_out = finding.outcome.fate == BF_FATE_EQUILIBRIUM;
    for (guint i = 0; i < trial->n_variables && finding.outcome.dies_out; i++)
        finding.outcome.dies_out = bf_judge_limit(trial, lane, i, finding) == 0;
    return finding;
}
