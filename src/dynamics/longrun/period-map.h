/* The fate and least period of many runs, as for a map of two parameters. */
#pragma once

#include "base/parallel.h"
#include "dynamics/longrun/fate.h"
#include "dynamics/longrun/points.h"

/* Longer cycles are not told from quasi-periodic motion. */
#define BF_LONGEST_MAPPED_PERIOD 64

/* Gives an outcome for each point. `patience` scales how long an unsettled run is followed: 1 suits
 * a picture, 0.25 a sketch, and more leaves fewer points undecided. FALSE if cancelled. */
gboolean bf_period_map(const BfSetup *setup, const BfPoints *points, double patience,
                       BfOutcome *outcomes, const BfMonitor *monitor);
