#include "dynamics/continuation/arclength.h"

#include "dynamics/continuation/crossing.h"
#include "dynamics/continuation/singular.h"
#include "dynamics/equilibria/matrix.h"

#include <math.h>

/* Lengths are those of BfCurveSpace. They are not round, so that nodes miss round bifurcations. */
#define FIRST_STEP 0.0037
#define LONGEST_STEP 0.0193
#define SEPARATING_STEP 1e-4 /* below this, two bifurcations may share a step */
#define CORNER_STEP 1e-8     /* and below this, it may go round a corner or over a jump */
#define SHORTEST_STEP 1e-10
#define LEEWAY 1.5 /* times its step that the corrector may take a node, lest it change branches \
                    */
#define CORNER_LEEWAY 100
#define MAX_STEPS 3000
#define SHORTEST_LOOP 8       /* steps, lest a curve seem closed as it sets out */
#define FURTHEST 1e3          /* times the range, or the seed */
#define SPLITTING_OFFSET 1e-6 /* along a flip's eigenvector; small enough to stay linear */

/* One step may turn the tangent by this angle, and move an eigenvalue by this part of its way to
 * the boundary plus a margin, without which it would never arrive. */
#define LARGEST_TURN 0.2
#define LARGEST_APPROACH 0.6
#define SEASONAL_MARGIN 0.2
#define MAP_MARGIN 1e-3
#define FLOW_MARGIN 1e-5 /* of the fastest rate */

/* The next step aims at these parts of what is allowed, after a success and after a failure. */
#define AIM 0.75
#define RETRY_AIM 0.7

/* Cycles more unstable than this are left: they would hide the diagram, and explain none of it. */
#define SHORT_PERIOD 4
#define WILDEST_SHORT 1e4
#define WILDEST_LONG 40

typedef struct {
    BfBranchSet *set;
    BfCurveSpace *space;
    BfCurve *curve;
    const BfNode *origin;
    guint n_steps; /* since the origin */
    double step;
    double fastest; /* the largest growth or decay met near the boundary, which sets its scale */
    gboolean has_dodged, is_closed;
} Walk;

static BfNode *last_node(const Walk *walk)
{
    return walk->curve->nodes->pdata[walk->curve->nodes->len - 1];
}

/* The eigenvalues on either side of the boundary may approach it only by degrees, so that none
 * crosses and comes back unseen. */
static double strain_of_spectrum(Walk *walk, const BfNode *a, const BfNode *b)
{
    const BfResidual *residual = walk->space->residual;
    guint n_unstable = bf_node_count_side(walk->space, a, 1);
    double strain = 0, sum_a = 0, sum_b = 0;

    for (guint i = MAX(n_unstable, 1) - 1; i <= n_unstable && i < MIN(a->n_values, b->n_values);
         i++) {
        double before = bf_eigenvalue_growth(residual, a->values[i]);
        double after = bf_eigenvalue_growth(residual, b->values[i]), margin;

        if (!isfinite(before - after) || (residual->iterates && before > WILDEST_LONG))
            continue;
        walk->fastest = MAX(walk->fastest, MAX(fabs(before), fabs(a->values[i].im)));
        margin = residual->is_seasonal ? SEASONAL_MARGIN
                 : residual->iterates  ? MAP_MARGIN
                                       : FLOW_MARGIN * walk->fastest;
        if (before != after)
            strain =
                MAX(strain, fabs(after - before) / (LARGEST_APPROACH * (fabs(before) + margin)));
    }
    for (guint i = 0; residual->iterates && i < a->n_values; i++) {
        sum_a += a->values[i].re;
        sum_b += b->values[i].re;
    }
    if (MIN(fabs(sum_a), fabs(sum_b)) < WILDEST_LONG)
        strain = MAX(strain, fabs(sum_b - sum_a) / (0.5 + 0.5 * fabs(sum_a)));
    return strain;
}

