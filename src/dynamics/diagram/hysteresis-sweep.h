/* Sweeping a parameter slowly while the population follows, which shows hysteresis. */
#pragma once

#include "dynamics/diagram/sweep.h"

typedef struct BfHysteresisSweep BfHysteresisSweep;

/* Follows one run from the value `origin` to the near end of the span and on to its far end, in
 * small stages. The span may go downwards. NULL if cancelled. */
BfHysteresisSweep *bf_hysteresis_sweep_run(const BfSweep *sweep, double origin, BfInterval span,
                                           GCancellable *cancellable);
void bf_hysteresis_sweep_free(BfHysteresisSweep *hysteresis);

/* The state in which the run arrives at a value within the span. */
const double *bf_hysteresis_sweep_state(const BfHysteresisSweep *hysteresis, double value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfHysteresisSweep, bf_hysteresis_sweep_free)
