/* A picture as vectors: square tiles in a few colours, joined along each row into strips. The
 * tiles grow until there are few enough strips. */
#include "plot/canvas.h"
#include "plot/raster/pixels.h"

#include <math.h>

#define OPACITIES 12       /* few levels make long strips */
#define FEWEST_STRIPS 1000 /* allowed even on a full page, so that a picture remains */

typedef struct {
    guint32 colour; /* ARGB, not premultiplied */
    int row, from, to;
} MosaicStrip;

typedef struct {
    const BfCanvas *canvas;
    BfPixelGrid pixels;
    int tile; /* its side in the picture's pixels */
} Mosaic;

static guint32 pixel_at(const Mosaic *mosaic, int x, int y)
{
    const BfPixelGrid *pixels = &mosaic->pixels;
    return x < pixels->width && y < pixels->height ? pixels->data[(gsize)y * pixels->stride + x]
                                                   : 0;
}

static guint32 nearest_ink(const GArray *inks, BfColour colour)
{
    BfColour nearest = colour;
    double least = INFINITY;
    for (guint i = 0; i < inks->len; i++) {
        BfColour ink = g_array_index(inks, BfColour, i);
        double distance = fabs(ink.red - colour.red) + fabs(ink.green - colour.green) +
                          fabs(ink.blue - colour.blue);
        if (distance < least) {
            least = distance;
            nearest = ink;
        }
    }
    return bf_colour_pixel(nearest, 1) & 0xffffff;
}

static guint32 tile_colour(const Mosaic *mosaic, int column, int row)
{
    int tile = mosaic->tile, left = column * tile, top = row * tile;
    /* A blend of a colour map's colours would mean something else. */
    guint32 middle = pixel_at(mosaic, left + tile / 2, top + tile / 2);
    if (mosaic->canvas->picture_is_map)
        return middle >> 24 == 0xff ? middle : 0;

    double sums[4] = {0};
    for (int i = 0; i < tile * tile; i++) {
        guint32 pixel = pixel_at(mosaic, left + i % tile, top + i / tile);
        for (int channel = 0; pixel && channel < 4; channel++)
            sums[channel] += pixel >> 8 * channel & 0xff;
    }
    /* Steps in the root of opacity keep faint structure. */
    double level = round(sqrt(sums[3] / (255.0 * tile * tile)) * OPACITIES) / OPACITIES;
    if (level == 0)
        return 0;
    BfColour mean = {sums[2] / sums[3], sums[1] / sums[3], sums[0] / sums[3]};
    return (guint32)lround(255 * level * level) << 24 |
           nearest_ink(mosaic->canvas->picture_inks, mean);
}

static gboolean find_strips(const Mosaic *mosaic, GArray *strips, gsize most)
{
    g_array_set_size(strips, 0);
    int columns = (mosaic->pixels.width + mosaic->tile - 1) / mosaic->tile;
    for (int row = 0; row * mosaic->tile < mosaic->pixels.height && strips->len <= most; row++) {
        MosaicStrip strip = {.row = row};
        for (int column = 0; column <= columns; column++) {
            guint32 colour = tile_colour(mosaic, column, row);
            if (colour == strip.colour)
                continue;
            strip.to = column;
            if (strip.colour)
                g_array_append_val(strips, strip);
            strip = (MosaicStrip){colour, row, column};
        }
    }
    return strips->len <= most;
}

static int compare_colours(gconstpointer a, gconstpointer b)
{
    guint32 first = ((const MosaicStrip *)a)->colour, second = ((const MosaicStrip *)b)->colour;
    return (first > second) - (first < second);
}

gsize bf_canvas_mosaic(BfCanvas *canvas, BfPoint corner, gsize max_tiles)
{
    Mosaic mosaic = {canvas, bf_pixels_of(canvas->picture), (int)ceil(canvas->scale / 2)};
    g_autoptr(GArray) strips = g_array_new(FALSE, FALSE, sizeof(MosaicStrip));
    while (!find_strips(&mosaic, strips, MAX(max_tiles, FEWEST_STRIPS)))
        mosaic.tile += 1 + mosaic.tile / 4;
    g_array_sort(strips, compare_colours);

    /* Opaque strips overlap, or viewers would show the paper in the seams. */
    double side = mosaic.tile / canvas->scale, overlap = canvas->picture_is_map ? 0.25 : 0;
    cairo_t *cr = canvas->cr;
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_BUTT);
    cairo_set_line_width(cr, side + 2 * overlap);
    for (guint i = 0; i < strips->len; i++) {
        const MosaicStrip *strip = &g_array_index(strips, MosaicStrip, i);
        double y = bf_short_decimal(corner.y + (strip->row + 0.5) * side);
        cairo_move_to(cr, bf_short_decimal(corner.x + strip->from * side - overlap), y);
        cairo_line_to(cr, bf_short_decimal(corner.x + strip->to * side + overlap), y);
        if (i + 1 == strips->len || strip[1].colour != strip->colour) {
            bf_canvas_set_colour(canvas, bf_pixel_colour(strip->colour),
                                 (strip->colour >> 24) / 255.0);
            cairo_stroke(cr);
        }
    }
    return MIN(strips->len, max_tiles);
}
