/* Many orbits at once, from starts spread over a phase portrait. */
#pragma once

#include "analysis/analysis.h"
#include "base/interval.h"
#include "plot/style.h"
#include "scene/panel.h"
#include "scene/phase-axes.h"

BF_BEGIN_PLAIN
typedef struct {
    BfPhaseAxis axes[2];
    double origin; /* of time */
    BfSetup setup;
    BfInterval shown[2];
    double from, until;
    gsize n_orbits;
    double extra;    /* how many times longer a map's orbits are than for a small, whole plot */
    double turns[2]; /* of the axes that show angles, else 0 */
} BfOrbitsInput;
BF_END_PLAIN

/* An array of BfPoint for each colour. A flow has one colour, and NaN between its orbits. */
typedef struct {
    GArray *points[BF_SERIES_INKS];
} BfOrbits;

/* Gives BfOrbits. */
BfOrbitsInput bf_orbits_input(BfPanel panel, BfResolution resolution);
extern const BfAnalysis bf_orbits_analysis;
