#include "engine/stepper.h"

#include "engine/failure.h"
#include "engine/gsl-solver.h"
#include "engine/kicks.h"

#define TOLERANCE 1e-10 /* relative, in each step */
/* Steps of the eighth order are long enough to bend well. */
#define SAMPLES_PER_STEP 5
#define STEPS_BETWEEN_CHECKS 1024

struct BfStepper {
    BfSetup setup;
    double state[BF_MAX_VARIABLES];
    BfSolver *solver; /* for a flow */
    BfLanes *lane;    /* for a map or a delay equation */
    guint64 steps;
    gsize n_kicked;
    double kick_step;
};

BfStepper *bf_stepper_new(const BfSetup *setup)
{
    BfStepper *stepper = g_new0(BfStepper, 1);

    stepper->setup = *setup;
    stepper->kick_step = bf_kick_step(setup);
    memcpy(stepper->state, setup->start, sizeof stepper->state);
    if (setup->system->kind == BF_KIND_FLOW)
        stepper->solver = bf_solver_new(&stepper->setup, stepper->state, TOLERANCE);
    else
        stepper->lane = bf_lanes_new_single(setup, TOLERANCE);
    return stepper;
}

void bf_stepper_free(BfStepper *stepper)
{
    g_clear_pointer(&stepper->solver, bf_solver_free);
    g_clear_pointer(&stepper->lane, bf_lanes_free);
    g_free(stepper);
}

static gboolean read_lane(BfStepper *stepper, double time, GError **error)
{
    BfLaneStatus status = bf_lanes_status(stepper->lane, 0);

    if (status == BF_LANE_NOT_FINITE)
        return bf_failure_explain(&stepper->setup, time, stepper->state, error);
    if (status != BF_LANE_RUNNING)
        return bf_failure_report(status, time, error);
    for (guint i = 0; i < stepper->setup.system->n_variables; i++)
        stepper->state[i] = *bf_lanes_variable(stepper->lane, i);
    return TRUE;
}

static gboolean run_to(BfStepper *stepper, double time, GCancellable *cancellable, GError **error)
{
    if (stepper->solver != NULL)
        return bf_solver_advance(stepper->solver, time, cancellable, error);
    if (stepper->setup.system->kind == BF_KIND_DELAY) {
        bf_lanes_advance_to_time(stepper->lane, time, cancellable);
        return !g_cancellable_set_error_if_cancelled(cancellable, error) &&
               read_lane(stepper, bf_lanes_time(stepper->lane, 0), error);
    }
    for (; stepper->steps + 1 <= time; stepper->steps++) {
        if (stepper->steps % STEPS_BETWEEN_CHECKS == 0 &&
            g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
        bf_lanes_advance_to(stepper->lane, stepper->steps + 1, NULL);
        if (!read_lane(stepper, stepper->steps, error))
            return FALSE;
    }
    return TRUE;
}

double bf_stepper_next_kick(const BfStepper *stepper)
{
    return bf_kick_moment(&stepper->setup, stepper->n_kicked, stepper->kick_step);
}

static void give_kick(BfStepper *stepper)
{
    BfKick kick = stepper->setup.kicks[stepper->n_kicked++];

    g_return_if_fail(kick.variable < stepper->setup.system->n_variables);
    stepper->state[kick.variable] = kick.value;
    if (stepper->solver != NULL) {
        bf_solver_resume(stepper->solver);
    } else {
        *bf_lanes_variable(stepper->lane, kick.variable) = kick.value;
        bf_lanes_resume(stepper->lane);
    }
}

gboolean bf_stepper_reach_kick(BfStepper *stepper, GCancellable *cancellable, GError **error)
{
    return run_to(stepper, bf_stepper_next_kick(stepper), cancellable, error);
}

gboolean bf_stepper_advance(BfStepper *stepper, double time, GCancellable *cancellable,
                            GError **error)
{
    while (bf_kick_is_due(bf_stepper_next_kick(stepper), time)) {
        if (!run_to(stepper, MIN(bf_stepper_next_kick(stepper), time), cancellable, error))
            return FALSE;
        give_kick(stepper);
    }
    return run_to(stepper, time, cancellable, error);
}

const double *bf_stepper_state(const BfStepper *stepper)
{
    return stepper->state;
}

double bf_stepper_delayed(const BfStepper *stepper, guint delay)
{
    g_return_val_if_fail(delay < stepper->setup.system->n_delays, 0);
    return *bf_lanes_delayed(stepper->lane, delay);
}

double bf_stepper_smooth_time(const BfStepper *stepper)
{
    return stepper->solver ? bf_solver_step(stepper->solver) / SAMPLES_PER_STEP
                           : bf_lanes_next_step(stepper->lane, 0);
}
