/* Words inside the plot: labels beside points, and the notice. */
#include "plot/canvas.h"

#include <math.h>

#define LABEL_GAP 6
#define MOST_SHIFTS 6

static gboolean overlaps_any(BfRect rect, const GArray *taken)
{
    for (guint i = 0; i < taken->len; i++) {
        BfRect other = g_array_index(taken, BfRect, i);
        if (rect.x < other.x + other.width && other.x < rect.x + rect.width &&
            rect.y < other.y + other.height && other.y < rect.y + rect.height)
            return TRUE;
    }
    return FALSE;
}

static BfRect beside(BfPoint place, BfSide side, BfRect size, double gap)
{
    size.x = side == BF_LEFT    ? place.x - gap - size.width
             : side == BF_RIGHT ? place.x + gap
                                : place.x - size.width / 2;
    size.y = side == BF_ABOVE   ? place.y - gap - size.height
             : side == BF_BELOW ? place.y + gap
                                : place.y - size.height / 2;
    return size;
}

static BfRect keep_inside(BfRect rect, BfRect area)
{
    rect.x = fmax(fmin(rect.x, area.x + area.width - rect.width), area.x + 1);
    rect.y = fmax(fmin(rect.y, area.y + area.height - rect.height - 1), area.y);
    return rect;
}

/* Tries the side asked for, the opposite one, and then both further and further up and down. */
static gboolean find_room(const BfCanvas *canvas, BfPoint place, BfSide side, const GArray *taken,
                          BfRect *rect)
{
    static const BfSide opposite[] = {BF_BELOW, BF_ABOVE, BF_RIGHT, BF_LEFT};
    double gap = LABEL_GAP * canvas->style.magnify;
    g_autoptr(GArray) obstacles = g_array_copy((GArray *)taken);
    BfRect point = {place.x - gap / 2, place.y - gap / 2, gap, gap};
    g_array_append_val(obstacles, point);
    for (int attempt = 0; attempt < 4 * MOST_SHIFTS; attempt++) {
        int shift = attempt / 4 * (attempt & 2 ? 1 : -1);
        *rect = beside(place, attempt & 1 ? opposite[side] : side, *rect, gap);
        rect->y += shift * (rect->height + 1) / 2;
        *rect = keep_inside(*rect, canvas->viewport.area);
        if (!overlaps_any(*rect, obstacles))
            return TRUE;
    }
    return FALSE;
}

static void draw_label(BfCanvas *canvas, const BfLayer *layer, GArray *taken)
{
    BfPoint place = bf_viewport_project(&canvas->viewport, layer->at);
    if (!layer->markup || !bf_viewport_shows(&canvas->viewport, place))
        return;
    double size = BF_TICK_TYPE * canvas->style.magnify, padding = size / 5;
    g_autoptr(BfText) text =
        bf_text_new_fitted(layer->markup, size, canvas->viewport.area.width - 2 * padding);
    BfRect rect = {.width = text->width + 2 * padding, .height = 1.3 * size};
    if (!find_room(canvas, place, layer->side, taken, &rect))
        return;
    g_array_append_val(taken, rect);

    bf_canvas_add_rounded(canvas, rect, size / 4);
    bf_canvas_fill(canvas, bf_style_colour(&canvas->style, BF_INK_PAPER), 0.78);
    BfPoint at = {rect.x + rect.width / 2, rect.y + rect.height / 2 + BF_HALF_DIGIT * size};
    bf_canvas_text(canvas, text, at, 0.5, bf_style_colour(&canvas->style, layer->pen.ink));
}

void bf_draw_labels(BfCanvas *canvas, const BfFigure *figure)
{
    g_autoptr(GArray) taken = g_array_sized_new(FALSE, FALSE, sizeof(BfRect), 8);
    for (guint i = 0; i < figure->layers->len; i++) {
        const BfLayer *layer = figure->layers->pdata[i];
        if (layer->kind == BF_LAYER_LABEL)
            draw_label(canvas, layer, taken);
    }
}

void bf_draw_notice(BfCanvas *canvas, const BfFigure *figure)
{
    if (!figure->notice || !*figure->notice)
        return;
    BfRect area = canvas->viewport.area;
    double size = BF_TICK_TYPE * canvas->style.magnify;
    g_autofree char *markup = bf_text_escape(figure->notice);
    g_autoptr(BfText) text =
        bf_text_new_wrapped(markup, size, fmin(area.width - 3 * size, 32 * size),
                            (int)((area.height - 1.8 * size) / (1.45 * size)));
    BfRect pill = {.width = text->width + 2 * size, .height = text->height + size};
    pill.x = area.x + (area.width - pill.width) / 2;
    /* In the middle of an empty plot, and otherwise out of the way. */
    double middle = (area.height - pill.height) / 2;
    pill.y = area.y + (figure->layers->len == 0 ? middle : fmin(0.7 * size, middle));

    bf_canvas_add_rounded(canvas, pill, 1.1 * size);
    bf_canvas_fill(canvas, bf_canvas_grey(canvas, canvas->style.dark ? 0.11 : 0.06), 0.94);
    BfPoint at = {pill.x + pill.width / 2, pill.y + size / 2 + text->baseline};
    bf_canvas_text(canvas, text, at, 0.5, bf_canvas_grey(canvas, 1));
}
