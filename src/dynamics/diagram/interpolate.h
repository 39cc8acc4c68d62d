/* For a draft of few columns, whose branches would else be drawn as wide steps. */
#pragma once

#include "dynamics/diagram/sweep.h"

/* `factor` columns for each. A point of the sweep's variable moves towards the nearest one in the
 * next column, by their difference or their ratio. */
BfKept *bf_kept_interpolate(const BfKept *kept, const BfSweep *sweep, guint factor,
                            gboolean by_ratio);
