/* Images with one cell for each device pixel of a plot. Private to the library. */
#pragma once

#include "plot/raster/image.h"

/* The image as seen over the rectangle x, y; the same image if it already matches. Cells are
 * averaged if `smooth`, and otherwise the nearest is taken. */
BfImage *bf_cells_resample(BfImage *image, BfInterval x, BfInterval y, int width, int height,
                           gboolean smooth);

/* Fills an image with the opacities of round dots. */
void bf_cells_scatter(BfImage *image, const BfPoint *points, gsize n_points, double diameter,
                      double opacity);
