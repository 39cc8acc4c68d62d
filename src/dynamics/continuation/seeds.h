/* Where continuation begins. */
#pragma once

#include "dynamics/continuation/branch-set.h"

/* Seeds the equilibria that a search finds at several values of the parameter. */
void bf_seeds_search(BfBranchSet *set);

/* Seeds the cycles that runs settle on across the span, if their windows are wide enough to see. */
void bf_seeds_simulate(BfBranchSet *set);
