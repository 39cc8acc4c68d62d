/* Two things share the picture. Chaos is shaded by how crowded a pixel is beside the others of its
 * column, so that its folds show whether the band is wide or narrow. A pixel that holds a good part
 * of its column is a branch, and is drawn as a full line at the exact height of its points. */
#include "analysis/diagram/density-shading.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The ink of a pixel is 1 − exp(−DARKNESS × crowding), where even cover has crowding 1. */
#define DARKNESS 0.5
#define SHADES 256
#define SHADES_PER_CROWDING 24
/* 1 would shade every band alike; 0 would make narrow ones black. */
#define ADAPTATION 0.7

/* The share of a column in one logical pixel at which a branch begins to show, and is full. */
#define FAINT_BRANCH 0.03
#define FULL_BRANCH 0.09

#define BAND_ROWS 24 /* occupied in one column */
/* What a subtraction leaves of a column is the fringe of a band, unless it is this share of the
 * ink, or as dark as a branch. */
#define LEAST_REMAINDER 0.15
#define BRANCH_INK 200

typedef struct {
    float height, strength;
} Dot;

struct BfShading {
    BfImage *image;
    BfShadingStyle style;
    guint8 shades[SHADES];
    GArray **dots;  /* per column, or NULL */
    double *totals; /* of points, per column */
    int has_bands;  /* atomic */
};

BfShading *bf_shading_new(BfImage *image, BfShadingStyle style)
{
    BfShading *shading = g_new(BfShading, 1);

    *shading = (BfShading){image, style, .dots = g_new0(GArray *, image->width),
                           .totals = g_new0(double, image->width)};
    for (guint i = 0; i < SHADES; i++)
        shading->shades[i] = (guint8)(255 * (1 - exp(-DARKNESS * (i + 0.5) / SHADES_PER_CROWDING)));
    return shading;
}

static void add_dot(BfShading *shading, guint column, Dot dot)
{
    if (shading->dots[column] == NULL)
        shading->dots[column] = g_array_sized_new(FALSE, FALSE, sizeof(Dot), 8);
    g_array_append_val(shading->dots[column], dot);
}

/* Most of a column is often empty, so four rows are looked at together. Returns the total. */
static guint64 list_occupied(const BfBin *bins, int height, int *rows, guint *n_rows)
{
    guint64 total = 0;
    guint n = 0;

    for (int first = 0; first < height; first += 4) {
        if (first + 4 <= height &&
            (bins[first] | bins[first + 1] | bins[first + 2] | bins[first + 3]) == 0)
            continue;
        for (int row = first; row < MIN(first + 4, height); row++) {
            total += bf_bin_count(bins[row]);
            rows[n] = row;
            n += bins[row] != 0;
        }
    }
    *n_rows = n;
    return total;
}

void bf_shading_column(guint column, const BfBin *bins, gpointer data)
{
    BfShading *shading = data;
    const int height = shading->image->height, stride = shading->image->stride;
    guint8 *bottom = shading->image->cells + (gsize)(height - 1) * stride + column;
    g_autofree int *rows = g_new(int, height);
    guint occupied;
    guint64 total = list_occupied(bins, height, rows, &occupied);
    double per_point, to_shade, to_share;
    guint32 faint;

    shading->totals[column] = total;
    if (total == 0)
        return;
    if (occupied > BAND_ROWS)
        g_atomic_int_set(&shading->has_bands, TRUE);
    per_point = 1 / MAX(total, shading->style.enough);
    to_shade =
        SHADES_PER_CROWDING * per_point * height * pow((double)occupied / height, ADAPTATION);
    /* A few scattered points are dots, not a shade. */
    to_shade *= 1 + 2 * pow((double)occupied / total, 4);
    to_share = per_point * shading->style.pixel;
    faint = (guint32)(FAINT_BRANCH / to_share);
    for (guint i = 0; i < occupied; i++) {
        int row = rows[i];
        guint32 count = bf_bin_count(bins[row]);
        double shade = count * to_shade;

        bottom[-(gssize)row * stride] = shading->shades[(int)MIN(shade, SHADES - 1)];
        if (count > faint)
            add_dot(
                shading, column,
                (Dot){row + bf_bin_centre(bins[row]),
                      MIN(1, (count * to_share - FAINT_BRANCH) / (FULL_BRANCH - FAINT_BRANCH))});
    }
}

