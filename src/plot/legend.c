/* The legend and colour bar, in the strip above the plot. */
#include "plot/canvas.h"
#include "plot/typeset/markup.h"

#include <math.h>

#define ROW_HEIGHT 16
#define STRIP_MIDDLE 13 /* above the plot */
#define BAR_SLICES 40
#define BLOCK_SIDE 9

typedef enum { SAMPLE_PEN, SAMPLE_BLOCK, SAMPLE_CHIP, SAMPLE_RAMP, SAMPLE_NONE } LegendSample;

typedef struct {
    LegendSample sample;
    const char *label;
    BfPen pen;
    BfColour colour;
    const BfColourKey *key;
} LegendEntry;

typedef struct {
    double type, line, bar, gap;
} LegendSpacing;

/* From roomy to tight. */
static const LegendSpacing spacings[] = {{12, 20, 110, 14}, {11.5, 16, 80, 10}, {11.5, 14, 56, 7}};

typedef struct {
    BfCanvas *canvas;
    LegendSpacing spacing;
    double widest;    /* for one label */
    gboolean drawing; /* otherwise only measuring */
    BfPoint at;       /* moves along the middle of the row */
} LegendCursor;

static LegendEntry *find_entry(const GArray *entries, const char *label)
{
    for (guint i = 0; i < entries->len; i++)
        if (g_strcmp0(g_array_index(entries, LegendEntry, i).label, label) == 0)
            return &g_array_index(entries, LegendEntry, i);
    return NULL;
}

static void add_entry(GArray *entries, LegendEntry entry)
{
    if (entry.sample != SAMPLE_RAMP && (!entry.label || !*entry.label))
        return;
    LegendEntry *shared = find_entry(entries, entry.label);
    if (!shared)
        g_array_append_val(entries, entry);
    else if (shared->pen.line == BF_LINE_NONE && shared->pen.ink == entry.pen.ink) {
        shared->pen.line = entry.pen.line;
        shared->pen.weight = entry.pen.weight;
    }
}

/* A short number is written on its colour, so that a dozen of them fit in the strip. */
static LegendSample sample_for(const BfSwatch *swatch)
{
    return swatch->label && g_ascii_isdigit(*swatch->label) && strlen(swatch->label) <= 2
               ? SAMPLE_CHIP
               : SAMPLE_BLOCK;
}

static void add_key(GArray *entries, const BfColourKey *key)
{
    if (key->ramp != BF_RAMP_NONE)
        add_entry(entries, (LegendEntry){SAMPLE_RAMP, key->label, .key = key});
    else
        add_entry(entries, (LegendEntry){SAMPLE_NONE, key->label});
    for (guint i = 0; i < key->n_swatches; i++)
        add_entry(entries, (LegendEntry){sample_for(&key->swatches[i]), key->swatches[i].label,
                                         .colour = key->swatches[i].colour});
}

static GArray *collect_entries(const BfFigure *figure, const BfStyle *style)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(LegendEntry));
    for (guint i = 0; i < figure->layers->len; i++) {
        const BfLayer *layer = figure->layers->pdata[i];
        LegendEntry entry = {layer->kind == BF_LAYER_DENSITY ? SAMPLE_BLOCK : SAMPLE_PEN,
                             layer->pen.legend, layer->pen, bf_style_colour(style, layer->pen.ink)};
        if (layer->kind == BF_LAYER_CLOUD)
            entry.pen = (BfPen){layer->pen.ink, BF_LINE_NONE, BF_MARK_DOT, 1, 1};
        entry.pen.size = fmin(entry.pen.size, entry.pen.mark == BF_MARK_HANDLE ? 0.75 : 1.5);
        entry.pen.weight = fmin(entry.pen.weight, 2);
        entry.pen.fade = fmin(entry.pen.fade, 0.5);
        add_entry(entries, entry);
        add_key(entries, &layer->key);
    }
    return entries;
}

static double magnified(const LegendCursor *cursor, double length)
{
    return length * cursor->canvas->style.magnify;
}

