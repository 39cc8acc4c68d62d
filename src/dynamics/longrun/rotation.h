/* What the angles of a settled run do on their circles. */
#pragma once

#include "dynamics/longrun/attractor.h"
#include "dynamics/longrun/settle.h"

/* Runs on for a cycle, or for a while, and sets each angle's range and state in `attractor`, and
 * whether it goes round. */
void bf_measure_angles(const BfSystem *system, const BfSettled *settled, BfAttractor *attractor);
