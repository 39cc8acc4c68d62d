/* Sweeping a parameter slowly while the population follows, which shows hysteresis. */
#pragma once

#include "dynamics/diagram/sweep.h"

typedef struct BfCarry BfCarry;

/* Follows one run from the value `origin` to the near end of the span and on to its far end, in
 * small stages. The span may go downwards. NULL if cancelled. */
BfCarry *bf_carry_run(const BfSweep *sweep, double origin, BfSpan span, GCancellable *cancellable);
void bf_carry_free(BfCarry *carry);

/* The state in which the run arrives at a value within the span. */
const double *bf_carry_state(const BfCarry *carry, double value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfCarry, bf_carry_free)
