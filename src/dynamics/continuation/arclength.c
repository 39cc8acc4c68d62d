/* Pseudo-arclength continuation of one curve (Keller 1977). */
#include "dynamics/continuation/branch-set.h"
#include "dynamics/continuation/crossing.h"
#include "dynamics/equilibria/matrix.h"

#include <math.h>

/* Lengths are those of BfCurveSpace. They are not round, so that nodes miss round bifurcations. */
#define FIRST_STEP 0.0037
#define LONGEST_STEP 0.0193
#define SEPARATING_STEP 1e-4 /* below this, two bifurcations may share a step */
#define CORNER_STEP 1e-8     /* and below this, it may go round a corner or over a jump */
#define SHORTEST_STEP 1e-10
#define LEEWAY 1.5 /* times its step that a node may lie, lest it change branches */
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
#define MAX_SHORT_GROWTH 1e4
#define MAX_LONG_GROWTH 40

typedef struct {
    BfBranchSet *set;
    BfCurveSpace *space;
    BfCurve *curve;
    const BfNode *origin;
    guint n_steps; /* since the origin */
    double step;
    double fastest; /* the largest growth or decay met near the boundary, which sets its scale */
    gboolean has_retried, is_closed;
} CurveFollower;

static BfNode *last_node(const CurveFollower *follower)
{
    return follower->curve->nodes->pdata[follower->curve->nodes->len - 1];
}

/* The eigenvalues on either side of the boundary may approach it only by degrees, so that none
 * crosses and comes back unseen. */
static double spectral_ratio(CurveFollower *follower, const BfNode *a, const BfNode *b)
{
    const BfResidual *residual = follower->space->residual;
    guint n_unstable = bf_node_count_side(follower->space, a, 1);
    double ratio = 0, sum_a = 0, sum_b = 0;

    for (guint i = MAX(n_unstable, 1) - 1; i <= n_unstable && i < MIN(a->n_values, b->n_values);
         i++) {
        double before = bf_eigenvalue_growth(residual, a->values[i]);
        double after = bf_eigenvalue_growth(residual, b->values[i]), margin;

        if (!isfinite(before - after) || (residual->iterates && before > MAX_LONG_GROWTH))
            continue;
        follower->fastest = MAX(follower->fastest, MAX(fabs(before), fabs(a->values[i].im)));
        margin = residual->is_seasonal ? SEASONAL_MARGIN
                 : residual->iterates  ? MAP_MARGIN
                                       : FLOW_MARGIN * follower->fastest;
        if (before != after)
            ratio = MAX(ratio, fabs(after - before) / (LARGEST_APPROACH * (fabs(before) + margin)));
    }
    for (guint i = 0; residual->iterates && i < a->n_values; i++) {
        sum_a += a->values[i].re;
        sum_b += b->values[i].re;
    }
    if (MIN(fabs(sum_a), fabs(sum_b)) < MAX_LONG_GROWTH)
        ratio = MAX(ratio, fabs(sum_b - sum_a) / (0.5 + 0.5 * fabs(sum_a)));
    return ratio;
}

