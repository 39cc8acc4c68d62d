/* A count of the equilibria at many values of two parameters, for maps of a parameter plane. */
#pragma once

#include "base/parallel.h"
#include "dynamics/longrun/points.h"

/* Both coordinates are parameters. Fills two arrays, either of which may be NULL: the number of
 * stable equilibria, and the period of small oscillations, NaN where there are none. That period is
 * of an equilibrium that is no saddle, with as few variables at zero as can be. Points should come
 * row by row, since roots are followed from each to the next; they are spread over the cores. FALSE
 * with an error, which is G_IO_ERROR_CANCELLED after a cancellation. */
gboolean bf_equilibria_count(const BfSetup *setup, const BfPoints *points, double *n_stable,
                             double *oscillation, const BfMonitor *monitor, GError **error);
