#include "engine/fixed-stepper.h"

#include "base/error.h"
#include "engine/evaluator.h"
#include "engine/failure.h"
#include "engine/kicks.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_REMEMBERED 10000000 /* delayed values in all, which bounds the memory */

/* A ring of one variable's values, a step apart. */
typedef struct {
    double lag; /* in steps */
    double *values;
    gsize length, newest;
} DelayRing;

struct BfFixedStepper {
    BfSetup setup;
    BfMethod method;
    double step, origin, clock, n_taken;
    gsize n_kicked;
    double state[BF_MAX_VARIABLES];
    BfEvaluator *rates;
    DelayRing rings[BF_MAX_DELAYS];
};

static gboolean fill_ring(BfFixedStepper *stepper, guint delay, GError **error)
{
    const BfSystem *system = stepper->setup.system;
    guint variable = system->delays[delay].variable;
    const BfExpr *history = system->rules[variable].history;
    g_autoptr(BfEvaluator) evaluator =
        history ? bf_evaluator_new(system, &history, 1, stepper->setup.parameters) : NULL;
    DelayRing *ring = &stepper->rings[delay];

    ring->lag = bf_evaluate_constant(system, system->delays[delay].lag, stepper->setup.parameters) /
                stepper->step;
    if (!(ring->lag >= 0))
        return bf_failure_report(BF_LANE_BAD_TIMING, 0, error);
    if (ring->lag * system->n_delays > MAX_REMEMBERED)
        return bf_fail(error, _("The delay is too many steps long. Take a larger step."));
    ring->length = (gsize)ring->lag + 3;
    ring->values = g_new(double, ring->length);
    for (gsize i = 0; i < ring->length; i++)
        ring->values[i] =
            evaluator ? *bf_evaluator_run(evaluator, -stepper->step * (double)i, stepper->state)
                      : stepper->state[variable];
    return TRUE;
}

BfFixedStepper *bf_fixed_stepper_new(const BfSetup *setup, BfMethod method, double step,
                                     double origin, GError **error)
{
    g_return_val_if_fail(method != BF_METHOD_TRAPEZOID, NULL);

    g_autoptr(BfFixedStepper) stepper = g_new(BfFixedStepper, 1);

    *stepper = (BfFixedStepper){
        *setup, method, step,
        origin, origin, .rates = bf_evaluator_new_rules(setup->system, setup->parameters)};
    memcpy(stepper->state, setup->start, sizeof stepper->state);
    for (guint i = 0; i < setup->system->n_delays; i++)
        if (!fill_ring(stepper, i, error))
            return NULL;
    return g_steal_pointer(&stepper);
}

void bf_fixed_stepper_free(BfFixedStepper *stepper)
{
    for (guint i = 0; i < BF_MAX_DELAYS; i++)
        g_free(stepper->rings[i].values);
    bf_evaluator_free(stepper->rates);
    g_free(stepper);
}

static void remember(BfFixedStepper *stepper)
{
    for (guint i = 0; i < stepper->setup.system->n_delays; i++) {
        DelayRing *ring = &stepper->rings[i];

        ring->newest = (ring->newest + ring->length - 1) % ring->length;
        ring->values[ring->newest] = stepper->state[stepper->setup.system->delays[i].variable];
    }
}

/* A cubic through four stored values, of which XPPAUT takes the second for the first as well. */
double bf_fixed_stepper_delayed(const BfFixedStepper *stepper, guint delay)
{
    const DelayRing *ring = &stepper->rings[delay];
    gsize first = ring->newest + (gsize)ring->lag;
    double s = ring->lag - floor(ring->lag), near = ring->values[first % ring->length];
    double middle = ring->values[(first + 1) % ring->length];
    double far = ring->values[(first + 2) % ring->length];

    return near + s * (s + 1) * ((2 - s) * (middle - near) / 2 + (s - 1) * (far - near) / 6);
}

/* The delayed values hold for the whole step. */
static gboolean take_step(BfFixedStepper *stepper, GError **error)
{
    guint n = stepper->setup.system->n_variables, n_stages = bf_tableaux[stepper->method].n_stages;
    double delayed[BF_MAX_DELAYS], point[BF_MAX_VARIABLES], next[BF_MAX_VARIABLES];
    const double *slope = NULL;

    for (guint i = 0; i < stepper->setup.system->n_delays; i++)
        delayed[i] = bf_fixed_stepper_delayed(stepper, i);
    memcpy(next, stepper->state, sizeof next);
    for (guint stage = 0; stage < n_stages; stage++) {
        double part = stepper->step * bf_tableaux[stepper->method].nodes[stage];
        double time = stepper->clock + part - stepper->origin;

        for (guint i = 0; i < n; i++)
            point[i] = stepper->state[i] + (slope ? part * slope[i] : 0);
        slope = bf_evaluator_run_delayed(stepper->rates, time, point, delayed);
        for (guint i = 0; i < n; i++) {
            next[i] += stepper->step * slope[i] / bf_tableaux[stepper->method].divisors[stage];
            if (!isfinite(next[i]))
                return bf_failure_explain(&stepper->setup, time, point, error);
        }
    }
    memcpy(stepper->state, next, sizeof next);
    stepper->clock += stepper->step;
    return TRUE;
}

static void give_kicks(BfFixedStepper *stepper)
{
    for (; bf_kick_moment(&stepper->setup, stepper->n_kicked, stepper->step) <= stepper->n_taken;
         stepper->n_kicked++)
        stepper->state[stepper->setup.kicks[stepper->n_kicked].variable] =
            stepper->setup.kicks[stepper->n_kicked].value;
}

gboolean bf_fixed_stepper_advance(BfFixedStepper *stepper, double n_steps, GError **error)
{
    give_kicks(stepper);
    while (stepper->n_taken + 1 <= n_steps) {
        /* The start is stored on top of the history's own value at time 0. */
        if (stepper->n_taken == 0)
            remember(stepper);
        if (!take_step(stepper, error))
            return FALSE;
        remember(stepper);
        stepper->n_taken++;
        give_kicks(stepper);
    }
    return TRUE;
}

double bf_fixed_stepper_time(const BfFixedStepper *stepper)
{
    return stepper->clock - stepper->origin;
}

const double *bf_fixed_stepper_state(const BfFixedStepper *stepper)
{
    return stepper->state;
}
