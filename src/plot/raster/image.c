#include "plot/raster/image.h"

#include <cairo.h>

BfImage *bf_image_new(int width, int height, BfInterval x, BfInterval y)
{
    BfImage *image = g_atomic_rc_box_new0(BfImage);
    image->width = MAX(width, 1);
    image->height = MAX(height, 1);
    image->stride = cairo_format_stride_for_width(CAIRO_FORMAT_A8, image->width);
    image->x = x;
    image->y = y;
    image->cells = g_malloc0_n(image->height, image->stride);
    return image;
}

BfImage *bf_image_ref(BfImage *image)
{
    return g_atomic_rc_box_acquire(image);
}

static void image_clear(BfImage *image)
{
    g_free(image->cells);
}

void bf_image_unref(BfImage *image)
{
    if (image)
        g_atomic_rc_box_release_full(image, (GDestroyNotify)image_clear);
}
