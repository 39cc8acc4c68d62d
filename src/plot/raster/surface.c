/* Fresh memory costs a fault for every page, so the last picture's is kept for the next. */
#include "plot/raster/pixels.h"

#define MOST_KEPT_BYTES (40 << 20) /* a whole 4K screen */

typedef struct {
    gsize size;
    guint32 pixels[];
} PixelBuffer;

static PixelBuffer *spare; /* atomic */

static void keep(void *buffer)
{
    g_free(g_atomic_pointer_exchange(&spare, (PixelBuffer *)buffer));
}

static PixelBuffer *take(gsize size)
{
    PixelBuffer *buffer = g_atomic_pointer_exchange(&spare, NULL);

    if (buffer != NULL && buffer->size == size)
        return buffer;
    g_free(buffer);
    buffer = g_malloc(sizeof *buffer + size);
    buffer->size = size;
    return buffer;
}

cairo_surface_t *bf_surface_new_unpainted(int width, int height)
{
    static const cairo_user_data_key_t key;
    gsize stride = sizeof(guint32) * width;

    if ((double)stride * height > MOST_KEPT_BYTES)
        return cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    PixelBuffer *buffer = take(stride * height);
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (guchar *)buffer->pixels, CAIRO_FORMAT_ARGB32, width, height, (int)stride);
    if (cairo_surface_set_user_data(surface, &key, buffer, keep) != CAIRO_STATUS_SUCCESS)
        g_free(buffer);
    return surface;
}
