/* An equilibrium that is a double root, or has an infinite slope, whatever the parameter. */
#pragma once

#include "dynamics/continuation/branch-set.h"

/* `place` is the root followed by its parameter. */
gboolean bf_root_is_singular(BfCurveSpace *space, const BfRoot *root, const double *place);

/* Having no tangent, it is followed value by value. The curve stays empty if it is known. */
void bf_singular_follow(BfBranchSet *set, const BfSeed *seed, BfCurve *curve);
