/* Draws straight into an image's memory, many times faster than Cairo's general stroker. Private
 * to the library. Coordinates are device pixels. */
#pragma once

#include "plot/raster/palette.h"

#include <cairo.h>

typedef struct {
    guint32 *data;
    int width, height, stride; /* in pixels */
} BfPixelGrid;

/* `surface` is always a CAIRO_FORMAT_ARGB32 image, and what falls outside it is left out. */
BfPixelGrid bf_pixels_of(cairo_surface_t *surface);

/* A line with round joins and ends, broken at NaNs. Where it crosses itself it is no darker. */
void bf_pixels_stroke(cairo_surface_t *surface, const BfPoint *points, gsize n_points, double width,
                      const BfPalette *palette);
/* One pixel for each cell, with the top left one at x, y. */
void bf_pixels_paint_cells(cairo_surface_t *surface, int x, int y, const BfImage *image,
                           const BfPalette *palette);
void bf_pixels_paint_sprite(cairo_surface_t *surface, int x, int y, cairo_surface_t *sprite);

/* For a picture that is redrawn many times a second. The caller must paint all of it. */
cairo_surface_t *bf_surface_new_unpainted(int width, int height);
