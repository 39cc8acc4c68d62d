/* What a figure's layers hold. Private to the library. */
#pragma once

#include "plot/figure.h"

typedef enum {
    BF_LAYER_PATH,
    BF_LAYER_CLOUD,
    BF_LAYER_ARROWS,
    BF_LAYER_VERTICAL,
    BF_LAYER_HORIZONTAL,
    BF_LAYER_LABEL,
    BF_LAYER_DENSITY,
    BF_LAYER_COLOUR_MAP,
    BF_LAYER_TABLE,
} BfLayerKind;

typedef struct {
    BfLayerKind kind;
    BfPen pen; /* with its defaults filled in */
    BfPoint *points, *directions;
    gsize n_points;
    BfPoint at; /* of a label or a line across the plot */
    BfSide side;
    const char *markup;
    BfImage *image;
    BfColourKey key;
    const char **cells;
    guint n_rows, n_columns;
    GPtrArray *owned; /* the memory behind the pointers above */
} BfLayer;
