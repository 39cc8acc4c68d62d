/* The methods of Prince and Dormand (1981), and of Bader and Deuflhard (1983) for stiff flows. */
#include "engine/gsl-solver.h"

#include "engine/evaluator.h"
#include "engine/failure.h"
#include "engine/kernel.h"
#include "engine/switches.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>

/* An explicit method is held back by stability when its step times the fastest decay is near 5. */
#define STIFF_PRODUCT 2.0
#define STEPS_BETWEEN_CHECKS 256 /* for stiffness, each of which costs a Jacobian */

/* The limit on a run's work. A stiff step costs far more, and each row asked for earns a few. */
#define MAX_STEPS 2000000
#define MAX_STIFF_STEPS 50000
#define STEPS_PER_CALL 10
/* More steps in a row than this that only cross a switch are chattering on it. */
#define MOST_NEGLIGIBLE 1000
/* An output between two steps may take so many of its own. */
#define MOST_OUTPUT_STEPS 200
#define OUTPUT_SLACK 10 /* tolerances, lest each output near the end of a step take two */
/* Steps of a high order are long enough to bend well. */
#define SAMPLES_PER_STEP 5
#define SAMPLES_PER_STIFF_STEP 20

typedef struct {
    double time, state[BF_MAX_VARIABLES];
} TimedState;

struct BfSolver {
    const BfSetup *setup;
    guint n;
    double *state, time, step, longest_step, tolerance;
    BfSwitches switches;
    BfLimits limits;
    BfEvaluator *rates, *jacobian, *time_slopes;
    gsl_odeiv2_system equations;
    gsl_odeiv2_driver *driver;
    gboolean is_stiff;
    guint64 n_steps, n_calls;
    TimedState behind, ahead; /* the ends of the last step */
    guint n_negligible;       /* steps in a row */
    gboolean has_run_out;     /* at the end of the last step */
    gboolean met_failure;
    TimedState failure; /* where the rates were last not finite */
};

/* Most of the struct is unused, and copying all of it takes as long as a step. */
static void copy_state(const BfSolver *solver, TimedState *to, const TimedState *from)
{
    memcpy(to, from, offsetof(TimedState, state) + solver->n * sizeof(double));
}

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
        solver->met_failure = TRUE;
        solver->failure.time = time;
        memcpy(solver->failure.state, state, solver->n * sizeof *state);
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
        floors[i] = MAX(bf_setup_floor(solver->setup, i), BF_TINY);
    g_clear_pointer(&solver->driver, gsl_odeiv2_driver_free);
    solver->driver =
        gsl_odeiv2_driver_alloc_scaled_new(&solver->equations, method, BF_FIRST_STEP,
                                           solver->tolerance, solver->tolerance, 1, 0, floors);
}

BfSolver *bf_solver_new(const BfSetup *setup, double *state, double tolerance)
{
    BfSolver *solver = g_new0(BfSolver, 1);

    bf_failure_silence_gsl();
    solver->setup = setup;
    solver->n = setup->system->n_variables;
    solver->state = state;
    solver->longest_step =
        setup->system->period ? bf_setup_time_per_count(setup) / BF_STEPS_PER_PERIOD : G_MAXDOUBLE;
    solver->tolerance = tolerance;
    solver->switches = bf_switches_find(setup->system);
    solver->rates = bf_evaluator_new_rules(solver->switches.system, setup->parameters);
    solver->limits = bf_limits_compile(&solver->switches, setup->parameters);
    solver->equations = (gsl_odeiv2_system){give_rates, give_jacobian, solver->n, solver};
    choose_method(solver, gsl_odeiv2_step_rk8pd);
    bf_solver_resume(solver);
    return solver;
}

void bf_solver_free(BfSolver *solver)
{
    gsl_odeiv2_driver_free(solver->driver);
    bf_switches_clear(&solver->switches);
    bf_evaluator_free(solver->rates);
    bf_limits_clear(&solver->limits);
    g_clear_pointer(&solver->jacobian, bf_evaluator_free);
    g_clear_pointer(&solver->time_slopes, bf_evaluator_free);
    g_free(solver);
}

