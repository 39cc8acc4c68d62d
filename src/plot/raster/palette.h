/* The colours of an image's cells. Private to the library. */
#pragma once

#include "plot/figure.h"

/* Premultiplied ARGB, as in Cairo's image surfaces. */
typedef struct {
    guint32 pixels[256];
} BfPalette;

guint32 bf_colour_pixel(BfColour colour, double opacity);
BfColour bf_pixel_colour(guint32 opaque_pixel);
BfColour bf_colour_mix(BfColour from, BfColour to, double fraction);

/* `fraction` runs from 0 to 1 along the ramp. */
BfColour bf_ramp_colour(BfRamp ramp, const BfStyle *style, double fraction);

/* Cells are the coverage by one colour. */
void bf_palette_of_colour(BfPalette *palette, BfColour colour, double opacity);
void bf_palette_of_key(BfPalette *palette, const BfColourKey *key, const BfStyle *style);
