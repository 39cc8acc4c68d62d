#include "dynamics/equilibria/starts.h"

#include "base/interval.h"
#include "dynamics/equilibria/matrix.h"

#include <math.h>

#define LISTED_FACES 8 /* up to this many variables, every choice of zeros is taken in turn */
#define HORIZON 1e6    /* units of time, where a flow's steps keep growing */

/* The fractional parts of multiples of √prime fill a cube evenly, however many are taken. */
static void list_strides(guint n, double *strides)
{
    guint found = 0;

    for (guint candidate = 2; found < n; candidate++) {
        guint divisor = 2;

        while (candidate % divisor != 0)
            divisor++;
        if (divisor == candidate)
            strides[found++] = sqrt(candidate);
    }
}

static double fraction_at(guint index, double stride)
{
    double position = 0.5 + index * stride;
    return position - floor(position);
}

static double within(const BfResidual *residual, guint variable, double fraction)
{
    const BfSetup *setup = &residual->setup;
    return bf_interval_at((BfInterval){setup->min[variable], setup->max[variable]}, fraction);
}

static double far_and_near(const BfResidual *residual, guint variable, double fraction)
{
    double size = residual->scale[variable], sign = 1;

    if (!residual->never_negative[variable]) {
        sign = fraction < 0.5 ? -1 : 1;
        fraction = fabs(2 * fraction - 1);
    }
    return sign * bf_interval_at((BfInterval){1e-4 * size, 1e2 * size, TRUE}, fraction);
}

static void put_on_face(const BfResidual *residual, guint face, const double *strides,
                        double *state)
{
    guint n = residual->n;

    for (guint i = 0; i < n; i++) {
        gboolean is_zero = n <= LISTED_FACES
                               ? !((face % ((1U << n) - 1)) >> i & 1)
                               : face == 0 || fraction_at(face * face, strides[i]) < 0.5;

        if (is_zero)
            state[i] = 0;
    }
}

double *bf_starts_within(const BfResidual *residual, guint n_starts)
{
    guint n = residual->n;
    double *starts = g_new(double, n_starts *n), strides[BF_MAX_VARIABLES];

    list_strides(n, strides);
    bf_vector_copy(n, starts, residual->setup.start);
    for (guint k = 1; k < n_starts; k++)
        for (guint i = 0; i < n; i++)
            starts[k * n + i] = within(residual, i, fraction_at(k, strides[i]));
    return starts;
}

double *bf_starts_spread(const BfResidual *residual, guint n_starts)
{
    guint n = residual->n, n_faces = 0;
    double *starts = bf_starts_within(residual, n_starts), strides[BF_MAX_VARIABLES];

    list_strides(n, strides);
    for (guint k = 1; k < n_starts; k++) {
        double *state = starts + k * n;
        gboolean is_on_face = n == 1 ? k == 1 : k % 5 == 1 || (n > 2 && k % 5 >= 3);

        for (guint i = 0; k % 2 == 0 && i < n; i++)
            state[i] = far_and_near(residual, i, fraction_at(k / 2, strides[i]));
        if (is_on_face)
            put_on_face(residual, n_faces++, strides, state);
    }
    for (guint i = 0; i < n; i++)
        if (residual->never_negative[i])
            starts[i] = fabs(starts[i]);
    return starts;
}

double bf_starts_settle(const BfResidual *residual, double *starts, guint n_starts, guint count)
{
    guint n = residual->n;
    g_autoptr(BfLanes) lanes =
        bf_lanes_new(residual->setup.system, n_starts, BF_SETTLING_TOLERANCE);
    g_autofree double *horizons = g_new(double, n_starts);
    double most = 0;

    for (guint k = 0; k < n_starts; k++)
        horizons[k] = HORIZON * bf_setup_time_unit(&residual->setup);
    bf_lanes_fill(lanes, &residual->setup);
    for (guint i = 0; i < n; i++)
        for (guint k = 0; k < n_starts; k++)
            bf_lanes_variable(lanes, i)[k] = starts[k * n + i];
    bf_lanes_start(lanes);
    if (residual->iterates)
        bf_lanes_advance_to(lanes, count, residual->cancellable);
    else
        bf_lanes_burst(lanes, count, horizons);
    for (guint i = 0; i < n; i++)
        for (guint k = 0; k < n_starts; k++)
            starts[k * n + i] = bf_lanes_variable(lanes, i)[k];
    for (guint k = 0; k < n_starts; k++)
        if (bf_lanes_status(lanes, k) == BF_LANE_RUNNING)
            most = MAX(most, bf_lanes_count_steps(lanes, k));
    return most;
}