static void put_text(LegendCursor *cursor, const char *markup)
{
    double size = magnified(cursor, cursor->spacing.type);
    g_autoptr(BfText) text = bf_text_new_fitted(markup, size, cursor->widest);
    if (cursor->drawing)
        bf_canvas_text(cursor->canvas, text,
                       (BfPoint){cursor->at.x, cursor->at.y + BF_HALF_DIGIT * size}, 0,
                       bf_canvas_grey(cursor->canvas, 1));
    cursor->at.x += text->width;
}

static void put_space(LegendCursor *cursor, double gaps)
{
    cursor->at.x += magnified(cursor, gaps * cursor->spacing.gap);
}

static void put_pen(LegendCursor *cursor, const BfPen *pen)
{
    double width = magnified(cursor, pen->line == BF_LINE_NONE ? BLOCK_SIDE : cursor->spacing.line);
    BfPoint at = cursor->at;
    cursor->at.x += width;
    if (!cursor->drawing)
        return;
    g_autoptr(GArray) line = bf_polyline_new();
    bf_polyline_add_piece(line, (BfPoint[]){{at.x + 1, at.y}, {at.x + width - 1, at.y}}, 2);
    bf_canvas_stroke(cursor->canvas, pen, line);
    bf_canvas_marks(cursor->canvas, pen, &(BfPoint){at.x + width / 2, at.y}, 1);
}

static void fill_block(LegendCursor *cursor, double offset, double width, double height,
                       BfColour colour)
{
    if (!cursor->drawing)
        return;
    bf_canvas_add_crisp(cursor->canvas,
                        (BfRect){cursor->at.x + offset, cursor->at.y - height / 2, width, height});
    bf_canvas_fill(cursor->canvas, colour, 1);
}

static void put_block(LegendCursor *cursor, BfColour colour)
{
    double side = magnified(cursor, BLOCK_SIDE);
    fill_block(cursor, 0, side, side, colour);
    cursor->at.x += side;
}

static void put_chip(LegendCursor *cursor, const LegendEntry *entry)
{
    double size = magnified(cursor, cursor->spacing.type), height = magnified(cursor, 15);
    g_autoptr(BfText) text = bf_text_new(entry->label, size);
    double width = round(text->width + 0.6 * size);
    BfColour colour = entry->colour;
    double ink = 0.3 * colour.red + 0.59 * colour.green + 0.11 * colour.blue < 0.5; /* by luma */
    BfPoint at = {cursor->at.x + width / 2, cursor->at.y + BF_HALF_DIGIT * size};
    fill_block(cursor, 0, width, height, colour);
    if (cursor->drawing)
        bf_canvas_text(cursor->canvas, text, at, 0.5, (BfColour){ink, ink, ink});
    cursor->at.x += width;
}

/* The part of the ramp between two fractions. Slices overlap, to leave no seam. */
static void put_bar(LegendCursor *cursor, BfRamp ramp, double from, double to)
{
    put_space(cursor, 0.35);
    double width = magnified(cursor, cursor->spacing.bar) * (to - from);
    for (int i = 0; cursor->drawing && i < BAR_SLICES; i++) {
        double fraction = from + (to - from) * i / (BAR_SLICES - 1);
        fill_block(cursor, width * i / BAR_SLICES, width * MIN(3, BAR_SLICES - i) / BAR_SLICES,
                   magnified(cursor, BLOCK_SIDE),
                   bf_ramp_colour(ramp, &cursor->canvas->style, fraction));
    }
    cursor->at.x += width;
    put_space(cursor, 0.35);
}

static void put_ramp(LegendCursor *cursor, const BfColourKey *key)
{
    /* Enough digits to tell the ends apart. */
    double size = fmax(fabs(key->scale.from), fabs(key->scale.to));
    int digits = 3 + (int)fmin(fmax(log10(size / (key->scale.to - key->scale.from)), 0), 14);
    g_autofree char *low = bf_format_number(key->scale.from, digits);
    g_autofree char *high = bf_format_number(key->scale.to, digits);
    gboolean diverging = key->ramp == BF_RAMP_DIVERGING;
    put_text(cursor, key->label);
    put_space(cursor, 0.8);
    if (!diverging || key->scale.from < 0) {
        put_text(cursor, low);
        put_bar(cursor, key->ramp, 0, diverging ? 0.5 : 1);
    }
    put_text(cursor, diverging ? "0" : high);
    if (diverging && key->scale.to > 0) {
        put_bar(cursor, key->ramp, 0.5, 1);
        put_text(cursor, high);
    }
}

