#include "dynamics/equilibria/root.h"

#include "dynamics/equilibria/matrix.h"

#include <math.h>

#define NEARBY 0.02           /* of bf_root_unit: where G is taken for comparison */
#define TINY 1e-7             /* of the range: about the error of a double root */
#define ROUNDINGS_PER_STEP 50 /* that a map's formula may gather */
#define WORST_ROUNDING 1e-6   /* a cycle too unstable to close better than this is not trusted */
#define EDGE_BISECTIONS 60    /* more than a double has bits */
#define LEAST_KINK 1e-9       /* of G further out; a gentler edge is underflow */
/* Relative slopes below these are zero: a double root is found only to √noise. */
#define LEVEL 3e-6
#define SEASONAL_LEVEL 1e-6

/* The smaller |G| of the two sides, which a nearby pole or explosion does not inflate. */
static void measure_changes(BfResidual *residual, const double *state, guint period, guint variable,
                            double *changes)
{
    guint n = residual->n;
    double beside[BF_MAX_VARIABLES] = {0}, least[BF_MAX_VARIABLES] = {0};
    double reach = NEARBY * bf_root_unit(residual, variable, state[variable]);

    bf_vector_copy(n, beside, state);
    for (guint i = 0; i < n; i++)
        least[i] = INFINITY;
    for (int side = -1; side <= 1; side += 2) {
        beside[variable] = state[variable] + side * reach;
        if (!bf_residual_admits(residual, beside, 1) ||
            !bf_residual_evaluate(residual, beside, period, NULL))
            continue;
        for (guint i = 0; i < n; i++)
            least[i] = MIN(least[i], fabs(residual->value[i]));
    }
    for (guint i = 0; i < n; i++)
        if (isfinite(least[i]))
            changes[i] = MAX(changes[i], least[i]);
}

static double rounding(const BfResidual *residual, const double *state, guint period, guint row)
{
    double sum = bf_residual_unit(residual, row, state[row]);

    if (!residual->iterates)
        return 0;
    for (guint j = 0; j < residual->n; j++) {
        double term = fabs(residual->derivative[row * residual->n + j] * state[j]);

        sum += isfinite(term) ? term : 0;
    }
    return MIN(ROUNDINGS_PER_STEP * period * residual->noise * sum,
               WORST_ROUNDING * bf_root_unit(residual, row, state[row]));
}

gboolean bf_root_relative_slopes(BfResidual *residual, const double *state, guint period,
                                 double *slopes, double *changes)
{
    guint n = residual->n;

    memset(changes, 0, n * sizeof(double));
    for (guint j = 0; j < n; j++)
        measure_changes(residual, state, period, j, changes);
    if (!bf_residual_evaluate(residual, state, period, NULL))
        return FALSE;
    for (guint i = 0; i < n; i++) {
        if (residual->iterates)
            changes[i] = MIN(changes[i], NEARBY * bf_root_unit(residual, i, state[i]));
        if (residual->iterates && changes[i] < 4 * residual->noise * fabs(state[i]))
            changes[i] = 0;
        for (guint j = 0; j < n; j++) {
            double change =
                bf_residual_slope(residual, i, j) * NEARBY * bf_root_unit(residual, j, state[j]);

            slopes[i * n + j] = changes[i] > 0 ? change / changes[i] : 0;
        }
    }
    return TRUE;
}

gboolean bf_root_is_close(const BfResidual *residual, const double *state, guint period,
                          const double *changes, double strictness)
{
    for (guint i = 0; i < residual->n; i++)
        if (fabs(residual->value[i]) >
            strictness * changes[i] + rounding(residual, state, period, i))
            return FALSE;
    return TRUE;
}

static gboolean is_level(BfResidual *residual, const double *state, guint period, guint row)
{
    return !bf_residual_evaluate(residual, state, period, NULL) ||
           fabs(residual->value[row]) <= rounding(residual, state, period, row);
}

/* Whether a level stretch of G ends in a corner, as max(0, x) does, on the way to `outside`. */
static gboolean ends_in_kink(BfResidual *residual, const double *state, double *outside,
                             guint period, guint row)
{
    guint n = residual->n;
    double inside[BF_MAX_VARIABLES] = {0}, middle[BF_MAX_VARIABLES] = {0}, slope = 0;
    double far_value = fabs(residual->value[row]);

    bf_vector_copy(n, inside, state);
    for (guint k = 0; k < EDGE_BISECTIONS; k++) {
        for (guint i = 0; i < n; i++)
            middle[i] = (inside[i] + outside[i]) / 2;
        bf_vector_copy(n, is_level(residual, middle, period, row) ? inside : outside, middle);
    }
    bf_residual_evaluate(residual, outside, period, NULL);
    for (guint j = 0; j < n; j++)
        slope += fabs(bf_residual_slope(residual, row, j)) * residual->scale[j];
    if (residual->iterates)
        far_value = residual->scale[row];
    return slope + fabs(residual->value[row]) > LEAST_KINK * far_value;
}

