/* How the readings of a parameter map become colours. */
#pragma once

#include "dynamics/measure.h"
#include "plot/figure.h"
#include "scene/settings/settings.h"

typedef struct {
    BfMeasure measure;
    BfColourKey ramp;      /* without swatches */
    gboolean is_used[256]; /* the cells that appear */
} BfMapColours;

/* Fits a ramp to the readings. */
BfMapColours bf_map_colours_choose(BfMeasure measure, const BfMeasurement *readings,
                                   gsize n_readings);
guint8 bf_map_colours_cell(BfMapColours *colours, const BfMeasurement *reading);
void bf_map_colours_draw(const BfMapColours *colours, BfPanel panel, BfImage *image,
                         BfFigure *figure);

const char *bf_measure_title(BfMeasure measure);
