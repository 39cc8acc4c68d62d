/* Special care for populations: variables whose own equation has them as a factor, so that zero
 * stays zero and is never crossed. */
#pragma once

#include "model/model.h"

/* Sets each rule's error floor, and makes a formula that divides by a population take its limit at
 * zero: with z = f/ρ, ρ z exp(−z) is 0 there, not NaN. */
void bf_model_protect_populations(BfModel *model);
