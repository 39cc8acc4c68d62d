#include "dynamics/continuation/singular.h"

#include "dynamics/equilibria/matrix.h"
#include "dynamics/equilibria/search.h"

#include <math.h>

#define N_NODES 65
#define FURTHEST_STEP 0.25

gboolean bf_root_is_singular(BfSpace *space, const BfRoot *root, const double *place)
{
    g_autofree BfNode *node = bf_node_take(space, 1, place);
    return node != NULL && (root->nullity > 0 || !node->is_regular);
}

/* Moves the place to the nearest singular root at its parameter, if there is one within reach. */
static BfNode *solve(BfSpace *space, BfSearch *search, double *place)
{
    const BfRoot *best = NULL;
    double nearest = FURTHEST_STEP, other[BF_MAX_PLACE], chord[BF_MAX_PLACE];
    BfNode *node;

    bf_search_set_parameter(search, space->parameter, place[space->n]);
    bf_search_run(search);
    other[space->n] = place[space->n];
    for (guint r = 0; r < search->roots->len; r++) {
        const BfRoot *root = search->roots->pdata[r];
        double distance;

        bf_vector_copy(space->n, other, root->points);
        distance = bf_space_chord(space, place, other, chord);
        if (distance < nearest && bf_root_is_singular(space, root, other)) {
            nearest = distance;
            best = root;
        }
    }
    if (best == NULL)
        return NULL;
    bf_vector_copy(space->n, place, best->points);
    node = bf_node_take(space, 1, place);
    bf_eigensystem_judge(space->spectrum, best, &(BfEquilibrium){0});
    node->values[0] = g_array_index(space->spectrum->values, BfEigenvalue, 0);
    return node;
}

/* Every curve of this kind has its nodes at the same values. */
static gboolean is_known(BfAtlas *atlas, const BfNode *node)
{
    double chord[BF_MAX_PLACE];

    for (guint c = 0; c < atlas->curves->len; c++) {
        const GPtrArray *nodes = ((BfCurve *)atlas->curves->pdata[c])->nodes;

        for (guint i = 0; i < nodes->len; i++)
            if (bf_space_chord(&atlas->space, node->place, ((BfNode *)nodes->pdata[i])->place,
                               chord) < 1e-4)
                return TRUE;
    }
    return bf_atlas_knows(atlas, node);
}

static void follow_towards(BfAtlas *atlas, const BfSeed *seed, gboolean upwards, BfCurve *curve)
{
    BfSpace *space = &atlas->space;
    guint n = space->n;
    double place[BF_MAX_PLACE];
    g_autoptr(BfSearch) search =
        bf_search_new(&space->residual->setup, 1, BF_SEARCH_THOROUGH, space->residual->cancellable);

    bf_vector_copy(n + 1, place, seed->place);
    for (guint i = 0; i < N_NODES && !bf_atlas_must_stop(atlas); i++) {
        g_autofree BfNode *node = NULL;

        place[n] = bf_span_node(space->span, upwards ? i : N_NODES - 1 - i, N_NODES);
        if ((place[n] > seed->place[n]) != upwards)
            continue;
        node = solve(space, search, place);
        if (node == NULL || is_known(atlas, node))
            return;
        g_ptr_array_insert(curve->nodes, upwards ? -1 : 0, g_steal_pointer(&node));
    }
}

void bf_singular_follow(BfAtlas *atlas, const BfSeed *seed, BfCurve *curve)
{
    follow_towards(atlas, seed, FALSE, curve);
    follow_towards(atlas, seed, TRUE, curve);
}