/* What a step changed over what it may: above 1 it was too long. */
static double strain_of(Walk *walk, const BfNode *a, const BfNode *b)
{
    const BfCurveSpace *space = walk->space;
    double cosine = bf_curve_space_dot(space, a->place, a->tangent, b->tangent) /
                    sqrt(bf_curve_space_dot(space, a->place, b->tangent, b->tangent));
    double strain = sqrt(MAX(0, 2 - 2 * cosine)) / LARGEST_TURN;
    double spectral = strain_of_spectrum(walk, a, b);

    for (guint k = 1; k < a->period; k++) {
        for (guint i = 0; i < space->n; i++) {
            double change = b->orbit[k * space->n + i] - a->orbit[k * space->n + i];
            double unit = bf_curve_space_unit(space, a->orbit + k * space->n, i);

            strain = MAX(strain, fabs(change) / (2 * LONGEST_STEP * unit));
        }
    }
    return MAX(strain, spectral);
}

/* The node at which the curve from a to b leaves the span. */
static BfNode *clip(BfCurveSpace *space, const BfNode *a, const BfNode *b)
{
    guint n = space->n;
    double end = CLAMP(b->place[n], space->span.from, space->span.to), guess[BF_MAX_PLACE];
    BfNode *node;

    bf_curve_space_chord(space, a->place, b->place, guess);
    bf_curve_space_move(space, a->place, (end - a->place[n]) / guess[n], guess, guess);
    guess[n] = end;
    node = bf_node_solve(space, a->period, guess, NULL);
    for (guint i = 0; node != NULL && end == space->span.from && i <= n; i++)
        node->tangent[i] = -node->tangent[i];
    return node;
}

static BfNode *try_step(const Walk *walk)
{
    BfCurveSpace *space = walk->space;
    const BfNode *last = last_node(walk);
    double guess[BF_MAX_PLACE], chord[BF_MAX_PLACE];
    double leeway = walk->step < CORNER_STEP ? CORNER_LEEWAY : LEEWAY;
    g_autofree BfNode *node = NULL;

    bf_curve_space_move(space, last->place, walk->step, last->tangent, guess);
    node = bf_node_solve(space, last->period, guess, last->tangent);
    if (node != NULL && !bf_curve_space_covers(space, bf_node_value(space, node))) {
        g_autofree BfNode *beyond = node;

        node = clip(space, last, beyond);
    }
    if (node == NULL || !node->is_regular || bf_node_least_period(space, node) < node->period ||
        bf_curve_space_chord(space, last->place, node->place, chord) > leeway * walk->step)
        return NULL;
    return g_steal_pointer(&node);
}

/* A node right on a bifurcation would hide it, and two in one step could not be told apart. */
static gboolean is_awkward(Walk *walk, const BfNode *a, const BfNode *b)
{
    BfCrossing crossings[BF_MAX_CROSSINGS];

    if (!walk->has_dodged && !bf_node_is_at_end(walk->space, b) &&
        bf_node_count_side(walk->space, b, 0) > bf_node_count_side(walk->space, a, 0)) {
        walk->has_dodged = TRUE;
        return TRUE;
    }
    return walk->step > SEPARATING_STEP && bf_crossings_detect(walk->space, a, b, crossings) > 1;
}

static BfNode *find_next(Walk *walk)
{
    const BfNode *last = last_node(walk);

    walk->has_dodged = FALSE;
    while (walk->step > SHORTEST_STEP && !bf_branch_set_must_stop(walk->set)) {
        g_autofree BfNode *node = try_step(walk);
        double strain = node ? strain_of(walk, last, node) : 2;

        if (node != NULL && (strain <= 1 || walk->step < CORNER_STEP) &&
            !is_awkward(walk, last, node)) {
            double growth = strain > 1 ? 2 : AIM / MAX(strain, AIM / 2);

            walk->step = MIN(LONGEST_STEP, walk->step * growth);
            return g_steal_pointer(&node);
        }
        walk->step *= CLAMP(RETRY_AIM / strain, 0.1, 0.6);
    }
    return NULL;
}

/* The two halves of a doubled cycle change places as it passes through its parent. */
static gboolean passes_parent(const BfCurveSpace *space, const BfNode *a, const BfNode *b)
{
    guint half = a->period / 2 * space->n;
    double sum = 0;

    for (guint i = 0; a->period % 2 == 0 && i < half; i++) {
        double scale = space->residual->scale[i % space->n];

        sum +=
            (a->orbit[i] - a->orbit[half + i]) / scale * (b->orbit[i] - b->orbit[half + i]) / scale;
    }
    return sum < 0;
}

