/* Turns the counts of a bifurcation diagram into ink. */
#pragma once

#include "dynamics/diagram/histogram.h"
#include "plot/raster/image.h"

typedef struct BfTone BfTone;

typedef struct {
    double pixel;      /* device pixels to a logical one */
    double line_width; /* of a branch, in device pixels */
    double enough;     /* points in a column; one with fewer is drawn lighter */
} BfToneStyle;

/* Takes the image, and draws in it. */
BfTone *bf_tone_new(BfImage *image, BfToneStyle style);
/* A BfHistogram's on_column, whose data is the tone. */
void bf_tone_column(guint column, const BfBin *bins, gpointer data);
const BfImage *bf_tone_image(const BfTone *tone);
/* Whether some column is a band of chaos, which more points would make smoother. */
gboolean bf_tone_has_bands(const BfTone *tone);
/* The median over the columns, once they are done. */
double bf_tone_typical_points(BfTone *tone);
/* A piece of a branch, in pixels from the bottom left. Call it once the columns are done. */
void bf_tone_add_line(BfTone *tone, BfPoint from, BfPoint to);
/* Frees the tone and returns its image. */
BfImage *bf_tone_finish(BfTone *tone);

/* Erases from `image` what `shown`, of the same size, already shows. */
void bf_tone_subtract(BfImage *image, const BfImage *shown);
