/* What the Jacobian of a map, or of a flow without delays, says of growth. */
#pragma once

#include "engine/setup.h"

/* The largest exponent at an equilibrium, from its eigenvalues; 0 if within their error of it, and
 * NaN if the Jacobian is not finite. */
double bf_linear_exponent(const BfSetup *setup, const double *state);

/* The logarithm of the factor by which a map changes volumes over n_states consecutive states. */
double bf_linear_volume_growth(const BfSetup *setup, const double *states, guint n_states);