static void put_entry(LegendCursor *cursor, const LegendEntry *entry)
{
    if (entry->sample == SAMPLE_RAMP)
        put_ramp(cursor, entry->key);
    else if (entry->sample == SAMPLE_CHIP)
        put_chip(cursor, entry);
    else if (entry->sample == SAMPLE_PEN)
        put_pen(cursor, &entry->pen);
    else if (entry->sample == SAMPLE_BLOCK)
        put_block(cursor, entry->colour);
    if (entry->sample != SAMPLE_RAMP && entry->sample != SAMPLE_CHIP) {
        put_space(cursor, entry->sample == SAMPLE_NONE ? 0 : 0.38);
        put_text(cursor, entry->label);
    }
}

/* Returns how many of the entries fit in `room`, and the width that they take. */
static guint put_row(LegendCursor cursor, const LegendEntry *entries, guint count, double room,
                     double *width)
{
    *width = 0;
    for (guint i = 0; i < count; i++) {
        if (i > 0 && (entries[i - 1].sample != SAMPLE_CHIP || entries[i].sample != SAMPLE_CHIP))
            put_space(&cursor, 1);
        put_entry(&cursor, &entries[i]);
        if (cursor.at.x > room)
            return i;
        *width = cursor.at.x;
    }
    return count;
}

static void draw_row(LegendCursor cursor, const LegendEntry *entries, guint count, BfPoint start)
{
    cursor.drawing = TRUE;
    cursor.at = start;
    put_row(cursor, entries, count, INFINITY, &(double){0});
}

/* What the strip cannot hold goes in translucent rows, down to the middle of the plot at most. */
static void draw_overflow(LegendCursor cursor, const LegendEntry *entries, guint count)
{
    BfCanvas *canvas = cursor.canvas;
    BfRect area = canvas->viewport.area;
    double height = round(magnified(&cursor, ROW_HEIGHT)), padding = height / 4, width;
    double right = area.x + area.width;
    for (int row = 0; count > 0 && row * height < area.height / 2; row++) {
        guint fit = put_row(cursor, entries, count, area.width - padding, &width);
        /* A colour bar with a long name may be too wide even alone. */
        while (fit == 0) {
            cursor.widest *= 0.8;
            fit = put_row(cursor, entries, 1,
                          cursor.widest > height ? area.width - padding : INFINITY, &width);
        }
        double top = area.y + row * height;
        bf_canvas_add_crisp(canvas,
                            (BfRect){right - width - padding, top, width + padding, height});
        bf_canvas_fill(canvas, bf_style_colour(&canvas->style, BF_INK_PAPER), 0.85);
        draw_row(cursor, entries, fit, (BfPoint){right - width, top + height / 2});
        entries += fit;
        count -= fit;
    }
}

void bf_draw_legend(BfCanvas *canvas, const BfFigure *figure, double left)
{
    g_autoptr(GArray) collected = collect_entries(figure, &canvas->style);
    if (collected->len == 0)
        return;
    const LegendEntry *entries = (const LegendEntry *)collected->data;
    BfRect area = canvas->viewport.area;
    LegendCursor cursor = {canvas};
    cursor.widest = area.width - magnified(&cursor, 28);
    double right = area.x + area.width, width = 0;
    guint fit = 0;
    for (guint i = 0; i < G_N_ELEMENTS(spacings) && fit < collected->len; i++) {
        cursor.spacing = spacings[i];
        fit = put_row(cursor, entries, collected->len, right - left, &width);
    }
    draw_row(cursor, entries, fit,
             (BfPoint){right - width, area.y - magnified(&cursor, STRIP_MIDDLE)});
    draw_overflow(cursor, entries + fit, collected->len - fit);
}
