/* Aliasing: a cycle above the Nyquist frequency can pass through the same points as a slow one. */
#pragma once

#include "observations/fit/least-squares.h"

/* Whether the run of a flow turns more often than it was observed. A forced flow has its pace from
 * outside, and a map has nothing between its steps, so neither counts. */
gboolean bf_guess_is_alias(const BfFitProblem *problem, const BfGuess *guess);
