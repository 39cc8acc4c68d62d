#include "engine/solver.h"

#include "engine/evaluator.h"
#include "engine/failure.h"
#include "engine/kernel.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>

#define FIRST_STEP 1e-3
#define STEPS_PER_PERIOD 8

/* An explicit method is held back by stability when its step times the fastest decay is near 5. */
#define STEPS_BETWEEN_CHECKS 256
#define STIFF_PRODUCT 2.0

/* Steps beyond one for each call: the limit on a run's work. */
#define MAX_EXTRA_STEPS 2000000
#define MAX_EXTRA_STIFF_STEPS 50000

struct BfSolver {
    const BfSetup *setup;
    guint n;
    double *state, time, step, longest_step, tolerance;
    BfEvaluator *rates, *jacobian, *time_slopes;
    gsl_odeiv2_system equations;
    gsl_odeiv2_driver *driver;
    gboolean is_stiff;
    guint extra_steps;
    gboolean met_trouble;
    double trouble[BF_MAX_VARIABLES], trouble_time; /* where the rates were last not finite */
};

/* GSL halves the step after any status other than success and GSL_EBADFUNC. */
static int copy_if_finite(const double *values, guint n_values, double *copy)
{
    for (guint i = 0; i < n_values; i++) {
        if (!isfinite(values[i]))
            return GSL_EDOM;
        copy[i] = values[i];
    }
    return GSL_SUCCESS;
}

static int give_rates(double time, const double *state, double *rates, void *data)
{
    BfSolver *solver = data;
    int status = copy_if_finite(bf_evaluator_run(solver->rates, time, state), solver->n, rates);

    if (status != GSL_SUCCESS) {
        solver->met_trouble = TRUE;
        solver->trouble_time = time;
        memcpy(solver->trouble, state, solver->n * sizeof *state);
    }
    return status;
}

static int give_jacobian(double time, const double *state, double *matrix, double *by_time,
                         void *data)
{
    BfSolver *solver = data;
    guint n = solver->n;
    int status = copy_if_finite(bf_evaluator_run(solver->jacobian, time, state), n * n, matrix);

    return status != GSL_SUCCESS
               ? status
               : copy_if_finite(bf_evaluator_run(solver->time_slopes, time, state), n, by_time);
}

static void choose_method(BfSolver *solver, const gsl_odeiv2_step_type *method)
{
    double floors[BF_MAX_VARIABLES];

    for (guint i = 0; i < solver->n; i++)
        floors[i] = MAX(solver->setup->system->rules[i].floor, BF_TINY);
    g_clear_pointer(&solver->driver, gsl_odeiv2_driver_free);
    solver->driver = gsl_odeiv2_driver_alloc_scaled_new(
        &solver->equations, method, FIRST_STEP, solver->tolerance, solver->tolerance, 1, 0, floors);
}

BfSolver *bf_solver_new(const BfSetup *setup, double *state, double tolerance)
{
    BfSolver *solver = g_new0(BfSolver, 1);

    bf_failure_silence_gsl();
    solver->setup = setup;
    solver->n = setup->system->n_variables;
    solver->state = state;
    solver->step = FIRST_STEP;
    solver->longest_step =
        setup->system->period ? bf_setup_time_per_count(setup) / STEPS_PER_PERIOD : G_MAXDOUBLE;
    solver->tolerance = tolerance;
    solver->rates = bf_evaluator_new_rules(setup->system, setup->parameters);
    solver->equations = (gsl_odeiv2_system){give_rates, give_jacobian, solver->n, solver};
    choose_method(solver, gsl_odeiv2_step_rk8pd);
    return solver;
}

void bf_solver_free(BfSolver *solver)
{
    gsl_odeiv2_driver_free(solver->driver);
    bf_evaluator_free(solver->rates);
    g_clear_pointer(&solver->jacobian, bf_evaluator_free);
    g_clear_pointer(&solver->time_slopes, bf_evaluator_free);
    g_free(solver);
}

void bf_solver_resume(BfSolver *solver)
{
    gsl_odeiv2_driver_reset(solver->driver);
}

static void check_stiffness(BfSolver *solver)
{
    const BfSetup *setup = solver->setup;
    const double *matrix;
    double decay = 0;

    if (solver->jacobian == NULL) {
        solver->jacobian = bf_evaluator_new_jacobian(setup->system, BF_OP_VARIABLE, 0, solver->n,
                                                     setup->parameters);
        solver->time_slopes =
            bf_evaluator_new_jacobian(setup->system, BF_OP_TIME, 0, 1, setup->parameters);
    }
    matrix = bf_evaluator_run(solver->jacobian, solver->time, solver->state);
    for (guint i = 0; i < solver->n; i++)
        decay -= matrix[i * solver->n + i];
    if (isfinite(decay) && decay * solver->step > STIFF_PRODUCT) {
        solver->is_stiff = TRUE;
        solver->extra_steps = 0;
        choose_method(solver, gsl_odeiv2_step_bsimp);
    }
}

/* FALSE if the run cannot get past its present state, which is then left as it was. */
static gboolean take_step(BfSolver *solver, double stop)
{
    gsl_odeiv2_driver *driver = solver->driver;
    double next[BF_MAX_VARIABLES], time = solver->time;

    solver->met_trouble = FALSE;
    solver->step = MIN(solver->step, solver->longest_step);
    memcpy(next, solver->state, solver->n * sizeof *next);
    if (gsl_odeiv2_evolve_apply(driver->e, driver->c, driver->s, &solver->equations, &time, stop,
                                &solver->step, next) != GSL_SUCCESS ||
        copy_if_finite(next, solver->n, next) != GSL_SUCCESS ||
        (time < stop && solver->step < BF_SHORTEST_STEP * MAX(time, BF_EARLIEST_TIME)))
        return FALSE;
    solver->time = time;
    for (guint i = 0; i < solver->n; i++) {
        solver->state[i] = fabs(next[i]) < BF_TINY ? 0 : next[i];
        if (solver->state[i] != next[i])
            bf_solver_resume(solver);
    }
    return TRUE;
}

gboolean bf_solver_advance(BfSolver *solver, double time, GCancellable *cancellable, GError **error)
{
    if (!(solver->longest_step > 0 && isfinite(solver->longest_step)))
        return bf_failure_report(BF_LANE_BAD_TIMING, 0, error);
    while (solver->time < time) {
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
        if (!take_step(solver, time))
            return solver->met_trouble
                       ? bf_failure_explain(solver->setup, solver->trouble_time, solver->trouble,
                                            error)
                       : bf_failure_explain(solver->setup, solver->time, solver->state, error);
        if (solver->time >= time)
            break;
        if (++solver->extra_steps > (solver->is_stiff ? MAX_EXTRA_STIFF_STEPS : MAX_EXTRA_STEPS))
            return bf_failure_report(BF_LANE_TOO_STIFF, solver->time, error);
        if (!solver->is_stiff && solver->extra_steps % STEPS_BETWEEN_CHECKS == 0)
            check_stiffness(solver);
    }
    return TRUE;
}
