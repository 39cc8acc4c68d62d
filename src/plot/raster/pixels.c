#include "plot/raster/pixels.h"

#include <math.h>

BfPixelGrid bf_pixels_of(cairo_surface_t *surface)
{
    cairo_surface_flush(surface);
    return (BfPixelGrid){
        (guint32 *)cairo_image_surface_get_data(surface), cairo_image_surface_get_width(surface),
        cairo_image_surface_get_height(surface), cairo_image_surface_get_stride(surface) / 4};
}

/* Porter and Duff's “over” (SIGGRAPH 1984): source + (1 − source's alpha) × backdrop. The four
 * channels are spread over one word, where shifts divide them by 255 with rounding. */
static inline guint32 over(guint32 source, guint32 backdrop)
{
    const guint64 channels = 0x00ff00ff00ff00ff;
    guint64 wide = (backdrop | (guint64)backdrop << 24) & channels;
    wide = wide * (255 - (source >> 24)) + 0x0080008000800080;
    wide = (wide + (wide >> 8 & channels)) >> 8 & channels;
    return source + (guint32)(wide | wide >> 24);
}

/* The colours as they come out over the commonest backdrop. */
typedef struct {
    guint32 paper, colours[256];
} PaperBlends;

static gboolean is_bare(const guint32 *eight, guint32 paper)
{
    guint32 difference = 0;
    for (int i = 0; i < 8; i++)
        difference |= eight[i] ^ paper;
    return difference == 0;
}

static void paint_row(guint32 *row, const guint8 *cells, int count, const guint32 *colours,
                      const PaperBlends *blends)
{
    int x = 0;
    for (guint64 eight; x + 8 <= count; x += 8) {
        memcpy(&eight, cells + x, sizeof eight);
        if (eight == 0 && colours[0] == 0)
            continue;
        if (is_bare(row + x, blends->paper))
            for (int i = x; i < x + 8; i++)
                row[i] = blends->colours[cells[i]];
        else
            for (int i = x; i < x + 8; i++)
                row[i] = over(colours[cells[i]], row[i]);
    }
    for (; x < count; x++)
        row[x] = over(colours[cells[x]], row[x]);
}

void bf_pixels_paint_cells(cairo_surface_t *surface, int x, int y, const BfImage *image,
                           const BfPalette *palette)
{
    BfPixelGrid to = bf_pixels_of(surface);
    int left = MAX(0, -x), right = MIN(image->width, to.width - x);
    if (to.data == NULL)
        return;
    PaperBlends blends = {*to.data};
    for (guint i = 0; i < G_N_ELEMENTS(blends.colours); i++)
        blends.colours[i] = over(palette->pixels[i], blends.paper);
    for (int row = MAX(0, -y); left < right && row < MIN(image->height, to.height - y); row++)
        paint_row(to.data + (gsize)(y + row) * to.stride + x + left,
                  image->cells + (gsize)row * image->stride + left, right - left, palette->pixels,
                  &blends);
    cairo_surface_mark_dirty(surface);
}

void bf_pixels_paint_sprite(cairo_surface_t *surface, int x, int y, cairo_surface_t *sprite)
{
    BfPixelGrid to = bf_pixels_of(surface), from = bf_pixels_of(sprite);
    int left = MAX(0, -x), right = MIN(from.width, to.width - x);
    for (int row = MAX(0, -y); row < MIN(from.height, to.height - y); row++) {
        guint32 *target = to.data + (gsize)(y + row) * to.stride;
        const guint32 *source = from.data + (gsize)row * from.stride;
        for (int i = left; i < right; i++)
            target[x + i] = over(source[i], target[x + i]);
    }
    cairo_surface_mark_dirty(surface);
}

/* A segment is walked along u, the axis on which it is longer, and v is the other one. Pixel
 * centres are at whole numbers. A pixel's coverage follows from its distance to the segment, and
 * the mask keeps the greatest, so joints and crossings get no more ink than the rest. */
typedef struct {
    guint8 *mask;
    gsize u_stride, v_stride;
    float u, v, du, dv; /* du ≥ |dv| */
    float slope, cosine;
    float reach;  /* the distance at which coverage ends */
    float spread; /* the same, measured along v */
    float peak;   /* 255, or less for a line thinner than a pixel */
} StrokeSegment;

static inline void cover(guint8 *cell, float coverage, float peak)
{
    int value = (int)MIN(coverage, peak);
    *cell = (guint8)MAX(value, *cell);
}

