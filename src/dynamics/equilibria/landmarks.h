/* What is drawn beside equilibria: invariant manifolds, inflection points, and a nearby start. */
#pragma once

#include "base/point.h"
#include "dynamics/equilibria/equilibria.h"

/* x is the first variable and y the second. */
typedef struct {
    BfPoint min, max;
} BfPlaneBox;

/* One half of a saddle's stable or unstable manifold. */
typedef struct {
    gboolean is_stable;
    GArray *points; /* BfPoint, from the saddle outwards; NaN breaks the line */
} BfSeparatrix;

/* The BfSeparatrix of every saddle among `equilibria`, as bf_equilibria_find gave them for this
 * setup, fine enough to draw in the box and reaching a little beyond it. Flows of two variables
 * have both manifolds, maps of two the unstable one, and other systems none. Halves that start into
 * negative populations are left out. After a cancellation some are missing. */
GPtrArray *bf_separatrices_trace(const BfSetup *setup, const GPtrArray *equilibria, BfPlaneBox box,
                                 GCancellable *cancellable);

typedef struct {
    double state, rate;
    gboolean is_fastest; /* the speed |rate| has a maximum there, not a minimum */
} BfInflection;

/* The BfInflection between two states, ascending: where the rate of a flow of one variable is
 * extreme and not zero. Other systems have none. */
GArray *bf_inflections_find(const BfSetup *setup, double from, double to);

/* Sets `start`, of n_variables, a small way from one of the equilibrium's points along its dominant
 * direction, and keeps populations from being negative. */
void bf_equilibrium_start_beside(const BfSetup *setup, const BfEquilibrium *equilibrium,
                                 guint point, double *start);
