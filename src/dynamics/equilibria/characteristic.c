/* Chebyshev collocation of the history gives a matrix whose eigenvalues approximate the roots
 * (Breda, Maset and Vermiglio 2005). Newton's method on the determinant then makes each exact, or
 * shows that it was an artefact. */
#include "dynamics/equilibria/characteristic.h"

#include "dynamics/equilibria/matrix.h"
#include "engine/evaluator.h"

#include <complex.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

/* The eigenvalues cost the cube of the unknowns, which are nodes times variables. */
#define MAX_NODES 64
#define MAX_UNKNOWNS 320
#define MIN_NODES 4
#define NODES_PER_RADIAN 0.8 /* that the fastest unstable root can turn in one delay */

#define NEWTON_ITERATIONS 12
/* Parts of a root's size. */
#define LARGEST_CORRECTION 0.05 /* an estimate that moves further was an artefact */
#define CONVERGED_STEP 1e-14
#define ACCEPTED_STEP 1e-5 /* a double root converges only linearly */

struct BfCharacteristic {
    const BfSystem *system;
    BfEvaluator *by_present, *by_delayed, *by_lag;
    const double *present, *delayed, *lags; /* n by n, n by n_delays, and n_delays */
    double longest_lag;                     /* of the delays that matter here */
    double bound;                           /* on the modulus of an unstable root, roughly */
};

BfCharacteristic *bf_characteristic_new(const BfSetup *setup)
{
    const BfSystem *system = setup->system;
    BfCharacteristic *c = g_new0(BfCharacteristic, 1);
    g_autofree const BfExpr **lags = g_new(const BfExpr *, system->n_delays);

    for (guint d = 0; d < system->n_delays; d++)
        lags[d] = system->delays[d].lag;
    c->system = system;
    c->by_present = bf_evaluator_new_jacobian(system, BF_OP_VARIABLE, 0, system->n_variables,
                                              setup->parameters);
    c->by_delayed =
        bf_evaluator_new_jacobian(system, BF_OP_DELAYED, 0, system->n_delays, setup->parameters);
    c->by_lag = bf_evaluator_new(system, lags, system->n_delays, setup->parameters);
    return c;
}

void bf_characteristic_free(BfCharacteristic *characteristic)
{
    bf_evaluator_free(characteristic->by_present);
    bf_evaluator_free(characteristic->by_delayed);
    bf_evaluator_free(characteristic->by_lag);
    g_free(characteristic);
}

static const double *evaluate(BfEvaluator *evaluator, const double *parameters, const double *state)
{
    bf_evaluator_set_parameters(evaluator, parameters);
    return bf_evaluator_run(evaluator, 0, state);
}

/* The spectral radius of the coefficients' sizes, which does not depend on the variables' units. */
static double bound_roots(const BfCharacteristic *c)
{
    guint n = c->system->n_variables, n_delays = c->system->n_delays;
    g_autofree double *sizes = g_new(double, n *n);
    BfEigenvalue values[BF_MAX_VARIABLES];
    double bound = 0;

    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < n; j++)
            sizes[i * n + j] = fabs(c->present[i * n + j]);
        for (guint d = 0; d < n_delays; d++)
            sizes[i * n + c->system->delays[d].variable] += fabs(c->delayed[i * n_delays + d]);
    }
    bf_matrix_eigenvalues(n, sizes, values);
    for (guint i = 0; i < n; i++)
        bound = MAX(bound, values[i].re);
    return bound;
}

static gboolean linearise(BfCharacteristic *c, const double *parameters, const double *state)
{
    guint n = c->system->n_variables, n_delays = c->system->n_delays;

    c->present = evaluate(c->by_present, parameters, state);
    c->delayed = evaluate(c->by_delayed, parameters, state);
    c->lags = evaluate(c->by_lag, parameters, state);
    c->longest_lag = 0;
    for (guint d = 0; d < n_delays; d++) {
        if (!(c->lags[d] >= 0 && isfinite(c->lags[d])))
            return FALSE;
        for (guint i = 0; i < n; i++)
            if (c->delayed[i * n_delays + d] != 0)
                c->longest_lag = MAX(c->longest_lag, c->lags[d]);
    }
    c->bound = bound_roots(c);
    return TRUE;
}

static double barycentric_weight(guint k, guint last)
{
    return (k % 2 ? -1 : 1) * (k == 0 || k == last ? 0.5 : 1);
}

/* The share of each node's value in the polynomial through them all, at one time. */
static void interpolate(const double *times, guint last, double time, double *shares)
{
    double total = 0;

    for (guint k = 0; k <= last; k++) {
        if (time == times[k]) {
            for (guint j = 0; j <= last; j++)
                shares[j] = j == k;
            return;
        }
        shares[k] = barycentric_weight(k, last) / (time - times[k]);
        total += shares[k];
    }
    for (guint k = 0; k <= last; k++)
        shares[k] /= total;
}

