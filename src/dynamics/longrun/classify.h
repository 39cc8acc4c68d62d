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
} BfClassification;

BfClassification bf_classify(const BfStagedRun *staged, guint lane);

void bf_classify_recurrence(const BfStagedRun *staged, guint lane, BfRecurrence *record);

gboolean bf_classify_vanishes(const BfStagedRun *staged, guint lane, guint variable);

/* Where a variable is heading, in a finding of an equilibrium. */
double bf_classify_limit(const BfStagedRun *staged, guint lane, guint variable,
                         BfClassification verdict);
