#include "dynamics/continuation/node.h"

#include "dynamics/equilibria/matrix.h"

#include <math.h>

#define ITERATIONS 12     /* a corrector that needs more was given too long a step */
#define LEAST_PIVOT 1e-15 /* rounding, once rows are scaled to 1 */
#define N_FURTHER_ROOTS 2 /* stable roots of a delay equation: the pair that may cross next */
#define NEAR_ZERO 1e-4    /* of the range, below which a correction is not relative to the value */

void bf_curve_space_init(BfCurveSpace *space, const BfSetup *setup, guint parameter,
                         BfInterval span, GCancellable *cancellable)
{
    space->residual = bf_residual_new(setup, 1, parameter, cancellable);
    space->eigensystem = bf_eigensystem_new(space->residual, N_FURTHER_ROOTS);
    space->n = space->residual->n;
    space->parameter = parameter;
    space->span = (BfInterval){MIN(span.from, span.to), MAX(span.from, span.to), span.log};
    /* Near a fold or a flip, states change as the square root of the parameter. */
    space->zoom = MIN(1, 2 * sqrt(fabs(span.to - span.from) / MAX(fabs(span.from), fabs(span.to))));
}

void bf_curve_space_clear(BfCurveSpace *space)
{
    bf_eigensystem_free(space->eigensystem);
    bf_residual_free(space->residual);
}

double bf_curve_space_unit(const BfCurveSpace *space, const double *place, guint coordinate)
{
    BfInterval span = space->span;

    if (coordinate < space->n)
        return space->zoom * (2 * fabs(place[coordinate]) + space->residual->scale[coordinate] / 2);
    return span.log ? MAX(place[coordinate], span.from) * log(span.to / span.from)
                    : span.to - span.from;
}

double bf_curve_space_dot(const BfCurveSpace *space, const double *place, const double *a,
                          const double *b)
{
    double sum = 0;

    for (guint i = 0; i <= space->n; i++) {
        double unit = bf_curve_space_unit(space, place, i);

        sum += (a[i] / unit) * (b[i] / unit);
    }
    return sum;
}

double bf_curve_space_chord(const BfCurveSpace *space, const double *a, const double *b,
                            double *chord)
{
    for (guint i = 0; i < space->n; i++)
        chord[i] = bf_residual_gap(space->residual, i, a[i], b[i]);
    chord[space->n] = b[space->n] - a[space->n];
    return sqrt(bf_curve_space_dot(space, a, chord, chord));
}

void bf_curve_space_move(const BfCurveSpace *space, const double *origin, double factor,
                         const double *direction, double *place)
{
    for (guint i = 0; i <= space->n; i++)
        place[i] = origin[i] + factor * direction[i];
}

gboolean bf_curve_space_covers(const BfCurveSpace *space, double value)
{
    return value >= space->span.from && value <= space->span.to;
}

static void normalise(const BfCurveSpace *space, const double *place, double *direction)
{
    double length = sqrt(bf_curve_space_dot(space, place, direction, direction));

    for (guint i = 0; i <= space->n; i++)
        direction[i] /= length;
}

typedef struct {
    BfCurveSpace *space;
    double place[BF_MAX_PLACE], units[BF_MAX_PLACE], normal[BF_MAX_PLACE];
    double *matrix, *orbit;
} Corrector;

/* Newton's step, or else the tangent, at the place last evaluated. FALSE if it is singular. */
static gboolean solve_bordered(const Corrector *c, gboolean for_tangent, double *result)
{
    guint n = c->space->n, m = n + 1;

    bf_residual_linearise(c->space->residual, c->place, m, c->matrix, result);
    if (for_tangent)
        memset(result, 0, n * sizeof(double));
    for (guint i = 0; i < n * m; i++)
        c->matrix[i] *= c->units[i % m];
    bf_vector_copy(m, c->matrix + n * m, c->normal);
    result[n] = for_tangent;
    if (!bf_matrix_equilibrate(m, c->matrix, result) ||
        bf_matrix_solve(m, c->matrix, result, LEAST_PIVOT) < m)
        return FALSE;
    for (guint i = 0; i < m; i++) {
        gboolean is_held = i < n && bf_residual_is_pinned(c->space->residual, c->place, i);

        result[i] = is_held ? 0 : result[i] * c->units[i];
    }
    return TRUE;
}