static void note_bifurcations(Walk *walk, const BfNode *a, const BfNode *b)
{
    BfCrossing crossings[BF_MAX_CROSSINGS];
    guint count = a->bifurcation ? 0 : bf_crossings_detect(walk->space, a, b, crossings);

    for (guint i = 0; i < count; i++) {
        BfBifurcationType type;
        g_autofree BfNode *node = bf_crossing_locate(walk->space, a, b, crossings[i], &type);

        if (node != NULL)
            bf_branch_set_record(walk->set, node, type, a, b);
        if (node != NULL && node->bifurcation != NULL)
            g_ptr_array_add(walk->curve->nodes, g_steal_pointer(&node));
    }
}

/* Moves b back along the line from a, to where a population first reaches zero. */
static void stop_at_zero(const BfCurveSpace *space, const BfNode *a, BfNode *b)
{
    guint n = space->n;
    double fraction = 1;

    for (guint i = 0; i < a->period * n; i++)
        if (space->residual->never_negative[i % n] && b->orbit[i] < MIN(0, a->orbit[i]))
            fraction = MIN(fraction, MAX(a->orbit[i], 0) / (a->orbit[i] - b->orbit[i]));
    for (guint i = 0; i < a->period * n; i++)
        b->orbit[i] = a->orbit[i] + fraction * (b->orbit[i] - a->orbit[i]);
    for (guint i = 0; i <= n; i++)
        b->place[i] = a->place[i] + fraction * (b->place[i] - a->place[i]);
    b->n_values = MIN(a->n_values, b->n_values);
    memcpy(b->values, a->values, b->n_values * sizeof(BfEigenvalue));
}

static gboolean is_wild(const BfCurveSpace *space, const BfNode *node)
{
    return node->period > 1 && bf_eigenvalue_growth(space->residual, node->values[0]) >
                                   (node->period > SHORT_PERIOD ? WILDEST_LONG : WILDEST_SHORT);
}

static gboolean has_escaped(const Walk *walk, const BfNode *node)
{
    for (guint i = 0; i < walk->space->n; i++)
        if (fabs(node->place[i]) >
            FURTHEST * MAX(walk->space->residual->scale[i], fabs(walk->origin->place[i])))
            return TRUE;
    return is_wild(walk->space, node);
}

static BfNode *close_loop(Walk *walk, const BfNode *last, BfNode *next)
{
    BfNode *origin = ++walk->n_steps > SHORTEST_LOOP && walk->origin->bifurcation == NULL
                         ? bf_node_find_between(walk->space, walk->origin, last, next)
                         : NULL;

    if (origin == NULL)
        return next;
    walk->is_closed = TRUE;
    g_free(next);
    return origin;
}

/* Adds a node, and the bifurcations before it. FALSE at the end of the curve. */
static gboolean advance(Walk *walk)
{
    BfCurveSpace *space = walk->space;
    const BfNode *last = last_node(walk);
    g_autofree BfNode *owned = find_next(walk);
    BfNode *next;

    if (owned == NULL)
        return FALSE;
    walk->set->n_nodes++;
    next = owned = close_loop(walk, last, owned);
    if (last->bifurcation == NULL && passes_parent(space, last, next)) {
        walk->curve->meets_parent[1] = TRUE;
        bf_branch_set_seed_parent(walk->set, last);
        g_ptr_array_add(walk->curve->nodes, g_steal_pointer(&owned));
        return FALSE;
    }
    note_bifurcations(walk, last, next);
    if (!bf_residual_admits(space->residual, next->orbit, next->period)) {
        stop_at_zero(space, last, next);
        if (last_node(walk)->bifurcation == NULL ||
            last_node(walk)->bifurcation->type != BF_BIFURCATION_TRANSCRITICAL)
            g_ptr_array_add(walk->curve->nodes, g_steal_pointer(&owned));
        return FALSE;
    }
    g_ptr_array_add(walk->curve->nodes, g_steal_pointer(&owned));
    return !walk->is_closed && !bf_node_is_at_end(space, next) && !has_escaped(walk, next);
}

static void walk_to_end(Walk *walk)
{
    while (walk->n_steps < MAX_STEPS && advance(walk))
        continue;
}

