/* A model's equations with no names or labels: all that the engine needs. Immutable once built. */
#pragma once

#include "model/expr.h"

/* Of a model, counting a map's remembered values. Tangent systems have more variables. */
#define BF_MAX_VARIABLES 64
#define BF_MAX_PARAMETERS 256
#define BF_MAX_DELAYS 16

typedef enum { BF_KIND_MAP, BF_KIND_FLOW, BF_KIND_DELAY } BfKind;

typedef struct {
    guint variable;
    const BfExpr *lag; /* of parameters only */
} BfDelay;

typedef struct {
    const BfExpr *rule;    /* a map's next value, or a flow's rate of change */
    const BfExpr *history; /* of time and parameters, before t = 0; NULL for the start */
    /* Errors are held to a fraction of the variable's value or of this, whichever is larger. It
     * is 0 for a population that cannot cross zero, which so keeps its sign however small. */
    double floor;
} BfRule;

typedef struct {
    BfKind kind;
    guint n_variables, n_parameters, n_delays;
    BfRule *rules;
    BfDelay *delays;
    const BfExpr *period; /* of a forced flow, or NULL */
    const BfExpr *step;   /* the time that one step of a map takes, or NULL for 1 */
    gboolean implicit;    /* a step that gives NaN is an equation that found no solution */
    BfExprPool *pool;
} BfSystem;

/* Takes the pool. The caller fills in the rules and delays. */
BfSystem *bf_system_new(BfExprPool *pool, BfKind kind, guint n_variables, guint n_parameters,
                        guint n_delays);
BfSystem *bf_system_ref(BfSystem *system);
void bf_system_unref(BfSystem *system);

/* A copy in its own pool, to build on, with `copies` times the variables and delays. Those of the
 * first copy are filled in. */
BfSystem *bf_system_extend(const BfSystem *system, guint copies);

/* The `rule` of every variable, in a new array. */
const BfExpr **bf_system_list_rules(const BfSystem *system);

/* Whether the variable is a factor of its own rule, so that at zero it stays there. */
static inline gboolean bf_system_is_population(const BfSystem *system, guint variable)
{
    return system->rules[variable].floor == 0;
}

/* Whether time itself appears in a rule. */
gboolean bf_system_uses_time(const BfSystem *system);

/* The system followed by n_tangents small displacements, each of n_variables variables, that the
 * linearised equations advance. If `parameter` is not -1, the last displacement also feels that
 * parameter: started at 0, it is the derivative of the run with respect to it. (A lag or period is
 * not differentiated.) */
BfSystem *bf_system_with_tangents(const BfSystem *system, guint n_tangents, int parameter);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfSystem, bf_system_unref)
