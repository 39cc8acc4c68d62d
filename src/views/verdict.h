/* What the scene's run settles on. */
#pragma once

#include "dynamics/longrun/attractor.h"
#include "views/request.h"

/* NULL until something is known. */
const BfAttractor *bf_ask_attractor(BfRequest *request);

/* "Cycle of period 4", "Chaotic": the words for one of many runs. */
char *bf_outcome_title(BfOutcome outcome);
