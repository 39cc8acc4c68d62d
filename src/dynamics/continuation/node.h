/* Points on a curve of roots. A place is a state followed by the parameter. */
#pragma once

#include "dynamics/continuation/continuation.h"
#include "dynamics/equilibria/eigensystem.h"

#define BF_MAX_PLACE (BF_MAX_VARIABLES + 1)

/* Where curves live, and how lengths are measured there: the span has length 1. */
typedef struct {
    BfResidual *residual;
    BfEigensystem *eigensystem;
    guint n, parameter;
    BfInterval span; /* ascending */
    double zoom;     /* how much less the states are expected to change, since the span is narrow */
} BfCurveSpace;

typedef struct {
    guint period, n_values;
    double *place, *tangent; /* the tangent has length 1 */
    double *orbit;           /* `period` states */
    BfEigenvalue *values;    /* dominant first */
    gboolean is_regular;     /* else it has no tangent */
    const BfBifurcation *bifurcation;
} BfNode;

void bf_curve_space_init(BfCurveSpace *space, const BfSetup *setup, guint parameter,
                         BfInterval span, GCancellable *cancellable);
void bf_curve_space_clear(BfCurveSpace *space);

/* The change in one coordinate that has length 1 near a place. */
double bf_curve_space_unit(const BfCurveSpace *space, const double *place, guint coordinate);
double bf_curve_space_dot(const BfCurveSpace *space, const double *place, const double *a,
                          const double *b);
/* Sets `chord` to b − a and returns its length. */
double bf_curve_space_chord(const BfCurveSpace *space, const double *a, const double *b,
                            double *chord);
/* origin + factor × direction */
void bf_curve_space_move(const BfCurveSpace *space, const double *origin, double factor,
                         const double *direction, double *place);
gboolean bf_curve_space_covers(const BfCurveSpace *space, double value);

/* Newton's method from a guess, at right angles to `across`, to which the tangent will then point;
 * with NULL, at the guess's parameter. NULL if it fails or is cancelled. Free with g_free. */
BfNode *bf_node_solve(BfCurveSpace *space, guint period, const double *guess, const double *across);

/* A node at a place that is a root already, or NULL. */
BfNode *bf_node_take(BfCurveSpace *space, guint period, const double *place);

/* The node on the curve between a and b that is the same cycle as `node`, or NULL. */
BfNode *bf_node_find_between(BfCurveSpace *space, const BfNode *node, const BfNode *a,
                             const BfNode *b);

/* The direction in which the derivative at the node has this real eigenvalue, with length 1. */
void bf_node_eigenvector(BfCurveSpace *space, const double *place, guint period, double eigenvalue,
                         double *direction);

gboolean bf_node_is_at_end(const BfCurveSpace *space, const BfNode *node);
guint bf_node_least_period(const BfCurveSpace *space, const BfNode *node);
/* How many eigenvalues are on one side of the boundary, as bf_eigenvalue_side has it. */
guint bf_node_count_side(const BfCurveSpace *space, const BfNode *node, int side);

static inline double bf_node_value(const BfCurveSpace *space, const BfNode *node)
{
    return node->place[space->n];
}