static void cover_end(StrokeSegment s, int from, int to)
{
    float inverse = 1 / (s.du * s.du + s.dv * s.dv + 1e-12F); /* finite for a point too */
    for (int u = from; u < to; u++) {
        float x = (float)u - s.u, middle = s.v + CLAMP(x, 0, s.du) * s.slope;
        for (int v = (int)(middle - s.spread) + 1; v <= (int)(middle + s.spread); v++) {
            float y = (float)v - s.v, along = (x * s.du + y * s.dv) * inverse;
            along = MAX(along, 0.0F);
            along = MIN(along, 1.0F);
            float dx = x - along * s.du, dy = y - along * s.dv;
            cover(s.mask + u * s.u_stride + v * s.v_stride,
                  255 * (s.reach - sqrtf(dx * dx + dy * dy)), s.peak);
        }
    }
}

static void cover_slanted(StrokeSegment s, int from, int to)
{
    int count = (int)(2 * s.spread) + 1;
    float full = 255 * s.reach, fall = 255 * s.cosine;
    for (int u = from; u < to; u++) {
        float middle = s.v + ((float)u - s.u) * s.slope;
        int first = (int)(middle - s.spread) + 1;
        float offset = ((float)first - middle) * fall;
        guint8 *cell = s.mask + u * s.u_stride + first * s.v_stride;
        for (int i = 0; i < count; i++, cell += s.v_stride) {
            cover(cell, full - fabsf(offset), s.peak);
            offset += fall;
        }
    }
}

static void raise_run(guint8 *cells, int count, gsize stride, guint8 value)
{
    int i = 0;
    /* A fixed count, which compilers turn into one vector instruction. */
    for (; stride == 1 && i + 16 <= count; i += 16, cells += 16)
        for (int j = 0; j < 16; j++)
            cells[j] = MAX(cells[j], value);
    for (; i < count; i++, cells += stride)
        *cells = MAX(*cells, value);
}

/* Parallel to an axis, as all of a cobweb is. */
static void cover_straight(StrokeSegment s, int from, int to)
{
    for (int v = (int)(s.v - s.reach) + 1; v <= (int)(s.v + s.reach); v++) {
        guint8 value = 0;
        cover(&value, 255 * (s.reach - fabsf((float)v - s.v)), s.peak);
        raise_run(s.mask + from * s.u_stride + v * s.v_stride, to - from, s.u_stride, value);
    }
}

static void cover_segment(const BfImage *mask, BfPoint a, BfPoint b, float width)
{
    gboolean steep = fabs(b.y - a.y) > fabs(b.x - a.x);
    BfPoint p = steep ? (BfPoint){a.y, a.x} : a, q = steep ? (BfPoint){b.y, b.x} : b;
    BfPoint start = p.x < q.x ? p : q, end = p.x < q.x ? q : p;
    StrokeSegment s = {mask->cells, steep ? mask->stride : 1, steep ? 1 : mask->stride, start.x,
                       start.y,     end.x - start.x,          end.y - start.y};
    s.slope = s.du > 0 ? s.dv / s.du : 0;
    s.cosine = 1 / sqrtf(1 + s.slope * s.slope);
    s.reach = width / 2 + 0.5F;
    s.spread = s.reach / s.cosine;
    s.peak = 255 * MIN(width, 1);

    float cap = s.reach * fabsf(s.slope) * s.cosine;
    int first = (int)(s.u - s.reach) + 1, last = (int)(s.u + s.du + s.reach) + 1;
    int body = (int)(s.u + cap) + 1, body_end = MAX((int)(s.u + s.du - cap) + 1, body);
    cover_end(s, first, body);
    (s.dv == 0 ? cover_straight : cover_slanted)(s, body, body_end);
    cover_end(s, body_end, last);
}

void bf_pixels_stroke(cairo_surface_t *surface, const BfPoint *points, gsize n_points, double width,
                      const BfPalette *palette)
{
    BfPoint low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (gsize i = 0; i < n_points; i++) {
        low = (BfPoint){MIN(points[i].x, low.x), MIN(points[i].y, low.y)};
        high = (BfPoint){MAX(points[i].x, high.x), MAX(points[i].y, high.y)};
    }
    if (low.x > high.x)
        return;

    /* The mask holds all of the line, so the inner loops need no bounds checks. */
    int margin = (int)width + 4, x = (int)floor(low.x) - margin, y = (int)floor(low.y) - margin;
    g_autoptr(BfImage) mask =
        bf_image_new((int)high.x - x + margin + 1, (int)high.y - y + margin + 1, (BfInterval){0},
                     (BfInterval){0});
    for (gsize i = 1; i < n_points; i++) {
        BfPoint a = {points[i - 1].x - x - 0.5, points[i - 1].y - y - 0.5};
        BfPoint b = {points[i].x - x - 0.5, points[i].y - y - 0.5};
        if (!isnan(a.x) && !isnan(b.x))
            cover_segment(mask, a, b, (float)width);
    }
    bf_pixels_paint_cells(surface, x, y, mask, palette);
}
