/* Where searches begin. */
#pragma once

#include "dynamics/equilibria/residual.h"

/* Of runs that need only end near enough to a root for Newton's method. */
#define BF_SETTLING_TOLERANCE 1e-6

/* States spread over the ranges: the setup's start first, then mostly evenly, some by equal ratios
 * from far below to far above, and some with variables at zero. Free with g_free. */
double *bf_starts_spread(const BfResidual *residual, guint n_starts);

/* The setup's start, then states spread evenly within the ranges. */
double *bf_starts_within(const BfResidual *residual, guint n_starts);

/* Runs on from each start, in place, for a number of seasons, or else of a map's or the solver's
 * steps. Returns the most steps that a run took, of those that did not fail; 0 if all did. */
double bf_starts_settle(const BfResidual *residual, double *starts, guint n_starts, guint count);
