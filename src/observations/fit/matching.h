/* Guesses which column counts which variable. */
#pragma once

#include "observations/fit/observations.h"

/* Adds matches by name, by label, or else by order. None if there is no ground for a guess. */
void bf_observations_guess(BfObservations *observations, const BfModel *model);
