#include "dynamics/equilibria/landmarks.h"

#include "base/interval.h"
#include "dynamics/equilibria/matrix.h"
#include "dynamics/equilibria/root-finders.h"
#include "dynamics/equilibria/root.h"

#include <math.h>

#define N_NODES 512
#define N_NODES_NEAR_START 24
#define DISPLACEMENT 0.01

static double slope_at(double x, void *data)
{
    BfResidual *residual = data;
    return bf_residual_evaluate(residual, &x, 1, NULL) ? residual->derivative[0] : NAN;
}

static double rate_at(double x, BfResidual *residual)
{
    return bf_residual_evaluate(residual, &x, 1, NULL) ? residual->value[0] : NAN;
}

/* The slope also changes sign at a double root, and at a pole. */
static void add_extreme(BfResidual *residual, double from, double to, gboolean is_maximum,
                        GArray *inflections)
{
    double state = bf_solve_bracket(slope_at, residual, from, to, 0);
    double rate = rate_at(state, residual);
    double around = MAX(fabs(rate_at(from, residual)), fabs(rate_at(to, residual)));
    BfInflection inflection = {state, rate, is_maximum == (rate > 0)};

    if (fabs(rate) > 1e-9 * around && fabs(rate) < 1e3 * around)
        g_array_append_val(inflections, inflection);
}

/* Even steps, and before the first of them ever smaller ones, for curves that peak very early. */
static double node_at(BfInterval span, guint index)
{
    if (index < N_NODES_NEAR_START)
        return bf_interval_at(span, ldexp(1.0 / (N_NODES - 1), (int)index - N_NODES_NEAR_START));
    return bf_interval_node(span, index - N_NODES_NEAR_START + 1, N_NODES);
}

GArray *bf_inflections_find(const BfSetup *setup, double from, double to)
{
    const BfSystem *system = setup->system;
    GArray *inflections = g_array_new(FALSE, FALSE, sizeof(BfInflection));
    g_autoptr(BfResidual) residual = NULL;
    double last_state = NAN, last_slope = NAN;

    if (system->kind != BF_KIND_FLOW || system->n_variables != 1 || system->period != NULL ||
        bf_system_uses_time(system))
        return inflections;
    residual = bf_residual_new(setup, 1, -1, NULL);
    for (guint i = 0; i < N_NODES_NEAR_START + N_NODES - 1; i++) {
        double state = node_at((BfInterval){MIN(from, to), MAX(from, to)}, i);
        double slope = slope_at(state, residual);

        if (slope == 0)
            continue;
        if ((slope < 0 && last_slope > 0) || (slope > 0 && last_slope < 0))
            add_extreme(residual, last_state, state, slope < 0, inflections);
        last_state = state;
        last_slope = slope;
    }
    return inflections;
}

/* A direction in the dominant eigenspace, in the variables' units. For a complex pair it is in the
 * kernel of (A − re)² + im². */
static void find_dominant(const BfResidual *residual, BfEigenvalue value, const double *units,
                          double *direction)
{
    guint n = residual->n;
    g_autofree double *shifted = g_new0(double, 2 * n * n);
    double *squared = shifted + n * n;

    for (guint i = 0; i < n; i++)
        for (guint j = 0; j < n; j++)
            shifted[i * n + j] =
                residual->derivative[i * n + j] * units[j] / units[i] - (i == j ? value.re : 0);
    for (guint i = 0; value.im != 0 && i < n * n; i++) {
        squared[i] = i % (n + 1) == 0 ? value.im * value.im : 0;
        for (guint k = 0; k < n; k++)
            squared[i] += shifted[i / n * n + k] * shifted[k * n + i % n];
    }
    bf_matrix_null_vector(n, value.im != 0 ? squared : shifted, direction);
}

/* Towards more of whatever is at zero, or else of what moves most. */
static double choose_sign(const BfResidual *residual, const double *state, const double *direction)
{
    double weight = 0, sign = 1;

    for (guint i = 0; i < residual->n; i++) {
        gboolean is_absent = residual->never_negative[i] && state[i] == 0;
        double claim = fabs(direction[i]) * (is_absent ? 1e6 : 1);

        if (claim > weight) {
            weight = claim;
            sign = copysign(1, direction[i]);
        }
    }
    return sign;
}

static void displace(const BfResidual *residual, const double *state, const double *direction,
                     double factor, double *start)
{
    for (guint i = 0; i < residual->n; i++) {
        start[i] = state[i] + factor * direction[i] * bf_root_unit(residual, i, state[i]);
        if (residual->never_negative[i])
            start[i] = fabs(start[i]);
    }
}

void bf_equilibrium_start_beside(const BfSetup *setup, const BfEquilibrium *equilibrium,
                                 guint point, double *start)
{
    g_return_if_fail(point < equilibrium->period);

    g_autoptr(BfResidual) residual = bf_residual_new(setup, 1, -1, NULL);
    const double *state = equilibrium->points + point * residual->n;
    double units[BF_MAX_VARIABLES] = {0}, direction[BF_MAX_VARIABLES] = {0}, factor;

    for (guint i = 0; i < residual->n; i++) {
        units[i] = bf_root_unit(residual, i, state[i]);
        direction[i] = 1;
    }
    /* The dominant direction of a delay equation lies in its history, which a start cannot set. */
    if (bf_residual_evaluate(residual, state, equilibrium->period, NULL) &&
        setup->system->kind != BF_KIND_DELAY && isfinite(equilibrium->eigenvalues[0].re))
        find_dominant(residual, equilibrium->eigenvalues[0], units, direction);
    factor = DISPLACEMENT * choose_sign(residual, state, direction);
    displace(residual, state, direction, factor, start);
    if (!bf_residual_evaluate(residual, start, 1, NULL))
        displace(residual, state, direction, -factor, start);
}
