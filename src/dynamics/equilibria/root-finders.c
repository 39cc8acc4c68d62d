/* Damped Newton iteration on lanes, and GSL's methods of Powell (1970) and Brent (1973). */
#include "dynamics/equilibria/root-finders.h"

#include "dynamics/equilibria/matrix.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_multiroots.h>
#include <gsl/gsl_roots.h>
#include <math.h>

/* Multiple roots are approached only linearly, so steps that shrink do not count as setbacks. */
#define MAX_ITERATIONS 120
#define MAX_SEASONAL_ITERATIONS 24 /* each is an integration */
#define MAX_SETBACKS 10
#define SHRINKING 0.95       /* a step shrinks if it is below this part of the last */
#define LARGEST_STALL 1e-3   /* steps that stop shrinking below this have reached the noise */
#define FORECAST_MARGIN 1e-3 /* of the tolerance, for stopping on the predicted next step */
#define LEAST_PIVOT 1e-13    /* smaller ones are rounding, as along a line of roots */
#define LONGEST_STEP 10      /* times the state or its range */
#define FURTHEST 1e15        /* times the range */
#define LANDING 1e-3         /* of the range: a step that ends no further below zero lands on it */
#define DOGLEG_ITERATIONS 30
#define DOGLEG_TOLERANCE 1e-6 /* Newton's method finishes its work */
#define BRACKET_ITERATIONS 200

typedef enum { GOING, CONVERGED, FAILED } NewtonStatus;

typedef struct {
    double *state;    /* NULL while the lane is idle */
    double *previous; /* where the last step began */
    double last_size;
    guint n_iterations, n_setbacks;
} NewtonLane;

typedef struct {
    BfResidual *residual;
    double *matrix, *step, *units;
    double tolerance, stall;
} NewtonSolver;

/* Returns the step's relative size. */
static double find_step(const NewtonSolver *newton, const double *state)
{
    const BfResidual *residual = newton->residual;
    guint n = residual->n;
    double size = 0, *matrix = newton->matrix, *step = newton->step;

    bf_residual_linearise(residual, state, n, matrix, step);
    if (n == 1) {
        step[0] = step[0] != 0 ? step[0] / matrix[0] : 0;
        return fabs(step[0]) / bf_residual_unit(residual, 0, state[0]);
    }
    for (guint j = 0; j < n; j++) {
        newton->units[j] = bf_residual_unit(residual, j, state[j]);
        for (guint i = 0; i < n; i++)
            matrix[i * n + j] *= newton->units[j];
    }
    if (!bf_matrix_equilibrate(n, matrix, step))
        return NAN;
    bf_matrix_solve(n, matrix, step, LEAST_PIVOT);
    for (guint i = 0; i < n; i++) {
        size = MAX(size, fabs(step[i]));
        step[i] *= newton->units[i];
    }
    return size;
}

/* FALSE if the step had to be held back from zero. */
static gboolean take_step(const NewtonSolver *newton, NewtonLane *run)
{
    const BfResidual *residual = newton->residual;
    double *state = run->state, damping = 1;
    gboolean is_free = TRUE;

    for (guint i = 0; i < residual->n; i++) {
        double longest = LONGEST_STEP * MAX(fabs(state[i]), residual->scale[i]);

        if (damping * fabs(newton->step[i]) > longest)
            damping = longest / fabs(newton->step[i]);
    }
    for (guint i = 0; i < residual->n; i++) {
        double next = state[i] + damping * newton->step[i];

        run->previous[i] = state[i];
        if (residual->never_negative[i] && next < 0) {
            gboolean may_land = !residual->is_population[i] && -next < LANDING * residual->scale[i];

            next = may_land ? 0 : state[i] / 10;
            is_free = FALSE;
        }
        state[i] = next;
    }
    return is_free;
}

static NewtonStatus step_back(const NewtonSolver *newton, NewtonLane *run)
{
    if (run->n_iterations == 1 || ++run->n_setbacks > MAX_SETBACKS)
        return FAILED;
    for (guint i = 0; i < newton->residual->n; i++)
        run->state[i] = (run->state[i] + run->previous[i]) / 2;
    return GOING;
}

static gboolean has_escaped(const BfResidual *residual, const double *state)
{
    for (guint i = 0; i < residual->n; i++)
        if (!(fabs(state[i]) < FURTHEST * residual->scale[i]))
            return TRUE;
    return FALSE;
}

static NewtonStatus iterate(const NewtonSolver *newton, NewtonLane *run, guint lane)
{
    BfResidual *residual = newton->residual;
    double size, last_size = run->last_size;
    gboolean has_shrunk;

    if (++run->n_iterations > (residual->is_seasonal ? MAX_SEASONAL_ITERATIONS : MAX_ITERATIONS))
        return FAILED;
    if (!bf_residual_read(residual, lane, run->state))
        return step_back(newton, run);
    if (bf_residual_is_zero(residual))
        return CONVERGED;
    size = find_step(newton, run->state);
    if (!isfinite(size))
        return step_back(newton, run);
    has_shrunk = size < SHRINKING * last_size;
    if (!has_shrunk && last_size < newton->stall) {
        bf_vector_copy(residual->n, run->state, run->previous);
        return CONVERGED;
    }
    run->last_size = size;
    run->n_setbacks += !take_step(newton, run) || !has_shrunk;
    if (size < newton->tolerance ||
        size * size < newton->tolerance * MIN(last_size, 1) * FORECAST_MARGIN)
        return CONVERGED;
    return run->n_setbacks > 2 * MAX_SETBACKS || has_escaped(residual, run->state) ? FAILED : GOING;
}

