/* Pictures with too many points for marks: a grid of cells over a rectangle of the data plane. */
#pragma once

#include "base/interval.h"
#include "base/point.h"

/* Shared between threads, so not changed once it is in a figure. */
typedef struct {
    int width, height, stride;
    BfInterval x, y; /* the outer edges of the cells */
    guint8 *cells;   /* row 0 is the top; what a cell means depends on the layer that shows it */
} BfImage;

/* All cells are 0. The stride suits CAIRO_FORMAT_A8. */
BfImage *bf_image_new(int width, int height, BfInterval x, BfInterval y);
BfImage *bf_image_ref(BfImage *image);
void bf_image_unref(BfImage *image);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfImage, bf_image_unref)
