#include "dynamics/longrun/attractor.h"

#include "base/error.h"
#include "dynamics/longrun/heteroclinic.h"
#include "dynamics/longrun/rotation.h"
#include "dynamics/longrun/settle.h"
#include "dynamics/traits/traits.h"
#include "engine/failure.h"
#include "engine/kicks.h"
#include "engine/stepper.h"

#include <glib/gi18n-lib.h>

/* Work is counted as by bf_system_cost, so that every machine gives the same verdict. */
#define MOST_WORK 1.2e9
#define NOTICEABLE_WORK 4e6 /* a part of a frame */
#define FLOW_STAGE_WORK 20  /* for error control */
#define DELAY_WORK 15       /* for interpolating the history */
#define STAGES_PER_TICK 200 /* 32 steps of six slopes, roughly */

#define APERIODIC_TICKS 16384 /* for chaotic transients to end in */
#define FEWEST_TICKS 256      /* however long the formulas: enough stages to read a trend */
#define RERUN_MARGIN 1.1      /* another solver may fail a little later */

/* A run that lands on a repeller only after its errors grew by e^this got there by rounding. */
#define TRUSTED_GROWTH 25
/* A run that diverges was chaotic if a displacement outgrew its variables by e^this. */
#define CHAOTIC_GROWTH 100
#define CHAOTIC_STAGES 3

typedef struct {
    BfAttractorFunc func;
    gpointer data;
    const BfSetup *setup;
    double noticeable_ticks;
} StageListener;

BfAttractor *bf_attractor_copy(const BfAttractor *attractor)
{
    BfAttractor *copy = g_memdup2(attractor, sizeof *attractor);

    copy->message = g_strdup(attractor->message);
    return copy;
}

void bf_attractor_free(BfAttractor *attractor)
{
    g_free(attractor->message);
    g_free(attractor);
}

static double work_per_tick(const BfSystem *system)
{
    /* Each operation has its derivative. */
    double work = 2.0 * bf_system_cost(system, BF_CAPPED_FUNCTION_COST);

    if (system->kind == BF_KIND_MAP)
        return BF_MAP_TICK * work;
    return STAGES_PER_TICK * (work + FLOW_STAGE_WORK + DELAY_WORK * system->n_delays);
}

static BfCriteria strict_criteria(const BfSystem *system, double work)
{
    double most_ticks = MAX(MOST_WORK / work, FEWEST_TICKS);
    gboolean is_map = system->kind == BF_KIND_MAP;

    return (BfCriteria){
        .tolerance = 1e-9,
        .rest = is_map ? 1e-8 : 1e-7,
        .closure = 1e-6,
        .steadiness = 1e-3,
        .negligible = 1e-14,
        .n_samples = is_map ? 65536 : 4096,
        .longest_period = is_map ? 4096 : 512,
        .least_ticks = MIN(APERIODIC_TICKS, most_ticks / 4),
        .most_ticks = most_ticks,
    };
}

static BfAttractor *describe(const BfSetup *setup, const BfSettled *settled)
{
    const BfStagedRun *staged = settled->staged;
    BfAttractor *attractor = g_new0(BfAttractor, 1);
    BfFate fate = settled->verdict.outcome.fate;
    gboolean is_lost = fate == BF_FATE_DIVERGES;

    attractor->fate = fate;
    attractor->dies_out = settled->verdict.outcome.dies_out;
    attractor->is_unstable = settled->is_unstable;
    attractor->period = settled->period;
    attractor->lyapunov = settled->lyapunov;
    attractor->time_unit = setup->time_unit;
    attractor->count = bf_tangent_lanes_count(staged->tangents, 0);
    for (guint i = 0; i < staged->n_variables; i++) {
        BfInterval range = is_lost ? (BfInterval){NAN, NAN} : bf_staged_run_range(staged, 0, i, 0);

        attractor->state[i] = is_lost ? NAN : *staged->tangents->rows[i];
        if (fate == BF_FATE_EQUILIBRIUM)
            range.from = range.to = bf_classify_limit(staged, 0, i, settled->verdict);
        else if (!is_lost && fate != BF_FATE_UNDECIDED && bf_classify_vanishes(staged, 0, i))
            range.from = range.to = 0;
        if (range.from == range.to)
            attractor->state[i] = range.from;
        attractor->can_be_negative[i] = setup->min[i] < 0 || setup->system->rules[i].turn > 0;
        attractor->min[i] = range.from;
        attractor->max[i] = range.to;
        attractor->vanishes[i] = fate != BF_FATE_UNDECIDED && range.from == 0 && range.to == 0;
    }
    return attractor;
}

static void report_stage(const BfSettled *so_far, gpointer data)
{
    const StageListener *listener = data;
    g_autoptr(BfAttractor) attractor = NULL;
    BfSettled guess;

    if (listener->func == NULL || so_far->staged->ticks < listener->noticeable_ticks)
        return;
    guess = bf_settled_guess(so_far);
    attractor = describe(listener->setup, &guess);
    attractor->is_provisional = TRUE;
    listener->func(attractor, listener->data);
}