static void stamp(const BfShading *shading, double column, Dot dot)
{
    BfImage *image = shading->image;
    double radius = shading->style.line_width / 2, y = image->height - dot.height;
    int left = MAX(0, (int)ceil(column - radius - 0.5));
    int right = MIN(image->width - 1, (int)(column + radius + 0.5));

    for (int row = MAX(0, (int)(y - radius - 1)); row <= MIN(image->height - 1, y + radius);
         row++) {
        for (int x = left; x <= right; x++) {
            double down = row + 0.5 - y, across = x - column;
            double cover = radius + 0.5 - sqrt(across * across + down * down);
            guint8 *cell = &image->cells[(gsize)row * image->stride + x];

            *cell = MAX(*cell, (guint8)(255 * dot.strength * CLAMP(cover, 0, 1)));
        }
    }
}

const BfImage *bf_shading_image(const BfShading *shading)
{
    return shading->image;
}

gboolean bf_shading_has_bands(const BfShading *shading)
{
    return shading->has_bands;
}

double bf_shading_typical_points(BfShading *shading)
{
    return gsl_stats_median(shading->totals, 1, shading->image->width);
}

void bf_shading_add_line(BfShading *shading, BfPoint from, BfPoint to)
{
    double low = MAX(MIN(from.y, to.y), 0), high = MIN(MAX(from.y, to.y), shading->image->height);
    int n_steps = low <= high ? (int)(2 * (high - low)) : -1;

    for (int i = 0; i <= n_steps; i++) {
        double y = low + (high - low) * (i + 0.5) / (n_steps + 1);
        double along = from.y == to.y ? 0.5 : (y - from.y) / (to.y - from.y);

        stamp(shading, from.x + along * (to.x - from.x) - 0.5, (Dot){y, 1});
    }
}

static gboolean has_ink_near(const BfImage *image, int column, int row)
{
    for (int y = MAX(0, row - 1); y <= MIN(image->height - 1, row + 1); y++)
        for (int x = MAX(0, column - 1); x <= MIN(image->width - 1, column + 1); x++)
            if (image->cells[(gsize)y * image->stride + x] > 0)
                return TRUE;
    return FALSE;
}

void bf_shading_subtract(BfImage *image, const BfImage *shown)
{
    for (int column = 0; column < image->width; column++) {
        guint8 *cells = image->cells + column;
        guint before = 0, after = 0, darkest = 0;

        for (int row = 0; row < image->height; row++) {
            guint8 *cell = &cells[(gsize)row * image->stride];

            before += *cell;
            if (*cell > 0 && has_ink_near(shown, column, row))
                *cell = 0;
            after += *cell;
            darkest = MAX(darkest, *cell);
        }
        if (after < LEAST_REMAINDER * before && darkest < BRANCH_INK)
            for (int row = 0; row < image->height; row++)
                cells[(gsize)row * image->stride] = 0;
    }
}

BfImage *bf_shading_finish(BfShading *shading)
{
    BfImage *image = shading->image;

    for (int column = 0; column < image->width; column++) {
        GArray *dots = shading->dots[column];

        for (guint i = 0; dots != NULL && i < dots->len; i++)
            stamp(shading, column, g_array_index(dots, Dot, i));
        g_clear_pointer(&dots, g_array_unref);
    }
    g_free(shading->dots);
    g_free(shading->totals);
    g_free(shading);
    return image;
}