/* A row of G that is zero all around is either truly so, or has faded out of the numbers' reach. */
static gboolean has_underflowed(BfResidual *residual, const double *state, guint period, guint row)
{
    static const double fractions[] = {1e-6, 1e-4, 0.0037, 0.061, 0.29, 0.53, 0.97}; /* not round */
    const BfSetup *setup = &residual->setup;
    double best[BF_MAX_VARIABLES] = {0}, point[BF_MAX_VARIABLES] = {0}, largest = 0;

    for (guint k = 0; k < G_N_ELEMENTS(fractions); k++) {
        for (guint i = 0; i < residual->n; i++)
            point[i] = setup->min[i] + fractions[k] * (setup->max[i] - setup->min[i]);
        if (!is_level(residual, point, period, row) && fabs(residual->value[row]) > largest) {
            largest = fabs(residual->value[row]);
            bf_vector_copy(residual->n, best, point);
        }
    }
    return largest > 0 && bf_residual_evaluate(residual, best, period, NULL) &&
           !ends_in_kink(residual, state, best, period, row);
}

static guint count_level_directions(const BfResidual *residual, double *slopes)
{
    guint n = residual->n;
    double unused[BF_MAX_VARIABLES] = {0};

    if (!bf_vector_is_finite(n * n, slopes))
        return 0;

    return n - bf_matrix_solve(n, slopes, unused, residual->is_seasonal ? SEASONAL_LEVEL : LEVEL);
}

static BfRoot *examine_as_given(BfResidual *residual, const double *state, guint period,
                                double strictness)
{
    guint n = residual->n;
    g_autofree double *slopes = g_new(double, n *n);
    double changes[BF_MAX_VARIABLES] = {0};
    g_autofree BfRoot *root = g_malloc(sizeof(BfRoot) + period * n * sizeof(double));

    if (!bf_root_relative_slopes(residual, state, period, slopes, changes) ||
        !bf_root_is_close(residual, state, period, changes, strictness))
        return NULL;
    for (guint i = 0; i < n; i++)
        if (changes[i] == 0 && state[i] != 0 && has_underflowed(residual, state, period, i))
            return NULL;
    root->period = period;
    root->nullity = count_level_directions(residual, slopes);
    if (period > 1)
        bf_residual_evaluate(residual, state, period, root->points);
    else
        bf_vector_copy(n, root->points, state);
    bf_residual_wrap(residual, root->points, period);
    return bf_residual_admits(residual, root->points, period) ? g_steal_pointer(&root) : NULL;
}

/* Returns the largest value that became zero, as a fraction of its range. */
static double zero_tiny(const BfResidual *residual, const double *state, gboolean populations_too,
                        double *zeroed)
{
    double largest = 0;

    for (guint i = 0; i < residual->n; i++) {
        double size = fabs(state[i]) / residual->scale[i];
        gboolean is_tiny = size < TINY && (populations_too || !residual->is_population[i]);

        zeroed[i] = is_tiny ? 0 : state[i];
        largest = MAX(largest, is_tiny ? size : 0);
    }
    return largest;
}

BfRoot *bf_root_examine(BfResidual *residual, const double *state, guint period, double strictness)
{
    double most[BF_MAX_VARIABLES] = {0}, fewer[BF_MAX_VARIABLES] = {0};
    double moved_most = zero_tiny(residual, state, TRUE, most);
    double moved = zero_tiny(residual, state, FALSE, fewer);
    BfRoot *root;

    /* A population can be tiny and yet not zero, unless the root at zero is a multiple one. */
    if (moved_most > moved) {
        root = examine_as_given(residual, most, period, strictness);
        if (root != NULL && root->nullity > 0)
            return root;
        g_free(root);
    }
    root = examine_as_given(residual, fewer, period, strictness);
    if (root != NULL || moved < TINY * TINY)
        return root;
    return examine_as_given(residual, state, period, strictness);
}

double bf_root_blur(const BfResidual *residual, const BfRoot *root)
{
    /* Well above the error of a simple root, and of a multiple one. */
    if (residual->is_seasonal)
        return root->nullity > 0 ? 1e-2 : 1e-5;
    return root->nullity > 0 ? 1e-4 : 1e-8;
}