void bf_solver_resume(BfSolver *solver)
{
    solver->ahead.time = solver->time;
    memcpy(solver->ahead.state, solver->state, solver->n * sizeof(double));
    solver->behind = solver->ahead;
    solver->step = BF_FIRST_STEP;
    solver->has_run_out = FALSE;
    gsl_odeiv2_driver_reset(solver->driver);
}

static void check_stiffness(BfSolver *solver)
{
    const BfSetup *setup = solver->setup;
    const double *matrix;
    double decay = 0;

    if (solver->jacobian == NULL) {
        solver->jacobian = bf_evaluator_new_jacobian(solver->switches.system, BF_OP_VARIABLE, 0,
                                                     solver->n, setup->parameters);
        solver->time_slopes =
            bf_evaluator_new_jacobian(solver->switches.system, BF_OP_TIME, 0, 1, setup->parameters);
    }
    matrix = bf_evaluator_run(solver->jacobian, solver->ahead.time, solver->ahead.state);
    for (guint i = 0; i < solver->n; i++)
        decay -= matrix[i * solver->n + i];
    if (isfinite(decay) && decay * solver->step > STIFF_PRODUCT) {
        solver->is_stiff = TRUE;
        solver->n_steps = 0;
        choose_method(solver, gsl_odeiv2_step_bsimp);
    }
}

static void flush_tiny(double *state, guint n)
{
    for (guint i = 0; i < n; i++)
        if (fabs(state[i]) < BF_TINY)
            state[i] = 0;
}

/* By Euler's method, whose error over so short a step is below rounding. */
static gboolean cross_switch(BfSolver *solver, double step, TimedState *next)
{
    double rates[BF_MAX_VARIABLES];

    if (give_rates(next->time, next->state, rates, solver) != GSL_SUCCESS)
        return FALSE;
    for (guint i = 0; i < solver->n; i++)
        next->state[i] += step * rates[i];
    next->time += step;
    gsl_odeiv2_driver_reset(solver->driver);
    return ++solver->n_negligible < MOST_NEGLIGIBLE;
}

static gboolean try_step(BfSolver *solver, TimedState *next)
{
    gsl_odeiv2_driver *driver = solver->driver;
    double proposal = MIN(solver->step, solver->longest_step), began = next->time;
    double limit = MAX(bf_limits_apply(&solver->limits, INFINITY, next->time, next->state),
                       BF_LEAST_LIMIT * (began + proposal));

    if (limit < proposal && limit <= BF_NEGLIGIBLE_STEP * (began + proposal))
        return cross_switch(solver, limit, next);
    solver->n_negligible = 0;
    solver->step = MIN(proposal, limit);
    if (gsl_odeiv2_evolve_apply(driver->e, driver->c, driver->s, &solver->equations, &next->time,
                                G_MAXDOUBLE, &solver->step, next->state) != GSL_SUCCESS)
        return FALSE;
    /* A step that was cut short says nothing against the longer one. */
    if (limit < proposal && next->time == began + limit)
        solver->step = MAX(solver->step, proposal);
    return solver->step >= BF_SHORTEST_STEP * MAX(next->time, BF_EARLIEST_TIME);
}

/* FALSE if the run cannot get past its present state. */
static gboolean take_step(BfSolver *solver)
{
    TimedState next;

    copy_state(solver, &next, &solver->ahead);
    solver->met_failure = FALSE;
    if (!try_step(solver, &next) ||
        copy_if_finite(next.state, solver->n, next.state) != GSL_SUCCESS)
        return FALSE;
    copy_state(solver, &solver->behind, &solver->ahead);
    copy_state(solver, &solver->ahead, &next);
    flush_tiny(solver->ahead.state, solver->n);
    for (guint i = 0; i < solver->n; i++) {
        if (solver->setup->system->rules[i].can_run_out && next.state[i] <= 0 &&
            solver->behind.state[i] > 0) {
            solver->ahead.state[i] = 0;
            solver->has_run_out = TRUE;
        }
    }
    if (memcmp(next.state, solver->ahead.state, solver->n * sizeof(double)) != 0)
        gsl_odeiv2_driver_reset(solver->driver);
    return TRUE;
}

