/* What basins need of a survey beyond its outcomes. */
#pragma once

#include "dynamics/longrun/classify.h"
#include "dynamics/longrun/period-map.h"

BfCriteria bf_period_map_criteria(const BfSystem *system, double patience);

/* `ends`, unless NULL, receives n_variables values for each point: the equilibrium, or else the
 * last sample. */
gboolean bf_period_map_with_ends(const BfSetup *setup, const BfPoints *points, double patience,
                                 BfOutcome *outcomes, double *ends, const BfMonitor *monitor);

/* The same values for one lane of a trial. */
void bf_period_map_read_end(const BfStagedRun *staged, guint lane, BfClassification verdict,
                            double *end);
