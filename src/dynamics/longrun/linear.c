#include "dynamics/longrun/linear.h"

#include "engine/evaluator.h"
#include "engine/failure.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <sleef.h>

/* Of the largest eigenvalue: what the error of a settled state can do to the others. */
#define MAP_ERROR 1e-8
#define FLOW_ERROR 1e-7

static BfEvaluator *new_jacobian(const BfSetup *setup)
{
    bf_failure_silence_gsl();
    return bf_evaluator_new_jacobian(setup->system, BF_OP_VARIABLE, 0, setup->system->n_variables,
                                     setup->parameters);
}

/* Pairs of real and imaginary parts, or NULL. */
static double *find_eigenvalues(const double *entries, gsize n)
{
    g_autofree double *copy = g_memdup2(entries, n * n * sizeof(double));
    g_autofree double *values = g_new0(double, 2 * n);
    gsl_matrix_view matrix = gsl_matrix_view_array(copy, n, n);
    gsl_vector_complex_view vector = gsl_vector_complex_view_array(values, n);
    gsl_eigen_nonsymm_workspace *workspace;
    int status;

    for (gsize i = 0; i < n * n; i++)
        if (!isfinite(entries[i]))
            return NULL;
    workspace = gsl_eigen_nonsymm_alloc(n);
    status = gsl_eigen_nonsymm(&matrix.matrix, &vector.vector, workspace);
    gsl_eigen_nonsymm_free(workspace);
    return status == GSL_SUCCESS ? g_steal_pointer(&values) : NULL;
}

double bf_linear_exponent(const BfSetup *setup, const double *state)
{
    gsize n = setup->system->n_variables;
    g_autoptr(BfEvaluator) jacobian = new_jacobian(setup);
    g_autofree double *values = find_eigenvalues(bf_evaluator_run(jacobian, 0, state), n);
    double radius = 0, rightmost = -INFINITY;

    if (values == NULL)
        return NAN;
    for (const double *value = values; value < values + 2 * n; value += 2) {
        radius = MAX(radius, sqrt(value[0] * value[0] + value[1] * value[1]));
        rightmost = MAX(rightmost, value[0]);
    }
    if (setup->system->kind == BF_KIND_MAP)
        return fabs(radius - 1) < MAP_ERROR ? 0 : Sleef_cinz_logd1_u10purec(radius);
    return fabs(rightmost) <= FLOW_ERROR * radius ? 0 : rightmost;
}

double bf_linear_volume_growth(const BfSetup *setup, const double *states, guint n_states)
{
    gsize n = setup->system->n_variables;
    g_autoptr(BfEvaluator) jacobian = new_jacobian(setup);
    g_autofree double *entries = g_new(double, n *n);
    gsl_matrix_view matrix = gsl_matrix_view_array(entries, n, n);
    gsl_permutation *order = gsl_permutation_alloc(n);
    double growth = 0;
    int sign;

    for (guint k = 0; k < n_states; k++) {
        memcpy(entries, bf_evaluator_run(jacobian, 0, states + k * n), n * n * sizeof(double));
        gsl_linalg_LU_decomp(&matrix.matrix, order, &sign);
        growth += Sleef_cinz_logd1_u35purec(fabs(gsl_linalg_LU_det(&matrix.matrix, sign)));
    }
    gsl_permutation_free(order);
    return growth;
}