static gboolean is_within_tolerance(const BfSolver *solver, const double *state,
                                    const double *errors)
{
    for (guint i = 0; i < solver->n; i++) {
        double size = MAX(fabs(state[i]), fabs(solver->behind.state[i])) +
                      MAX(bf_setup_floor(solver->setup, i), BF_TINY);

        if (!(fabs(errors[i]) <= OUTPUT_SLACK * solver->tolerance * size))
            return FALSE;
    }
    return TRUE;
}

/* From the start of the last step, usually in one shorter step. Each has its error checked. */
static gboolean reach(BfSolver *solver, double time, TimedState *output)
{
    double step = time - output->time, errors[BF_MAX_VARIABLES];

    for (guint n = 0; output->time < time && n < MOST_OUTPUT_STEPS; n++) {
        gboolean is_last = step >= time - output->time;
        TimedState next;

        copy_state(solver, &next, output);
        step = is_last ? time - output->time : step;
        next.time = is_last ? time : output->time + step;
        if (gsl_odeiv2_step_apply(solver->driver->s, output->time, step, next.state, errors, NULL,
                                  NULL, &solver->equations) == GSL_SUCCESS &&
            is_within_tolerance(solver, next.state, errors)) {
            copy_state(solver, output, &next);
            step *= 2;
        } else {
            step /= 4;
        }
    }
    return output->time >= time;
}

static gboolean step_to_output(BfSolver *solver, double time)
{
    TimedState output;
    double changes[BF_MAX_VARIABLES];

    copy_state(solver, &output, &solver->behind);
    if (solver->n_negligible > 0 || !reach(solver, time, &output)) {
        /* The step crossed a switch, or the run rests on the edge of the formula's domain. */
        for (guint i = 0; i < solver->n; i++)
            changes[i] = solver->ahead.state[i] - output.state[i];
        if (solver->n_negligible == 0 && !is_within_tolerance(solver, output.state, changes))
            return FALSE;
    }
    flush_tiny(output.state, solver->n);
    solver->time = time;
    return copy_if_finite(output.state, solver->n, solver->state) == GSL_SUCCESS;
}

static gboolean explain(const BfSolver *solver, GError **error)
{
    const TimedState *moment = solver->met_failure ? &solver->failure : &solver->ahead;
    return bf_failure_explain(solver->setup, moment->time, moment->state, error);
}

gboolean bf_solver_advance(BfSolver *solver, double time, GCancellable *cancellable, GError **error)
{
    if (!(solver->longest_step > 0 && isfinite(solver->longest_step)))
        return bf_failure_report(BF_LANE_BAD_TIMING, 0, error);
    solver->n_calls++;
    while (solver->ahead.time < time) {
        guint64 allowed = solver->is_stiff ? MAX_STIFF_STEPS : MAX_STEPS;

        if (solver->has_run_out) {
            solver->time = solver->ahead.time;
            memcpy(solver->state, solver->ahead.state, solver->n * sizeof(double));
            return TRUE;
        }
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
        if (++solver->n_steps > allowed + solver->n_calls * STEPS_PER_CALL)
            return bf_failure_report(BF_LANE_TOO_STIFF, solver->ahead.time, error);
        if (!solver->is_stiff && solver->n_steps % STEPS_BETWEEN_CHECKS == 0)
            check_stiffness(solver);
        if (!take_step(solver))
            return explain(solver, error);
    }
    return step_to_output(solver, time) || explain(solver, error);
}

double bf_solver_time(const BfSolver *solver)
{
    return solver->time;
}

double bf_solver_smooth_time(const BfSolver *solver)
{
    double last = solver->ahead.time - solver->behind.time;
    double step = last > 0 && solver->n_negligible == 0 ? last : solver->step;

    return bf_limits_apply(&solver->limits,
                           step / (solver->is_stiff ? SAMPLES_PER_STIFF_STEP : SAMPLES_PER_STEP),
                           solver->time, solver->state);
}
