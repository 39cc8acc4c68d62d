/* Random states at which to try out a system's rules. */
#pragma once

#include "engine/evaluator.h"
#include "engine/setup.h"

typedef struct {
    double time, state[BF_MAX_VARIABLES], delayed[BF_MAX_DELAYS];
} BfTrialState;

/* Each value is from `least` to `most` times its variable's size, and negative half of the time
 * if it can be. `can_be_negative` may be NULL if none can. */
BfTrialState bf_trial_state_draw(const BfSetup *setup, const gboolean *can_be_negative,
                                 double least, double most, GRand *random);

static inline const double *bf_trial_state_evaluate(const BfTrialState *trial, BfEvaluator *rules)
{
    return bf_evaluator_run_delayed(rules, trial->time, trial->state, trial->delayed);
}
