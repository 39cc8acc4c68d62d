/* Weighs the evidence of a trial's stages. The verdict, surveys and basins all judge here. */
#pragma once

#include "dynamics/longrun/fate.h"
#include "dynamics/longrun/recurrence.h"

/* After this much growth, as a logarithm, any displacement would have carried a run away. */
#define BF_CERTAIN_ESCAPE 50

typedef struct {
    BfOutcome outcome;
    gboolean is_final;        /* no further stage will change it */
    gboolean has_failed;      /* the lane itself stopped */
    gboolean is_extrapolated; /* an equilibrium that is still being approached */
} BfFinding;

BfFinding bf_judge(const BfTrial *trial, guint lane);

void bf_judge_record(const BfTrial *trial, guint lane, BfRecord *record);

gboolean bf_judge_vanishes(const BfTrial *trial, guint lane, guint variable);

/* Where a variable is heading, in a finding of an equilibrium. */
double bf_judge_limit(const BfTrial *trial, guint lane, guint variable, BfFinding finding);