/* The present obeys the linearised equation, and the history slides along. */
static void collocate(const BfCharacteristic *c, guint last, double *matrix)
{
    guint n = c->system->n_variables, n_delays = c->system->n_delays, size = n * (last + 1);
    double times[MAX_NODES + 1] = {0}, shares[MAX_NODES + 1];

    for (guint k = 1; k <= last; k++)
        times[k] = c->longest_lag * (cos(G_PI * k / last) - 1) / 2;
    for (guint i = 0; i < n; i++)
        bf_vector_copy(n, matrix + i * size, c->present + i * n);
    for (guint d = 0; d < n_delays; d++) {
        interpolate(times, last, -MIN(c->lags[d], c->longest_lag), shares);
        for (guint i = 0; i < n; i++)
            for (guint k = 0; k <= last; k++)
                matrix[i * size + k * n + c->system->delays[d].variable] +=
                    c->delayed[i * n_delays + d] * shares[k];
    }
    for (guint j = 1; j <= last; j++) {
        for (guint k = 0; k <= last; k++) {
            double slope = k == j ? 0
                                  : barycentric_weight(k, last) / barycentric_weight(j, last) /
                                        (times[j] - times[k]);

            for (guint i = 0; i < n; i++) {
                matrix[(j * n + i) * size + k * n + i] += slope;
                matrix[(j * n + i) * size + j * n + i] -= slope;
            }
        }
    }
}

/* The characteristic matrix M and its derivative. */
static void fill(const BfCharacteristic *c, double complex root, double complex *matrix,
                 double complex *slopes)
{
    guint n = c->system->n_variables, n_delays = c->system->n_delays;

    for (guint i = 0; i < n * n; i++) {
        slopes[i] = i % (n + 1) == 0;
        matrix[i] = root * slopes[i] - c->present[i];
    }
    for (guint d = 0; d < n_delays; d++) {
        double complex decay = cexp(-root * MIN(c->lags[d], c->longest_lag));

        for (guint i = 0; i < n; i++) {
            guint at = i * n + c->system->delays[d].variable;

            matrix[at] -= c->delayed[i * n_delays + d] * decay;
            slopes[at] += c->delayed[i * n_delays + d] * decay * c->lags[d];
        }
    }
}

/* det M / (det M)′ = 1 / trace(M⁻¹ M′) */
static double complex newton_step(const BfCharacteristic *c, double complex root)
{
    guint n = c->system->n_variables;
    g_autofree double complex *matrix = g_new(double complex, 2 * n * n);
    double complex *slopes = matrix + n * n, trace = 0;
    gsl_matrix_complex_view lu = gsl_matrix_complex_view_array((double *)matrix, n, n);
    size_t order[BF_MAX_VARIABLES];
    gsl_permutation permutation = {n, order};
    int sign;

    fill(c, root, matrix, slopes);
    if (n == 1)
        return matrix[0] / slopes[0];
    gsl_linalg_complex_LU_decomp(&lu.matrix, &permutation, &sign);
    for (guint j = 0; j < n; j++)
        if (matrix[j * n + j] == 0)
            return 0;
    for (guint j = 0; j < n; j++) {
        gsl_vector_complex_view column =
            gsl_vector_complex_view_array_with_stride((double *)(slopes + j), n, n);

        gsl_linalg_complex_LU_svx(&lu.matrix, &permutation, &column.vector);
        trace += slopes[j * n + j];
    }
    return 1 / trace;
}

static void refine(const BfCharacteristic *c, BfEigenvalue estimate, GArray *roots)
{
    double complex first = estimate.re + estimate.im * I, root = first, step = 0;
    double size = cabs(first) + MIN(c->bound, 1 / c->longest_lag);
    BfEigenvalue pair[2];

    for (guint i = 0; i < NEWTON_ITERATIONS; i++) {
        step = newton_step(c, root);
        root -= step;
        if (!(cabs(root - first) <= LARGEST_CORRECTION * size))
            return;
        if (cabs(step) <= CONVERGED_STEP * size)
            break;
    }
    if (cabs(step) > ACCEPTED_STEP * size)
        return;
    pair[0] = (BfEigenvalue){creal(root), estimate.im > 0 ? fabs(cimag(root)) : 0};
    pair[1] = (BfEigenvalue){pair[0].re, -pair[0].im};
    g_array_append_vals(roots, pair, estimate.im > 0 ? 2 : 1);
}

static guint count_nodes(const BfCharacteristic *c, guint n_further)
{
    double wanted = NODES_PER_RADIAN * c->bound * c->longest_lag + MIN_NODES + 2 * n_further;
    double most = MIN(MAX_NODES, MAX(MIN_NODES, (double)MAX_UNKNOWNS / c->system->n_variables));

    return c->longest_lag > 0 ? fmin(wanted, most) : 0;
}

guint bf_characteristic_solve(BfCharacteristic *characteristic, const double *parameters,
                              const double *state, guint n_further, GArray *roots)
{
    gboolean is_sound = linearise(characteristic, parameters, state);
    guint last = is_sound ? count_nodes(characteristic, n_further) : 0;
    guint size = characteristic->system->n_variables * (last + 1);

    if (is_sound) {
        g_autofree double *matrix = g_new0(double, size *size);
        g_autofree BfEigenvalue *estimates = g_new(BfEigenvalue, size);

        collocate(characteristic, last, matrix);
        bf_matrix_eigenvalues(size, matrix, estimates);
        if (last == 0)
            g_array_append_vals(roots, estimates, size);
        for (guint i = 0; last > 0 && i < size; i++)
            if (estimates[i].im >= 0)
                refine(characteristic, estimates[i], roots);
    }
    if (roots->len == 0)
        g_array_append_vals(roots, &(BfEigenvalue){NAN, 0}, 1);
    return size;
}
