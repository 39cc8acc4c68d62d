/* Root finders. What they give is a candidate, which bf_root_examine accepts or not. */
#pragma once

#include "dynamics/equilibria/residual.h"

/* Damped Newton from every start at once, a lane each. A start becomes the root that it reaches, or
 * its first variable NaN. A cancellation leaves some halfway. */
void bf_solve_newton(BfResidual *residual, guint period, double *starts, guint n_starts);

/* Powell's (1970) dogleg, on a residual of one lane. It gets through where Newton's steps are too
 * wild. */
gboolean bf_solve_dogleg(BfResidual *residual, guint period, double *state);

/* Brent's (1973) method between two values at which the function's signs differ. NaN if the
 * function gives NaN on the way. */
double bf_solve_bracket(double (*function)(double x, void *data), void *data, double from,
                        double to, double tolerance);
