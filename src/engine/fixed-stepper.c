#include "engine/fixed-stepper.h"

#include "base/error.h"
#include "engine/evaluator.h"
#include "engine/failure.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_REMEMBERED 10000000
#define MAX_STAGES 4

/* Each slope is taken a part of the step along the one before. */
static const struct {
    guint n_stages;
    double nodes[MAX_STAGES], divisors[MAX_STAGES];
} TABLEAUX[] = {
    [BF_METHOD_EULER] = {1, {0}, {1}},
    [BF_METHOD_HEUN] = {2, {0, 1}, {2, 2}},
    [BF_METHOD_RK4] = {4, {0, 0.5, 0.5, 1}, {6, 3, 3, 6}},
};

/* A ring of one variable's values, a step apart. */
typedef struct {
    double lag; /* in steps */
    double *values;
    gsize length, newest;
} Memory;

struct BfFixedStepper {
    BfSetup setup;
    BfMethod method;
    double step, origin, clock, n_taken;
    double state[BF_MAX_VARIABLES];
    BfEvaluator *rates;
    Memory memories[BF_MAX_DELAYS];
};

static gboolean fill_memory(BfFixedStepper *run, guint delay, GError **error)
{
    const BfSystem *system = run->setup.system;
    guint variable = system->delays[delay].variable;
    const BfExpr *history = system->rules[variable].history;
    g_autoptr(BfEvaluator) past =
        history ? bf_evaluator_new(system, &history, 1, run->setup.parameters) : NULL;
    Memory *memory = &run->memories[delay];

    memory->lag =
        bf_evaluate_constant(system, system->delays[delay].lag, run->setup.parameters) / run->step;
    if (!(memory->lag >= 0))
        return bf_failure_report(BF_LANE_BAD_TIMING, 0, error);
    if (memory->lag * system->n_delays > MAX_REMEMBERED)
        return bf_fail(error, _("The delay is too many steps long. Take a larger step."));
    memory->length = (gsize)memory->lag + 3;
    memory->values = g_new(double, memory->length);
    for (gsize i = 0; i < memory->length; i++)
        memory->values[i] = past ? *bf_evaluator_run(past, -run->step * (double)i, run->state)
                                 : run->state[variable];
    return TRUE;
}

BfFixedStepper *bf_fixed_stepper_new(const BfSetup *setup, BfMethod method, double step,
                                     double origin, GError **error)
{
    g_autoptr(BfFixedStepper) run = g_new(BfFixedStepper, 1);

    *run = (BfFixedStepper){
        *setup, method, step,
        origin, origin, .rates = bf_evaluator_new_rules(setup->system, setup->parameters)};
    memcpy(run->state, setup->start, sizeof run->state);
    for (guint i = 0; i < setup->system->n_delays; i++)
        if (!fill_memory(run, i, error))
            return NULL;
    return g_steal_pointer(&run);
}

void bf_fixed_stepper_free(BfFixedStepper *run)
{
    for (guint i = 0; i < BF_MAX_DELAYS; i++)
        g_free(run->memories[i].values);
    bf_evaluator_free(run->rates);
    g_free(run);
}

static void remember(BfFixedStepper *run)
{
    for (guint i = 0; i < run->setup.system->n_delays; i++) {
        Memory *memory = &run->memories[i];

        memory->newest = (memory->newest + memory->length - 1) % memory->length;
        memory->values[memory->newest] = run->state[run->setup.system->delays[i].variable];
    }
}

/* A cubic through four stored values, of which XPPAUT takes the second for the first as well. */
double bf_fixed_stepper_delayed(const BfFixedStepper *run, guint delay)
{
    const Memory *memory = &run->memories[delay];
    gsize first = memory->newest + (gsize)memory->lag;
    double s = memory->lag - floor(memory->lag), near = memory->values[first % memory->length];
    double middle = memory->values[(first + 1) % memory->length];
    double far = memory->values[(first + 2) % memory->length];

    return near + s * (s + 1) * ((2 - s) * (middle - near) / 2 + (s - 1) * (far - near) / 6);
}

/* The delayed values hold for the whole step. */
static gboolean take_step(BfFixedStepper *run, GError **error)
{
    guint n = run->setup.system->n_variables, n_stages = TABLEAUX[run->method].n_stages;
    double delayed[BF_MAX_DELAYS], trial[BF_MAX_VARIABLES], next[BF_MAX_VARIABLES];
    const double *slope = NULL;

    for (guint i = 0; i < run->setup.system->n_delays; i++)
        delayed[i] = bf_fixed_stepper_delayed(run, i);
    memcpy(next, run->state, sizeof next);
    for (guint stage = 0; stage < n_stages; stage++) {
        double part = run->step * TABLEAUX[run->method].nodes[stage];
        double time = run->clock + part - run->origin;

        for (guint i = 0; i < n; i++)
            trial[i] = run->state[i] + (slope ? part * slope[i] : 0);
        slope = bf_evaluator_run_delayed(run->rates, time, trial, delayed);
        for (guint i = 0; i < n; i++) {
            next[i] += run->step * slope[i] / TABLEAUX[run->method].divisors[stage];
            if (!isfinite(next[i]))
                return bf_failure_explain(&run->setup, time, trial, error);
        }
    }
    memcpy(run->state, next, sizeof next);
    run->clock += run->step;
    return TRUE;
}

gboolean bf_fixed_stepper_advance(BfFixedStepper *run, double n_steps, GError **error)
{
    while (run->n_taken + 1 <= n_steps) {
        /* The start is stored on top of the history's own value at time 0. */
        if (run->n_taken == 0)
            remember(run);
        if (!take_step(run, error))
            return FALSE;
        remember(run);
        run->n_taken++;
    }
    return TRUE;
}

double bf_fixed_stepper_time(const BfFixedStepper *run)
{
    return run->clock - run->origin;
}

double *bf_fixed_stepper_state(BfFixedStepper *run)
{
    return run->state;
}
