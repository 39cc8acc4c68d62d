/* Weighted sums of the variables that never change, such as S + I + R. */
#pragma once

#include "dynamics/traits/region.h"

/* The system whose equilibria are those on the start's own totals, and are isolated. It pulls each
 * total back to that value, and says so in `n_totals`. The setup is learned; the region may be
 * NULL. */
BfSystem *bf_system_on_totals(const BfSetup *setup, const BfRegion *region);

/* Shares, as in a replicator equation, keep their sum only where it is 1, and rounding can drive a
 * run off it. This system, the same elsewhere, holds them there. NULL if there are no shares. */
BfSystem *bf_system_hold_shares(const BfSetup *setup);
