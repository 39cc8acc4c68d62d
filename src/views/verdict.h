/* What the scene's run settles on. */
#pragma once

#include "dynamics/longrun/fate.h"

/* "Cycle of period 4", "Chaotic": the words for one of many runs. */
char *bf_outcome_title(BfOutcome outcome);