/* The stage that showed a cycle may still hold the end of its transient. */
static void retake_cycle(const BfSettled *settled, BfAttractor *attractor,
                         GCancellable *cancellable)
{
    BfStagedRun *staged = settled->staged;

    bf_staged_run_retake_ranges(staged, attractor->count + attractor->period, cancellable);
    for (guint i = 0; i < staged->n_variables; i++) {
        if (!attractor->vanishes[i]) {
            attractor->min[i] = bf_staged_run_range(staged, 0, i, 0).from;
            attractor->max[i] = bf_staged_run_range(staged, 0, i, 0).to;
        }
    }
}

/* A stepper goes over the run again, since it sees the state just before the end. */
static char *explain_failure(const BfSetup *setup, const BfTangentLanes *tangents,
                             GCancellable *cancellable)
{
    BfLaneStatus status = bf_lanes_status(tangents->lanes, 0);
    double time = bf_tangent_lanes_time(tangents, 0);
    g_autoptr(BfStepper) stepper = NULL;
    g_autoptr(GError) error = NULL;

    if (status == BF_LANE_RUNNING)
        return g_strdup(_("The run grows without limit."));
    if (status != BF_LANE_NOT_FINITE) {
        bf_failure_report(status, time, &error);
        return g_strdup(error->message);
    }
    stepper = bf_stepper_new(setup);
    if (bf_stepper_advance(stepper, RERUN_MARGIN * time + setup->time_unit, cancellable, &error))
        return g_strdup_printf(_("The run stops at t = %g: the formula gives no finite value."),
                               time);
    return g_strdup(error->message);
}

/* Over the last whole stages before the run failed; NaN unless it was chaotic. */
static double exponent_before_failure(const BfStagedRun *staged)
{
    double growth = 0, time = 0, swing = 0;

    if (staged->n_stages <= CHAOTIC_STAGES + 1)
        return NAN;
    for (guint age = 1; age <= CHAOTIC_STAGES; age++) {
        growth += bf_staged_run_stage(staged, age)->growth[0];
        time += bf_staged_run_stage(staged, age)->duration[0];
    }
    for (guint i = 0; i < staged->n_variables; i++)
        swing = fmax(swing, log(bf_range_magnitude(bf_staged_run_range(staged, 0, i, 1)) /
                                staged->scale[i]));
    return growth > CHAOTIC_GROWTH + 2 * swing ? growth / time : NAN;
}

static BfAttractor *find(const BfSetup *setup, StageListener listener, GCancellable *cancellable)
{
    double work = work_per_tick(setup->system);
    BfCriteria criteria = strict_criteria(setup->system, work);
    g_autoptr(BfSettled) settled = NULL;
    g_autoptr(BfAttractor) attractor = NULL;

    listener.setup = setup;
    listener.noticeable_ticks = NOTICEABLE_WORK / work;
    settled = bf_settle(setup, &criteria, report_stage, &listener, cancellable);
    if (settled == NULL)
        return NULL;
    attractor = describe(setup, settled);
    if (attractor->fate == BF_FATE_CYCLE)
        retake_cycle(settled, attractor, cancellable);
    bf_measure_angles(setup->system, settled, attractor);
    if (attractor->fate == BF_FATE_DIVERGES) {
        attractor->lyapunov = exponent_before_failure(settled->staged);
        attractor->message = explain_failure(setup, settled->staged->tangents, cancellable);
    }
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&attractor);
}

/* Whether a map is on its repeller while its digits can still be trusted. */
static gboolean lands_early(const BfSetup *setup, const BfAttractor *repeller,
                            GCancellable *cancellable)
{
    g_autoptr(BfLanes) lanes = bf_lanes_new_single(setup, 0);
    double trusted = bf_lanes_kick(lanes, setup, &(gsize){0}, repeller->count, cancellable);
    guint period = repeller->fate == BF_FATE_CYCLE ? (guint)repeller->period : 1;

    trusted = ceil(MIN(trusted + TRUSTED_GROWTH / repeller->lyapunov, repeller->count));
    for (guint phase = 0; phase < period; phase++) {
        gboolean is_there = bf_lanes_advance_to(lanes, trusted + phase, cancellable);

        for (guint i = 0; i < setup->system->n_variables; i++)
            is_there = is_there && *bf_lanes_variable(lanes, i) == repeller->state[i];
        if (is_there)
            return TRUE;
    }
    return FALSE;
}

/* NULL unless the run is chaotic once it is given new digits. */
static BfAttractor *find_perturbed(const BfSetup *setup, StageListener listener,
                                   GCancellable *cancellable)
{
    g_autoptr(BfSystem) system = bf_system_perturb(setup->system);
    g_autoptr(BfAttractor) attractor = NULL;
    BfSetup perturbed = *setup;

    perturbed.system = system;
    attractor = find(&perturbed, listener, cancellable);
    if (attractor == NULL || attractor->fate != BF_FATE_CHAOTIC)
        return NULL;
    attractor->message = g_strdup(_("A long plot of this run comes to rest, but only because the "
                                    "computer runs out of digits."));
    return g_steal_pointer(&attractor);
}