static double size_of_step(const Corrector *c, const double *step)
{
    guint n = c->space->n;
    double size = fabs(step[n]) / (fabs(c->place[n]) + c->units[n]);

    for (guint i = 0; i < n; i++)
        size = MAX(size,
                   fabs(step[i]) / (fabs(c->place[i]) + NEAR_ZERO * c->space->residual->scale[i]));
    return size;
}

static gboolean evaluate(Corrector *c, guint period)
{
    bf_residual_set_parameter(c->space->residual, c->space->parameter, c->place[c->space->n]);
    return bf_residual_evaluate(c->space->residual, c->place, period, c->orbit);
}

static gboolean correct(Corrector *c, guint period)
{
    BfCurveSpace *space = c->space;
    BfResidual *residual = space->residual;
    double step[BF_MAX_PLACE] = {0}, last_size = INFINITY;
    double tolerance = bf_residual_tolerance(residual), stall = sqrt(residual->noise) / 2;

    for (guint k = 0; k < ITERATIONS; k++) {
        double size;

        if (!evaluate(c, period))
            return FALSE;
        if (bf_residual_is_zero(residual))
            return TRUE;
        if (!solve_bordered(c, FALSE, step))
            return FALSE;
        size = size_of_step(c, step);
        if (size < tolerance || (size < stall && size > last_size / 4))
            return TRUE;
        if (k > 1 && !(size < last_size))
            return FALSE;
        last_size = size;
        bf_curve_space_move(space, c->place, 1, step, c->place);
    }
    return FALSE;
}

static BfNode *make_node(const Corrector *c, guint period)
{
    guint n = c->space->n, n_numbers = 2 * (n + 1) + period * n;
    const GArray *values = c->space->eigensystem->values;
    BfNode *node =
        g_malloc0(sizeof(BfNode) + n_numbers * sizeof(double) + values->len * sizeof(BfEigenvalue));
    double *numbers = (double *)(node + 1);

    *node = (BfNode){period,          values->len,           numbers,
                     numbers + n + 1, numbers + 2 * (n + 1), (BfEigenvalue *)(numbers + n_numbers)};
    bf_vector_copy(n + 1, node->place, c->place);
    bf_vector_copy(period * n, node->orbit, c->orbit);
    memcpy(node->values, values->data, values->len * sizeof(BfEigenvalue));
    node->is_regular = solve_bordered(c, TRUE, node->tangent);
    if (node->is_regular)
        normalise(c->space, node->place, node->tangent);
    return node;
}

static BfNode *find_node(BfCurveSpace *space, guint period, const double *guess,
                         const double *across, gboolean (*settle)(Corrector *c, guint period))
{
    guint n = space->n;
    g_autofree double *memory = g_new(double, (n + 1) * (n + 1) + period * n);
    Corrector c = {space, .matrix = memory + period * n, .orbit = memory};

    for (guint i = 0; i <= n; i++) {
        c.place[i] = guess[i];
        c.units[i] = bf_curve_space_unit(space, guess, i);
        c.normal[i] = across ? across[i] / c.units[i] : i == n;
    }
    if (g_cancellable_is_cancelled(space->residual->cancellable) || !settle(&c, period))
        return NULL;
    if (across == NULL)
        c.place[n] = guess[n];
    bf_eigensystem_compute(space->eigensystem, c.place, period);
    return make_node(&c, period);
}

