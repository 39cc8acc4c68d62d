/* Pseudo-arclength continuation of one curve (Keller 1977). */
#pragma once

#include "dynamics/continuation/branch-set.h"

/* Adds the curve that grows from a seed to the set. FALSE if it was known, or there is none. */
gboolean bf_arclength_follow(BfBranchSet *set, const BfSeed *seed);
