/* The plane of two starts, by where each run ends. */
#pragma once

#include "analysis/analysis.h"
#include "dynamics/longrun/basins.h"
#include "plot/raster/image.h"
#include "scene/panel.h"

BF_BEGIN_PLAIN
typedef struct {
    guint variables[2];
    BfFlag logs[2];
    BfSetup setup;
    BfInterval starts[2];
    double lengths[2]; /* of the plot, in logical pixels */
    double cell;       /* likewise */
} BfBasinsInput;
BF_END_PLAIN

/* The image's cell for label 0, so that labels from BF_BASIN_OTHER up are cells from 1 up. */
#define BF_FIRST_BASIN_CELL (1 - BF_BASIN_OTHER)

typedef struct {
    BfBasins *basins;
    BfImage *image;
} BfBasinMap;

/* Gives a BfBasinMap. */
BfBasinsInput bf_basins_input(BfPanel panel, BfResolution resolution);
extern const BfAnalysis bf_basins_analysis;