/* What a step changed over what it may: above 1 it was too long. */
static double step_ratio(CurveFollower *follower, const BfNode *a, const BfNode *b)
{
    const BfCurveSpace *space = follower->space;
    double cosine = bf_curve_space_dot(space, a->place, a->tangent, b->tangent) /
                    sqrt(bf_curve_space_dot(space, a->place, b->tangent, b->tangent));
    double ratio = sqrt(MAX(0, 2 - 2 * cosine)) / LARGEST_TURN;
    double spectral = spectral_ratio(follower, a, b);

    for (guint k = 1; k < a->period; k++) {
        for (guint i = 0; i < space->n; i++) {
            double change = bf_residual_gap(space->residual, i, a->orbit[k * space->n + i],
                                            b->orbit[k * space->n + i]);
            double unit = bf_curve_space_unit(space, a->orbit + k * space->n, i);

            ratio = MAX(ratio, fabs(change) / (2 * LONGEST_STEP * unit));
        }
    }
    return MAX(ratio, spectral);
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

static BfNode *try_step(const CurveFollower *follower)
{
    BfCurveSpace *space = follower->space;
    const BfNode *last = last_node(follower);
    double guess[BF_MAX_PLACE], chord[BF_MAX_PLACE];
    double leeway = follower->step < CORNER_STEP ? CORNER_LEEWAY : LEEWAY;
    g_autofree BfNode *node = NULL;

    bf_curve_space_move(space, last->place, follower->step, last->tangent, guess);
    node = bf_node_solve(space, last->period, guess, last->tangent);
    if (node != NULL && !bf_curve_space_covers(space, bf_node_value(space, node))) {
        g_autofree BfNode *beyond = node;

        node = clip(space, last, beyond);
    }
    if (node == NULL || !node->is_regular || bf_node_least_period(space, node) < node->period ||
        bf_curve_space_chord(space, last->place, node->place, chord) > leeway * follower->step)
        return NULL;
    return g_steal_pointer(&node);
}

/* A node right on a bifurcation would hide it, and two in one step could not be told apart. */
static gboolean hides_bifurcation(CurveFollower *follower, const BfNode *a, const BfNode *b)
{
    BfCrossing crossings[BF_MAX_CROSSINGS];

    if (!follower->has_retried && !bf_node_is_at_end(follower->space, b) &&
        bf_node_count_side(follower->space, b, 0) > bf_node_count_side(follower->space, a, 0)) {
        follower->has_retried = TRUE;
        return TRUE;
    }
    return follower->step > SEPARATING_STEP &&
           bf_crossings_detect(follower->space, a, b, crossings) > 1;
}

static BfNode *find_next(CurveFollower *follower)
{
    const BfNode *last = last_node(follower);

    follower->has_retried = FALSE;
    while (follower->step > SHORTEST_STEP && !bf_branch_set_must_stop(follower->set)) {
        g_autofree BfNode *node = try_step(follower);
        double ratio = node ? step_ratio(follower, last, node) : 2;

        if (node != NULL && (ratio <= 1 || follower->step < CORNER_STEP) &&
            !hides_bifurcation(follower, last, node)) {
            double growth = ratio > 1 ? 2 : AIM / MAX(ratio, AIM / 2);

            follower->step = MIN(LONGEST_STEP, follower->step * growth);
            return g_steal_pointer(&node);
        }
        follower->step *= CLAMP(RETRY_AIM / ratio, 0.1, 0.6);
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

        sum += bf_residual_gap(space->residual, i % space->n, a->orbit[i], a->orbit[half + i]) /
               scale *
               bf_residual_gap(space->residual, i % space->n, b->orbit[i], b->orbit[half + i]) /
               scale;
    }
    return sum < 0;
}

static void note_bifurcations(CurveFollower *follower, const BfNode *a, const BfNode *b)
{
    BfCrossing crossings[BF_MAX_CROSSINGS];
    guint count = a->bifurcation ? 0 : bf_crossings_detect(follower->space, a, b, crossings);

    for (guint i = 0; i < count; i++) {
        BfBifurcationType type;
        g_autofree BfNode *node = bf_crossing_locate(follower->space, a, b, crossings[i], &type);

        if (node != NULL)
            bf_branch_set_record(follower->set, node, type, a, b);
        if (node != NULL && node->bifurcation != NULL)
            g_ptr_array_add(follower->curve->nodes, g_steal_pointer(&node));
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

static gboolean is_too_unstable(const BfCurveSpace *space, const BfNode *node)
{
    return node->period > 1 &&
           bf_eigenvalue_growth(space->residual, node->values[0]) >
               (node->period > SHORT_PERIOD ? MAX_LONG_GROWTH : MAX_SHORT_GROWTH);
}

static gboolean has_escaped(const CurveFollower *follower, const BfNode *node)
{
    for (guint i = 0; i < follower->space->n; i++)
        if (fabs(node->place[i]) >
            FURTHEST * MAX(follower->space->residual->scale[i], fabs(follower->origin->place[i])))
            return TRUE;
    return is_too_unstable(follower->space, node);
}

static BfNode *close_loop(CurveFollower *follower, const BfNode *last, BfNode *next)
{
    BfNode *origin = ++follower->n_steps > SHORTEST_LOOP && follower->origin->bifurcation == NULL
                         ? bf_node_find_between(follower->space, follower->origin, last, next)
                         : NULL;

    if (origin == NULL)
        return next;
    follower->is_closed = TRUE;
    g_free(next);
    return origin;
}

/* Adds a node, and the bifurcations before it. FALSE at the end of the curve. */
static gboolean advance(CurveFollower *follower)
{
    BfCurveSpace *space = follower->space;
    const BfNode *last = last_node(follower);
    g_autofree BfNode *owned = find_next(follower);
    BfNode *next;

    if (owned == NULL)
        return FALSE;
    follower->set->n_nodes++;
    next = owned = close_loop(follower, last, owned);
    if (last->bifurcation == NULL && passes_parent(space, last, next)) {
        follower->curve->meets_parent[1] = TRUE;
        bf_branch_set_seed_parent(follower->set, last);
        g_ptr_array_add(follower->curve->nodes, g_steal_pointer(&owned));
        return FALSE;
    }
    note_bifurcations(follower, last, next);
    if (!bf_residual_admits(space->residual, next->orbit, next->period)) {
        stop_at_zero(space, last, next);
        if (last_node(follower)->bifurcation == NULL ||
            last_node(follower)->bifurcation->type != BF_BIFURCATION_TRANSCRITICAL)
            g_ptr_array_add(follower->curve->nodes, g_steal_pointer(&owned));
        return FALSE;
    }
    g_ptr_array_add(follower->curve->nodes, g_steal_pointer(&owned));
    return !follower->is_closed && !bf_node_is_at_end(space, next) && !has_escaped(follower, next);
}

static void follow_to_end(CurveFollower *follower)
{
    while (follower->n_steps < MAX_STEPS && advance(follower))
        continue;
}

static void reverse_curve(const BfCurveSpace *space, BfCurve *curve)
{
    BfNode *origin = curve->nodes->pdata[0];

    for (guint i = 1; i < curve->nodes->len; i++)
        g_ptr_array_insert(curve->nodes, 0, g_ptr_array_steal_index(curve->nodes, i));
    for (guint i = 0; i <= space->n; i++)
        origin->tangent[i] = -origin->tangent[i];
    curve->meets_parent[0] = curve->meets_parent[1];
    curve->meets_parent[1] = FALSE;
}

static void follow_both_ways(BfBranchSet *set, const BfSeed *seed, BfCurve *curve)
{
    BfCurveSpace *space = &set->space;
    g_autofree BfNode *origin = bf_node_solve(space, seed->period, seed->place, NULL);
    CurveFollower follower = {set, space, curve, origin, .step = FIRST_STEP};

    if (origin == NULL || !origin->is_regular || is_too_unstable(space, origin) ||
        !bf_residual_admits(space->residual, origin->orbit, origin->period) ||
        bf_node_least_period(space, origin) < origin->period || bf_branch_set_knows(set, origin))
        return;
    if (origin->period % 2 == 0)
        bf_branch_set_seed_parent(set, origin);
    for (guint i = 0; i <= space->n; i++)
        origin->tangent[i] = -origin->tangent[i];
    g_ptr_array_add(curve->nodes, g_steal_pointer(&origin));
    follow_to_end(&follower);
    if (follower.is_closed)
        return;
    reverse_curve(space, curve);
    follower.step = FIRST_STEP;
    follower.n_steps = 0;
    follow_to_end(&follower);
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
        double split = fabs(bf_residual_gap(space->residual, i % n, flip->points[i], orbit[i])) /
                       bf_curve_space_unit(space, flip->points + i / n * n, i % n);

        if (split > largest) {
            largest = split;
            widest = i / n;
        }
    }
    return widest;
}

static void follow_from_flip(BfBranchSet *set, const BfSeed *seed, BfCurve *curve)
{
    BfCurveSpace *space = &set->space;
    const BfBifurcation *flip = seed->flip;
    double place[BF_MAX_PLACE];
    CurveFollower follower = {set, space, curve, .step = FIRST_STEP};
    BfNode *origin;
    gboolean goes_on;

    bf_vector_copy(space->n, place,
                   flip->points + find_widest_split(space, flip, seed->place) * space->n);
    place[space->n] = seed->place[space->n];
    follower.origin = origin = bf_node_take(space, seed->period, place);
    if (origin == NULL)
        return;
    origin->bifurcation = flip;
    bf_node_eigenvector(space, place, flip->period, -1, origin->tangent);
    g_ptr_array_add(curve->nodes, origin);
    goes_on = advance(&follower);
    if (bf_branch_set_knows(set, last_node(&follower)))
        g_ptr_array_set_size(curve->nodes, 0);
    else if (goes_on)
        follow_to_end(&follower);
}

gboolean bf_arclength_follow(BfBranchSet *set, const BfSeed *seed)
{
    g_autoptr(BfCurve) curve = g_new(BfCurve, 1);

    *curve = (BfCurve){seed->period, g_ptr_array_new_with_free_func(g_free)};
    if (seed->kind == BF_SEED_FLIP)
        follow_from_flip(set, seed, curve);
    else if (seed->kind == BF_SEED_SINGULAR)
        bf_singular_follow(set, seed, curve);
    else
        follow_both_ways(set, seed, curve);
    if (curve->nodes->len < 2)
        return FALSE;
    g_ptr_array_add(set->curves, g_steal_pointer(&curve));
    return TRUE;
}
