/* An equilibrium that is a double root, or has an infinite slope, whatever the parameter. */
#include "dynamics/continuation/branch-set.h"
#include "dynamics/equilibria/matrix.h"
#include "dynamics/equilibria/search.h"

#define N_NODES 65
#define FURTHEST_STEP 0.25

gboolean bf_root_is_singular(BfCurveSpace *space, const BfRoot *root, const double *place)
{
    g_autofree BfNode *node = bf_node_take(space, 1, place);
    return node != NULL && (root->nullity > 0 || !node->is_regular);
}

/* Moves the place to the nearest singular root at its parameter, if there is one within reach. */
static BfNode *solve(BfCurveSpace *space, BfSearch *search, double *place)
{
    const BfRoot *best = NULL;
    double nearest = FURTHEST_STEP, other[BF_MAX_PLACE], chord[BF_MAX_PLACE];
    BfNode *node;

    bf_search_set_parameter(search, space->parameter, place[space->n]);
    search->wide->work = search->single->work = 0;
    bf_search_run(search);
    space->residual->work += search->wide->work + search->single->work;
    other[space->n] = place[space->n];
    for (guint r = 0; r < search->roots->len; r++) {
        const BfRoot *root = search->roots->pdata[r];
        double distance;

        bf_vector_copy(space->n, other, root->points);
        distance = bf_curve_space_chord(space, place, other, chord);
        if (distance < nearest && bf_root_is_singular(space, root, other)) {
            nearest = distance;
            best = root;
        }
    }
    if (best != NULL)
        bf_vector_copy(space->n, place, best->points);
    if (best == NULL || !(node = bf_node_take(space, 1, place)))
        return NULL;
    bf_eigensystem_classify(space->eigensystem, best, &(BfEquilibrium){0});
    node->values[0] = g_array_index(space->eigensystem->values, BfEigenvalue, 0);
    return node;
}

/* An epidemic that is absent can be so unstable over a season that rounding hides its tangent. It
 * does not move with the parameter, so no search is needed. */
static BfNode *take_if_unmoved(BfCurveSpace *space, const double *place)
{
    BfResidual *residual = space->residual;
    g_autofree BfNode *node = residual->is_seasonal ? bf_node_take(space, 1, place) : NULL;

    if (node == NULL || node->is_regular || bf_eigenvalue_side(residual, node->values[0]) <= 0 ||
        !(bf_residual_distance(residual, place, residual->image) < bf_residual_tolerance(residual)))
        return NULL;
    return g_steal_pointer(&node);
}

/* Every curve of this kind has its nodes at the same values. */
static gboolean is_known(BfBranchSet *set, const BfNode *node)
{
    double chord[BF_MAX_PLACE];

    for (guint c = 0; c < set->curves->len; c++) {
        const GPtrArray *nodes = ((BfCurve *)set->curves->pdata[c])->nodes;

        for (guint i = 0; i < nodes->len; i++)
            if (bf_curve_space_chord(&set->space, node->place, ((BfNode *)nodes->pdata[i])->place,
                                     chord) < 1e-4)
                return TRUE;
    }
    return bf_branch_set_knows(set, node);
}

static void follow_towards(BfBranchSet *set, const BfSeed *seed, gboolean upwards, BfCurve *curve)
{
    BfCurveSpace *space = &set->space;
    guint n = space->n;
    double place[BF_MAX_PLACE];
    g_autoptr(BfSearch) search =
        bf_search_new(&space->residual->setup, 1, BF_SEARCH_THOROUGH, space->residual->cancellable);

    bf_vector_copy(n + 1, place, seed->place);
    for (guint i = 0; i < N_NODES && !bf_branch_set_must_stop(set); i++) {
        g_autofree BfNode *node = NULL;

        place[n] = bf_interval_node(space->span, upwards ? i : N_NODES - 1 - i, N_NODES);
        if ((place[n] > seed->place[n]) != upwards)
            continue;
        if (!(node = take_if_unmoved(space, place)))
            node = solve(space, search, place);
        if (node == NULL || is_known(set, node))
            return;
        g_ptr_array_insert(curve->nodes, upwards ? -1 : 0, g_steal_pointer(&node));
    }
}

void bf_singular_follow(BfBranchSet *set, const BfSeed *seed, BfCurve *curve)
{
    follow_towards(set, seed, FALSE, curve);
    follow_towards(set, seed, TRUE, curve);
}