static gboolean is_set_to_zero(const BfSetup *setup, guint variable)
{
    for (gsize i = 0; i < setup->n_kicks; i++)
        if (setup->kicks[i].variable == variable && setup->kicks[i].value == 0)
            return TRUE;
    return setup->start[variable] == 0;
}

static void end_as(BfAttractor *attractor, BfFate fate, const char *message)
{
    attractor->fate = fate;
    attractor->dies_out = attractor->is_unstable = FALSE;
    attractor->period = attractor->lyapunov = NAN;
    memset(attractor->vanishes, 0, sizeof attractor->vanishes);
    g_free(attractor->message);
    attractor->message = g_strdup(message);
}

/* On lanes, a population that runs out stays at zero. A stepper tells when it got there. */
static gboolean note_extinction(const BfSetup *setup, BfAttractor *attractor,
                                GCancellable *cancellable)
{
    const BfSystem *system = setup->system;
    double time = attractor->count * (system->period ? bf_setup_time_per_count(setup) : 1);
    g_autoptr(BfStepper) stepper = NULL;
    g_autoptr(GError) end = NULL;
    gboolean is_likely = FALSE;

    for (guint i = 0; i < system->n_variables; i++)
        is_likely |= system->rules[i].can_run_out && !(attractor->min[i] > 0);
    if (!is_likely)
        return FALSE;
    stepper = bf_stepper_new(setup);
    if (bf_stepper_advance(stepper, time, cancellable, &end) ||
        !g_error_matches(end, BF_ERROR, BF_ERROR_EXTINCT))
        return FALSE;
    end_as(attractor, BF_FATE_EXTINCT, end->message);
    for (guint i = 0; i < system->n_variables; i++)
        attractor->min[i] = attractor->max[i] = attractor->state[i] = bf_stepper_state(stepper)[i];
    return TRUE;
}

static gboolean note_heteroclinic(const BfSetup *setup, BfAttractor *attractor,
                                  GCancellable *cancellable)
{
    double peaks[BF_MAX_VARIABLES];

    if (setup->system->n_variables < 2 || !bf_is_heteroclinic(setup, peaks, cancellable))
        return FALSE;
    end_as(attractor, BF_FATE_HETEROCLINIC,
           _("The populations take turns, and each turn is longer than the last. In the end a "
             "real population would be lost."));
    for (guint i = 0; i < setup->system->n_variables; i++) {
        attractor->min[i] = bf_system_is_population(setup->system, i) ? 0 : NAN;
        attractor->max[i] = peaks[i];
    }
    return TRUE;
}

/* A population at zero that could grow again, though it was not put there. */
static gboolean has_crashed(const BfSetup *setup, const BfAttractor *attractor)
{
    gboolean any_crashed = FALSE;

    for (guint i = 0; i < setup->system->n_variables; i++) {
        if (attractor->min[i] != 0 || attractor->max[i] != 0 ||
            !(attractor->dies_out || bf_system_is_population(setup->system, i)))
            continue;
        if (is_set_to_zero(setup, i))
            return FALSE;
        any_crashed = TRUE;
    }
    return any_crashed && attractor->lyapunov > 0;
}

/* Returns the verdict, or another in its place. */
static BfAttractor *look_again(const BfSetup *setup, BfAttractor *attractor, StageListener listener,
                               GCancellable *cancellable)
{
    BfAttractor *perturbed;

    if (bf_setup_changes_too_late(setup) && attractor->fate != BF_FATE_DIVERGES) {
        g_autofree char *message = g_strdup_printf(
            _("The rules change near t = %g, which is later than the run can be followed."),
            setup->last_event * bf_setup_time_per_count(setup));

        end_as(attractor, BF_FATE_UNDECIDED, message);
        return attractor;
    }
    if (note_extinction(setup, attractor, cancellable) ||
        (!attractor->is_unstable && attractor->fate != BF_FATE_UNDECIDED) ||
        note_heteroclinic(setup, attractor, cancellable))
        return attractor;
    if (attractor->is_unstable && setup->system->kind == BF_KIND_MAP &&
        !lands_early(setup, attractor, cancellable) &&
        (perturbed = find_perturbed(setup, listener, cancellable))) {
        bf_attractor_free(attractor);
        return perturbed;
    }
    if (has_crashed(setup, attractor))
        attractor->message = g_strdup(_("The population crashes to zero, or too near it for the "
                                        "computer to tell. Any survivors would multiply again."));
    return attractor;
}

BfAttractor *bf_attractor_find(const BfSetup *setup, BfAttractorFunc on_stage, gpointer data,
                               GCancellable *cancellable)
{
    StageListener listener = {on_stage, data};
    BfSetup learned = bf_setup_learn(setup, NULL, cancellable);
    g_autoptr(BfAttractor) attractor = find(&learned, listener, cancellable);

    if (attractor != NULL)
        attractor = look_again(&learned, attractor, listener, cancellable);
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&attractor);
}
