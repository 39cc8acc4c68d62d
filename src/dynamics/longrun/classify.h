/* Classifies a run by its stages. The verdict, period maps and basins all decide here. */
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

/* For many runs. `effort` scales how long an unsettled one is followed: 1 suits a picture, 0.25 a
 * sketch, and more leaves fewer undecided. */
BfCriteria bf_criteria_brief(const BfSystem *system, double effort);

BfClassification bf_classify(const BfStagedRun *staged, guint lane);

void bf_classify_recurrence(const BfStagedRun *staged, guint lane, BfRecurrence *record);

gboolean bf_classify_vanishes(const BfStagedRun *staged, guint lane, guint variable);

/* Where a variable is heading, in a verdict of equilibrium. */
double bf_classify_limit(const BfStagedRun *staged, guint lane, guint variable,
                         BfClassification verdict);
/* The state that stands for a run: the equilibrium, or else the last sample. */
void bf_classify_end(const BfStagedRun *staged, guint lane, BfClassification verdict, double *end);
