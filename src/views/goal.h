/* Whether the scene now reaches the goal of its lesson's step. */
#pragma once

#include "dynamics/longrun/attractor.h"
#include "views/request.h"

/* `attractor` is the verdict so far, or NULL. */
BfGoalState bf_judge_goal(BfRequest *request, const BfAttractor *attractor);
