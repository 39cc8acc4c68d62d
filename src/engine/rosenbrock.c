/* Stiff lanes of a flow, one at a time: the linearly implicit 4(3) pair RODAS (Hairer and Wanner
 * 1996, sections IV.2 and IV.7). A step leaves the same rows as an explicit one. */
#include "engine/evaluator.h"
#include "engine/lanes-private.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

#define N_STAGES 6
#define GAMMA 0.25
/* Steps times the fastest decay. Stability holds an explicit step near 3.3. */
#define HELD_BY_STABILITY 1.5
#define EXPLICIT_AGAIN 1.0
#define LEAST_GAIN 20 /* in the length of a step, for which the dearer method is taken */

static const double NODES[N_STAGES] = {0, 0.386, 0.21, 0.63, 1, 1};
static const double BY_TIME[N_STAGES] = {0.25, -0.1043, 0.1035, -0.0362};
/* Of the earlier increments, in a stage's point and on its right-hand side. */
static const double IN_POINT[N_STAGES][N_STAGES] = {
    {0},
    {1.544},
    {0.9466785280815826, 0.2557011698983284},
    {3.314825187068521, 2.896124015972201, 0.9986419139977817},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1},
};
static const double IN_RATES[N_STAGES][N_STAGES] = {
    {0},
    {-5.6688},
    {-2.430093356833875, -0.2063599157091915},
    {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
    {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
    {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136,
     -6.058818238834054},
};
/* The two bends of the step's cubic. Its slope at the end is the rise less both. */
static const double BENDS[2][N_STAGES] = {
    {10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823,
     1.025137723295662},
    {-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386,
     -6.594389125716872},
};

struct BfRosenbrock {
    guint n;
    BfEvaluator *rates, *jacobian, *time_slopes;
    gsl_matrix *matrix;
    gsl_permutation *order;
    double start[BF_MOST_STIFF_VARIABLES], end[BF_MOST_STIFF_VARIABLES];
    double sizes[BF_MOST_STIFF_VARIABLES];
    double increments[N_STAGES][BF_MOST_STIFF_VARIABLES];
    double decay; /* the fastest, judged by the Jacobian's diagonal */
};

void bf_rosenbrock_free(BfRosenbrock *method)
{
    bf_evaluator_free(method->rates);
    bf_evaluator_free(method->jacobian);
    bf_evaluator_free(method->time_slopes);
    gsl_matrix_free(method->matrix);
    gsl_permutation_free(method->order);
    g_free(method);
}

static BfRosenbrock *new_method(const BfSystem *system, const double *parameters)
{
    BfRosenbrock *method = g_new(BfRosenbrock, 1);
    guint n = method->n = system->n_variables;

    method->rates = bf_evaluator_new_rules(system, parameters);
    method->jacobian = bf_evaluator_new_jacobian(system, BF_OP_VARIABLE, 0, n, parameters);
    method->time_slopes = bf_evaluator_new_jacobian(system, BF_OP_TIME, 0, 1, parameters);
    method->matrix = gsl_matrix_alloc(n, n);
    method->order = gsl_permutation_alloc(n);
    return method;
}

static BfRosenbrock *load_lane(BfLanes *lanes, guint lane)
{
    double parameters[BF_MAX_PARAMETERS];
    BfRosenbrock *method;

    for (guint i = 0; i < lanes->system->n_parameters; i++)
        parameters[i] = bf_lanes_parameter(lanes, i)[lane];
    if (lanes->rosenbrock == NULL)
        lanes->rosenbrock = new_method(lanes->integrated, parameters);
    method = lanes->rosenbrock;
    bf_evaluator_set_parameters(method->rates, parameters);
    bf_evaluator_set_parameters(method->jacobian, parameters);
    bf_evaluator_set_parameters(method->time_slopes, parameters);
    for (guint i = 0; i < method->n; i++)
        method->start[i] = bf_lanes_variable(lanes, i)[lane];
    return method;
}

/* In units of each variable's size, so that a population at or near zero keeps its digits. FALSE
 * if the matrix is singular. */
static gboolean factorise(BfRosenbrock *method, const double *floors, double time, double step)
{
    const double *rates = bf_evaluator_run(method->rates, time, method->start);
    const double *jacobian = bf_evaluator_run(method->jacobian, time, method->start);
    guint n = method->n;
    int sign;

    method->decay = 0;
    for (guint i = 0; i < n; i++) {
        double size = MAX(fabs(method->start[i]), floors[i]);

        method->sizes[i] = MAX(size > 0 ? size : fabs(step * rates[i]), BF_TINY);
        method->decay = MAX(method->decay, -jacobian[i * n + i]);
    }
    for (guint i = 0; i < n; i++)
        for (guint j = 0; j < n; j++)
            method->matrix->data[i * n + j] =
                (i == j) / GAMMA - step * jacobian[i * n + j] * method->sizes[j] / method->sizes[i];
    gsl_linalg_LU_decomp(method->matrix, method->order, &sign);
    for (guint i = 0; i < n; i++)
        if (!isnormal(method->matrix->data[i * n + i]))
            return FALSE;
    return TRUE;
}

static double combine(const BfRosenbrock *method, const double *weights, guint n, guint variable)
{
    double sum = 0;

    for (guint s = 0; s < n; s++)
        sum += weights[s] * method->increments[s][variable];
    return sum;
}

static void take_stage(BfRosenbrock *method, guint s, double time, double step,
                       const double *time_slopes)
{
    double *increment = method->increments[s];
    gsl_vector_view vector = gsl_vector_view_array(increment, method->n);
    const double *rates;

    for (guint i = 0; i < method->n; i++)
        method->end[i] = method->start[i] + combine(method, IN_POINT[s], s, i);
    rates = bf_evaluator_run(method->rates, time + NODES[s] * step, method->end);
    for (guint i = 0; i < method->n; i++)
        increment[i] = (step * (rates[i] + step * BY_TIME[s] * time_slopes[i]) +
                        combine(method, IN_RATES[s], s, i)) /
                       method->sizes[i];
    gsl_linalg_LU_svx(method->matrix, method->order, &vector.vector);
    for (guint i = 0; i < method->n; i++)
        increment[i] *= method->sizes[i];
}

/* Sets `end`, and returns the error as a fraction of what is allowed. */
static double try_step(BfRosenbrock *method, const BfStepRows *rows, guint lane, double step)
{
    double time = rows->time[lane];
    const double *time_slopes = bf_evaluator_run(method->time_slopes, time, method->start);
    const double *errors = method->increments[N_STAGES - 1];
    double worst = 0;

    if (!factorise(method, rows->floors, time, step))
        return INFINITY;
    for (guint s = 0; s < N_STAGES; s++)
        take_stage(method, s, time, step, time_slopes);
    for (guint i = 0; i < method->n; i++) {
        double end = method->end[i] += errors[i];
        double size = MAX(MAX(fabs(method->start[i]), fabs(end)), MAX(rows->floors[i], BF_TINY));

        if (!isfinite(end))
            return INFINITY;
        /* An amount that noise takes below zero can run away from there. */
        if (method->start[i] >= 0 && end < 0 && -end <= rows->tolerance[lane] * rows->floors[i])
            method->end[i] = 0;
        worst = MAX(worst, fabs(errors[i]) / (rows->tolerance[lane] * size));
    }
    return worst;
}

void bf_rosenbrock_step(BfLanes *lanes, guint lane)
{
    const BfStepRows *rows = &lanes->rows;
    BfRosenbrock *method = load_lane(lanes, lane);
    double step = rows->step[lane], error = try_step(method, rows, lane, step);

    rows->stiff_error[lane] = error;
    lanes->decay[lane] = method->decay;
    for (guint i = 0; isfinite(error) && i < method->n; i++) {
        gsize at = i * rows->stride + lane;

        /* The rates there would multiply the end's error by the fastest decay. */
        rows->slopes[BF_STAGES - 1][at] =
            (method->end[i] - method->start[i] - combine(method, BENDS[0], N_STAGES, i) -
             combine(method, BENDS[1], N_STAGES, i)) /
            step;
        rows->point[at] = method->end[i];
    }
}

/* The last two stages of an explicit step are at one time, so their slopes differ by the fastest
 * decay times their points' distance. */
static gboolean is_held_by_stability(const BfStepRows *rows, guint lane)
{
    static const double apart[] = {35. / 384 - 9017. / 3168,     355. / 33,
                                   500. / 1113 - 46732. / 5247,  125. / 192 - 49. / 176,
                                   5103. / 18656 - 2187. / 6784, 11. / 84};
    double slopes = 0, points = 0;

    for (guint i = 0; i < rows->n_variables; i++) {
        gsize at = i * rows->stride + lane;
        double size = MAX(fabs(rows->state[at]), MAX(rows->floors[i], BF_TINY)), distance = 0;

        for (guint s = 0; s < G_N_ELEMENTS(apart); s++)
            distance += apart[s] * rows->slopes[s][at];
        points += fabs(distance) / size;
        slopes += fabs(rows->slopes[BF_STAGES - 1][at] - rows->slopes[BF_STAGES - 2][at]) / size;
    }
    return slopes > HELD_BY_STABILITY * points;
}

void bf_rosenbrock_try_taking_over(BfLanes *lanes, guint lane)
{
    const BfStepRows *rows = &lanes->rows;
    double step = LEAST_GAIN * rows->step[lane];

    if (step <= rows->longest[lane] && is_held_by_stability(rows, lane) &&
        try_step(load_lane(lanes, lane), rows, lane, step) <= 1) {
        rows->is_stiff[lane] = lanes->may_be_stiff = TRUE;
        rows->proposal[lane] = step;
    }
}

void bf_rosenbrock_try_handing_back(BfLanes *lanes, guint lane)
{
    const BfStepRows *rows = &lanes->rows;
    BfRosenbrock *method;
    const double *rates;

    if (lanes->decay[lane] * rows->proposal[lane] >= EXPLICIT_AGAIN)
        return;
    method = load_lane(lanes, lane);
    for (guint i = 0; i < method->n; i++)
        method->end[i] = rows->point[i * rows->stride + lane];
    rates = bf_evaluator_run(method->rates, rows->time[lane] + rows->step[lane], method->end);
    for (guint i = 0; i < method->n; i++)
        rows->slopes[BF_STAGES - 1][i * rows->stride + lane] = rates[i];
    rows->is_stiff[lane] = FALSE;
}