/* Returns the number of runs that ended. */
static guint iterate_lanes(const NewtonSolver *newton, NewtonLane *runs)
{
    guint n_ended = 0;

    for (guint lane = 0; lane < newton->residual->n_lanes; lane++) {
        NewtonLane *run = &runs[lane];
        NewtonStatus status = run->state ? iterate(newton, run, lane) : GOING;

        if (status == GOING)
            continue;
        if (status == FAILED)
            run->state[0] = NAN;
        run->state = NULL;
        n_ended++;
    }
    return n_ended;
}

void bf_solve_newton(BfResidual *residual, guint period, double *starts, guint n_starts)
{
    guint n = residual->n, n_begun = 0, n_ended = 0;
    g_autofree double *memory = g_new(double, (n + 2 + residual->n_lanes) * n);
    g_autofree NewtonLane *runs = g_new0(NewtonLane, residual->n_lanes);
    double *previous = memory + (n + 2) * n;
    NewtonSolver newton = {residual, memory + 2 * n, memory, memory + n};

    newton.tolerance = bf_residual_tolerance(residual);
    newton.stall = MIN(10 * sqrt(residual->noise), LARGEST_STALL);
    while (n_ended < n_starts && !g_cancellable_is_cancelled(residual->cancellable)) {
        for (guint lane = 0; lane < residual->n_lanes; lane++) {
            if (runs[lane].state == NULL && n_begun < n_starts)
                runs[lane] = (NewtonLane){starts + n * n_begun++, previous + n * lane, INFINITY};
            if (runs[lane].state != NULL)
                bf_residual_put(residual, lane, runs[lane].state);
            else
                residual->rows[0][lane] = NAN; /* so that it costs a flow no steps */
        }
        bf_residual_run(residual, period);
        n_ended += iterate_lanes(&newton, runs);
    }
}

typedef struct {
    BfResidual *residual;
    guint period;
} DoglegProblem;

static int dogleg_both(const gsl_vector *x, void *data, gsl_vector *value, gsl_matrix *slopes)
{
    const DoglegProblem *dogleg = data;
    BfResidual *residual = dogleg->residual;

    if (!bf_residual_evaluate(residual, x->data, dogleg->period, NULL))
        return GSL_EBADFUNC;
    for (guint i = 0; i < residual->n; i++) {
        if (value != NULL)
            gsl_vector_set(value, i, residual->value[i] / residual->scale[i]);
        for (guint j = 0; slopes != NULL && j < residual->n; j++)
            gsl_matrix_set(slopes, i, j, bf_residual_slope(residual, i, j) / residual->scale[i]);
    }
    return GSL_SUCCESS;
}

static int dogleg_value(const gsl_vector *x, void *data, gsl_vector *value)
{
    return dogleg_both(x, data, value, NULL);
}

static int dogleg_slopes(const gsl_vector *x, void *data, gsl_matrix *slopes)
{
    return dogleg_both(x, data, NULL, slopes);
}

gboolean bf_solve_dogleg(BfResidual *residual, guint period, double *state)
{
    guint n = residual->n;
    gsl_multiroot_function_fdf function = {dogleg_value, dogleg_slopes, dogleg_both, n,
                                           &(DoglegProblem){residual, period}};
    gsl_vector_view start = gsl_vector_view_array(state, n);
    gsl_multiroot_fdfsolver *solver;

    if (!bf_residual_evaluate(residual, state, period, NULL))
        return FALSE;
    solver = gsl_multiroot_fdfsolver_alloc(gsl_multiroot_fdfsolver_hybridsj, n);
    gsl_multiroot_fdfsolver_set(solver, &function, &start.vector);
    for (guint i = 0; i < DOGLEG_ITERATIONS; i++)
        if (gsl_multiroot_fdfsolver_iterate(solver) != GSL_SUCCESS ||
            gsl_multiroot_test_delta(solver->dx, solver->x, 0, DOGLEG_TOLERANCE) == GSL_SUCCESS)
            break;
    gsl_vector_memcpy(&start.vector, solver->x);
    gsl_multiroot_fdfsolver_free(solver);
    return bf_vector_is_finite(n, state) && bf_residual_admits(residual, state, 1);
}

double bf_solve_bracket(double (*function)(double x, void *data), void *data, double from,
                        double to, double tolerance)
{
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_function wrapped = {function, data};
    int status = gsl_root_fsolver_set(solver, &wrapped, MIN(from, to), MAX(from, to));
    double root;

    for (guint i = 0; status == GSL_SUCCESS && i < BRACKET_ITERATIONS; i++) {
        status = gsl_root_fsolver_iterate(solver);
        if (solver->x_upper - solver->x_lower <= tolerance + 2 * DBL_EPSILON * fabs(solver->root))
            break;
    }
    root = status == GSL_SUCCESS ? solver->root : NAN;
    gsl_root_fsolver_free(solver);
    return root;
}
