/* The fate and least period of many runs, as for a map of two parameters. */
#pragma once

#include "base/parallel.h"
#include "dynamics/longrun/fate.h"
#include "dynamics/longrun/points.h"

/* Gives an outcome for each point that is wanted, or for all if `is_wanted` is NULL. `effort` is
 * that of bf_criteria_brief. `ends`, unless NULL, receives each point's bf_classify_end. FALSE if
 * cancelled. */
gboolean bf_period_map(const BfSetup *setup, const BfPoints *points, const gboolean *is_wanted,
                       double effort, BfOutcome *outcomes, double *ends, const BfMonitor *monitor);
