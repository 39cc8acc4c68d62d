#include "dynamics/continuation/crossing.h"

#include "dynamics/equilibria/root-finders.h"

#include <math.h>

#define LARGEST_REMAINDER 1e-2 /* of its change: a test that stays above this has jumped */
#define NEAREST_APPROACH 1e-6  /* a chord this short is off the curve by about its square */
/* Parts of the step to which a zero is located. A season map is itself less exact. */
#define PRECISION 1e-10
#define SEASONAL_PRECISION 1e-5

static BfEigenvalue value_of_rank(const BfNode *node, guint rank)
{
    return node->values[MIN(rank, node->n_values - 1)];
}

/* A real test has the sign of det(A − critical × I), but cannot overflow. */
static double test_at(const BfCurveSpace *space, const BfNode *node, BfCrossing crossing)
{
    double nearest = INFINITY, sign = 1, outwards = crossing.critical < 0 ? -1 : 1;

    if (!crossing.is_real)
        return bf_eigenvalue_growth(space->residual, value_of_rank(node, crossing.rank));
    for (guint i = 0; i < node->n_values; i++) {
        double gap = node->values[i].re - crossing.critical;

        nearest = MIN(nearest, fabs(gap) + fabs(node->values[i].im));
        if (node->values[i].im == 0 && gap * outwards > 0)
            sign = -sign;
    }
    return sign * nearest;
}

static gboolean changes_sign(const BfCurveSpace *space, const BfNode *a, const BfNode *b,
                             BfCrossing crossing)
{
    double before = test_at(space, a, crossing), after = test_at(space, b, crossing);
    BfEigenvalue nearest = {space->residual->iterates + MIN(fabs(before), fabs(after)), 0};

    return (before < 0) != (after < 0) && isfinite(before - after) &&
           bf_eigenvalue_side(space->residual, nearest) != 0;
}

guint bf_crossings_detect(const BfCurveSpace *space, const BfNode *a, const BfNode *b,
                          BfCrossing crossings[BF_MAX_CROSSINGS])
{
    gboolean iterates = space->residual->iterates;
    guint count = 0, n_real, in_a = bf_node_count_side(space, a, 1);
    guint in_b = bf_node_count_side(space, b, 1);
    const BfNode *more = in_a > in_b ? a : b, *fewer = in_a > in_b ? b : a;

    for (int critical = iterates; critical >= -iterates; critical -= 2) {
        crossings[count] = (BfCrossing){TRUE, critical};
        count += changes_sign(space, a, b, crossings[count]);
    }
    n_real = count;
    for (guint rank = MIN(in_a, in_b); rank < MAX(in_a, in_b) && count < BF_MAX_CROSSINGS; rank++) {
        BfEigenvalue out = value_of_rank(more, rank), in = value_of_rank(fewer, rank);

        if (out.im < 0 || !isfinite(out.re) || bf_eigenvalue_side(space->residual, in) >= 0 ||
            (n_real > 0 && out.im == 0 && in.im == 0))
            continue;
        crossings[count++] = (BfCrossing){FALSE, 0, rank};
    }
    return count;
}

/* Guesses come from the nearest nodes on either side, which keeps them off a crossing branch. */
typedef struct {
    BfCurveSpace *space;
    BfCrossing crossing;
    double chord[BF_MAX_PLACE];
    const BfNode *ends[2];
    BfNode *owned[2];
    double fractions[2], tests[2];
} CrossingBracket;

static void interpolate(const CrossingBracket *bracket, double fraction, double *place)
{
    const double *f = bracket->fractions, *from = bracket->ends[0]->place;

    bf_curve_space_chord(bracket->space, from, bracket->ends[1]->place, place);
    bf_curve_space_move(bracket->space, from, (fraction - f[0]) / (f[1] - f[0]), place, place);
}

