/* Turns the counts of a bifurcation diagram into ink. */
#pragma once

#include "dynamics/diagram/histogram.h"
#include "plot/raster/image.h"

typedef struct BfShading BfShading;

typedef struct {
    double pixel;      /* device pixels to a logical one */
    double line_width; /* of a branch, in device pixels */
    double enough;     /* points in a column; one with fewer is drawn lighter */
} BfShadingStyle;

/* Takes the image, and draws in it. */
BfShading *bf_shading_new(BfImage *image, BfShadingStyle style);
/* A BfHistogram's on_column, whose data is the shading. */
void bf_shading_column(guint column, const BfBin *bins, gpointer data);
const BfImage *bf_shading_image(const BfShading *shading);
/* Whether some column is a band of chaos, which more points would make smoother. */
gboolean bf_shading_has_bands(const BfShading *shading);
/* The median over the columns, once they are done. */
double bf_shading_typical_points(BfShading *shading);
/* A piece of a branch, in pixels from the bottom left. Call it once the columns are done. */
void bf_shading_add_line(BfShading *shading, BfPoint from, BfPoint to);
/* Frees the shading and returns its image. */
BfImage *bf_shading_finish(BfShading *shading);

/* Erases from `image` what `shown`, of the same size, already shows. */
void bf_shading_subtract(BfImage *image, const BfImage *shown);
