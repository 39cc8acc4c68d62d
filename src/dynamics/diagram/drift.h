/* Whether a run has settled by the end of its transient. Chaos that keeps to its range has. */
#pragma once

#include "dynamics/diagram/sweep.h"

typedef enum {
    BF_DRIFT_NONE,
    BF_DRIFT_MOVING,
    BF_DRIFT_TRAPPED, /* rounding or underflow has put it on an unstable equilibrium */
} BfDrift;

/* Runs lanes that have just started through the sweep's transient, and judges the first n. FALSE if
 * cancelled. */
gboolean bf_drift_watch(const BfSweep *sweep, BfLanes *lanes, guint n, BfDrift *drifts,
                        GCancellable *cancellable);