BfNode *bf_node_solve(BfCurveSpace *space, guint period, const double *guess, const double *across)
{
    return find_node(space, period, guess, across, correct);
}

BfNode *bf_node_take(BfCurveSpace *space, guint period, const double *place)
{
    return find_node(space, period, place, NULL, evaluate);
}

static BfNode *find_place_between(BfCurveSpace *space, const double *place, const BfNode *a,
                                  const double *chord, double length)
{
    double gap[BF_MAX_PLACE] = {0}, guess[BF_MAX_PLACE] = {0}, fraction;
    g_autofree BfNode *found = NULL;

    if (bf_curve_space_chord(space, a->place, place, gap) > 1.2 * length)
        return NULL;
    /* Measured at the place itself, so that the corrector's plane goes right through it. */
    fraction = bf_curve_space_dot(space, place, gap, chord) /
               bf_curve_space_dot(space, place, chord, chord);
    bf_curve_space_move(space, a->place, fraction, chord, guess);
    if (fraction < -0.1 || fraction > 1.1 ||
        bf_curve_space_chord(space, guess, place, gap) > 0.25 * length)
        return NULL;
    found = bf_node_solve(space, a->period, guess, chord);
    if (found == NULL || bf_curve_space_chord(space, place, found->place, gap) > 2e-3 * length ||
        bf_residual_distance(space->residual, place, found->place) > 0.1)
        return NULL;
    return g_steal_pointer(&found);
}

BfNode *bf_node_find_between(BfCurveSpace *space, const BfNode *node, const BfNode *a,
                             const BfNode *b)
{
    double chord[BF_MAX_PLACE] = {0}, place[BF_MAX_PLACE] = {0};
    double length = bf_curve_space_chord(space, a->place, b->place, chord);
    BfNode *found = NULL;

    if (length == 0 || fabs(bf_node_value(space, node) - bf_node_value(space, a)) >
                           1.2 * length * bf_curve_space_unit(space, a->place, space->n))
        return NULL;
    for (guint point = 0; found == NULL && point < node->period; point++) {
        bf_vector_copy(space->n, place, node->orbit + point * space->n);
        place[space->n] = bf_node_value(space, node);
        found = find_place_between(space, place, a, chord, length);
    }
    return found;
}

void bf_node_eigenvector(BfCurveSpace *space, const double *place, guint period, double eigenvalue,
                         double *direction)
{
    BfResidual *residual = space->residual;
    guint n = space->n;
    g_autofree double *matrix = g_new(double, n *n);

    bf_residual_set_parameter(residual, space->parameter, place[n]);
    bf_residual_evaluate(residual, place, period, NULL);
    for (guint i = 0; i < n; i++)
        for (guint j = 0; j < n; j++)
            matrix[i * n + j] = (residual->derivative[i * n + j] - (i == j ? eigenvalue : 0)) *
                                residual->scale[j] / residual->scale[i];
    bf_matrix_null_vector(n, matrix, direction);
    /* Rounding must not bring an absent population back. */
    for (guint i = 0; i < n; i++)
        direction[i] *= place[i] == 0 && fabs(direction[i]) < 1e-7 ? 0 : residual->scale[i];
    direction[n] = 0;
    normalise(space, place, direction);
}

guint bf_node_least_period(const BfCurveSpace *space, const BfNode *node)
{
    return bf_residual_least_period(space->residual, node->orbit, node->period,
                                    space->residual->is_seasonal ? 1e-6 : 1e-9);
}

guint bf_node_count_side(const BfCurveSpace *space, const BfNode *node, int side)
{
    guint count = 0;

    for (guint i = 0; i < node->n_values; i++)
        count += bf_eigenvalue_side(space->residual, node->values[i]) == side;
    return count;
}

gboolean bf_node_is_at_end(const BfCurveSpace *space, const BfNode *node)
{
    double value = bf_node_value(space, node);
    return value == space->span.from || value == space->span.to;
}
