/* Follows a continuum of roots. */
#pragma once

#include "dynamics/equilibria/eigensystem.h"

/* The states, as doubles, of a line of roots through a root that is not simple. NULL if the root is
 * isolated after all. */
GArray *bf_line_trace(BfResidual *residual, const BfRoot *root);

/* Its stretches, each a GArray of states. They meet where the line turns from attracting runs to
 * repelling them. */
GPtrArray *bf_line_divide(BfEigensystem *eigensystem, const GArray *line, guint period);

/* Whether a point of the root lies on the line, or on its straight extension past the ranges. */
gboolean bf_line_holds(const BfResidual *residual, const double *line, guint n_states,
                       const BfRoot *root);