static void turn_round(const BfCurveSpace *space, BfCurve *curve)
{
    BfNode *origin = curve->nodes->pdata[0];

    for (guint i = 1; i < curve->nodes->len; i++)
        g_ptr_array_insert(curve->nodes, 0, g_ptr_array_steal_index(curve->nodes, i));
    for (guint i = 0; i <= space->n; i++)
        origin->tangent[i] = -origin->tangent[i];
    curve->meets_parent[0] = curve->meets_parent[1];
    curve->meets_parent[1] = FALSE;
}

static void grow_both_ways(BfBranchSet *set, const BfSeed *seed, BfCurve *curve)
{
    BfCurveSpace *space = &set->space;
    g_autofree BfNode *origin = bf_node_solve(space, seed->period, seed->place, NULL);
    Walk walk = {set, space, curve, origin, .step = FIRST_STEP};

    if (origin == NULL || !origin->is_regular || is_wild(space, origin) ||
        !bf_residual_admits(space->residual, origin->orbit, origin->period) ||
        bf_node_least_period(space, origin) < origin->period || bf_branch_set_knows(set, origin))
        return;
    if (origin->period % 2 == 0)
        bf_branch_set_seed_parent(set, origin);
    for (guint i = 0; i <= space->n; i++)
        origin->tangent[i] = -origin->tangent[i];
    g_ptr_array_add(curve->nodes, g_steal_pointer(&origin));
    walk_to_end(&walk);
    if (walk.is_closed)
        return;
    turn_round(space, curve);
    walk.step = FIRST_STEP;
    walk.n_steps = 0;
    walk_to_end(&walk);
}

/* The point of the cycle that the doubling splits most: from it the new cycle is best measured. */
static guint find_widest_split(BfCurveSpace *space, const BfBifurcation *flip, const double *place)
{
    guint n = space->n, widest = 0;
    g_autofree double *orbit = g_new(double, flip->period *n);
    double direction[BF_MAX_PLACE], beside[BF_MAX_PLACE], largest = 0;

    bf_node_eigenvector(space, place, flip->period, -1, direction);
    bf_curve_space_move(space, place, SPLITTING_OFFSET / space->zoom, direction, beside);
    if (!bf_residual_evaluate(space->residual, beside, flip->period, orbit))
        return 0;
    for (guint i = 0; i < flip->period * n; i++) {
        double split = fabs(orbit[i] - flip->points[i]) /
                       bf_curve_space_unit(space, flip->points + i / n * n, i % n);

        if (split > largest) {
            largest = split;
            widest = i / n;
        }
    }
    return widest;
}

static void grow_from_flip(BfBranchSet *set, const BfSeed *seed, BfCurve *curve)
{
    BfCurveSpace *space = &set->space;
    const BfBifurcation *flip = seed->flip;
    double place[BF_MAX_PLACE];
    Walk walk = {set, space, curve, .step = FIRST_STEP};
    BfNode *origin;
    gboolean goes_on;

    bf_vector_copy(space->n, place,
                   flip->points + find_widest_split(space, flip, seed->place) * space->n);
    place[space->n] = seed->place[space->n];
    walk.origin = origin = bf_node_take(space, seed->period, place);
    if (origin == NULL)
        return;
    origin->bifurcation = flip;
    bf_node_eigenvector(space, place, flip->period, -1, origin->tangent);
    g_ptr_array_add(curve->nodes, origin);
    goes_on = advance(&walk);
    if (bf_branch_set_knows(set, last_node(&walk)))
        g_ptr_array_set_size(curve->nodes, 0);
    else if (goes_on)
        walk_to_end(&walk);
}

gboolean bf_arclength_follow(BfBranchSet *set, const BfSeed *seed)
{
    g_autoptr(BfCurve) curve = bf_curve_new(seed->period);

    if (seed->kind == BF_SEED_FLIP)
        grow_from_flip(set, seed, curve);
    else if (seed->kind == BF_SEED_SINGULAR)
        bf_singular_follow(set, seed, curve);
    else
        grow_both_ways(set, seed, curve);
    if (curve->nodes->len < 2)
        return FALSE;
    g_ptr_array_add(set->curves, g_steal_pointer(&curve));
    return TRUE;
}
