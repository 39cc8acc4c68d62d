/* What basins need of a survey beyond its outcomes. */
#pragma once

#include "dynamics/longrun/classify.h"
#include "dynamics/longrun/period-map.h"

BfStandard bf_survey_standard(const BfSystem *system, double patience);

/* `ends`, unless NULL, receives n_variables values for each point: the equilibrium, or else the
 * last sample. */
gboolean bf_survey_with_ends(const BfSetup *setup, const BfPoints *points, double patience,
                             BfOutcome *outcomes, double *ends, const BfMonitor *monitor);

/* The same values for one lane of a trial. */
void bf_survey_read_end(const BfTrial *trial, guint lane, BfFinding finding, double *end);
