/* Image surfaces for pictures that are redrawn many times a second. Private to the library. */
#pragma once

#include <cairo.h>

/* CAIRO_FORMAT_ARGB32 with arbitrary contents: the caller must paint all of it. */
cairo_surface_t *bf_surface_new_unpainted(int width, int height);
