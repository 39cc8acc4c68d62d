/* Advances the lanes of a flow by equal work rather than by equal time. */
#pragma once

#include "engine/lanes.h"

/* Each lane tries n_attempts steps, but goes no further than its own entry of `counts`. Where it
 * falls short, the entry becomes the count that it reached, which is smaller. */
void bf_lanes_burst(BfLanes *lanes, guint n_attempts, double *counts);