static double test_along(double fraction, void *data)
{
    CrossingBracket *bracket = data;
    BfCurveSpace *space = bracket->space;
    const double *f = bracket->fractions;
    double guess[BF_MAX_PLACE], test;
    BfNode *node;
    guint side;

    if (fraction == f[0] || fraction == f[1])
        return bracket->tests[fraction == f[1]];
    interpolate(bracket, fraction, guess);
    node = bf_node_solve(space, bracket->ends[0]->period, guess, bracket->chord);
    if (node == NULL)
        return NAN;
    test = test_at(space, node, bracket->crossing);
    side = test != 0 ? test * bracket->tests[0] <= 0 : bracket->tests[0] != 0;
    g_free(bracket->owned[side]);
    bracket->ends[side] = bracket->owned[side] = node;
    bracket->fractions[side] = fraction;
    bracket->tests[side] = test;
    return test;
}

static BfBifurcationType type_of(const BfCurveSpace *space, const BfNode *a, const BfNode *b,
                                 BfEigenvalue critical)
{
    if (critical.im != 0)
        return space->residual->iterates ? BF_BIFURCATION_NEIMARK_SACKER : BF_BIFURCATION_HOPF;
    if (space->residual->iterates && critical.re < 0)
        return BF_BIFURCATION_FLIP;
    return a->tangent[space->n] * b->tangent[space->n] < 0 ? BF_BIFURCATION_FOLD
                                                           : BF_BIFURCATION_TRANSCRITICAL;
}

static double estimate_fraction(const CrossingBracket *bracket)
{
    const double *f = bracket->fractions, *tests = bracket->tests;
    return f[0] + (f[1] - f[0]) * tests[0] / (tests[0] - tests[1]);
}

/* Right where two branches cross, Newton's method may end on either. So the bracket closes in from
 * both sides, until its chord is as good as the curve. */
static void close_in(CrossingBracket *bracket, double length)
{
    for (double reach = 0.1; reach * length > NEAREST_APPROACH; reach /= 10) {
        for (int side = -1; side <= 1; side += 2) {
            double fraction = estimate_fraction(bracket) + side * reach;

            if (fraction > bracket->fractions[0] && fraction < bracket->fractions[1])
                test_along(fraction, bracket);
        }
    }
}

/* A crossing with a branch at zero troubles neither: see bf_residual_linearise. */
static gboolean involves_zero(const BfCurveSpace *space, const BfNode *a, const BfNode *b)
{
    for (guint i = 0; i < space->n; i++)
        if (a->place[i] == 0 ||
            (space->residual->is_population[i] && a->place[i] * b->place[i] < 0))
            return TRUE;
    return FALSE;
}

static BfNode *take_estimate(const CrossingBracket *bracket)
{
    double place[BF_MAX_PLACE];

    interpolate(bracket, estimate_fraction(bracket), place);
    return bf_node_take(bracket->space, bracket->ends[0]->period, place);
}

BfNode *bf_crossing_locate(BfCurveSpace *space, const BfNode *a, const BfNode *b,
                           BfCrossing crossing, BfBifurcationType *type)
{
    CrossingBracket bracket = {space, crossing, .ends = {a, b}, .fractions = {0, 1},
                               .tests = {test_at(space, a, crossing), test_at(space, b, crossing)}};
    double size = fabs(bracket.tests[0] - bracket.tests[1]);
    double length = bf_curve_space_chord(space, a->place, b->place, bracket.chord);
    BfEigenvalue critical = {crossing.critical, 0};
    g_autofree BfNode *node = NULL;

    if (crossing.is_real && type_of(space, a, b, critical) == BF_BIFURCATION_TRANSCRITICAL &&
        !involves_zero(space, a, b))
        close_in(&bracket, length);
    else
        bf_solve_bracket(test_along, &bracket, 0, 1,
                         space->residual->is_seasonal ? SEASONAL_PRECISION : PRECISION);
    node = take_estimate(&bracket);
    g_free(bracket.owned[0]);
    g_free(bracket.owned[1]);
    if (node == NULL || !(fabs(test_at(space, node, crossing)) <= LARGEST_REMAINDER * size))
        return NULL;
    *type = type_of(space, a, b, crossing.is_real ? critical : value_of_rank(node, crossing.rank));
    return g_steal_pointer(&node);
}
