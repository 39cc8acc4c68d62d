#include "plot/polyline.h"

#include <math.h>

#define FAR 1e300
#define EDGE 0.5 /* how far outside the area still counts as on its edge */

static const BfPoint lift = {NAN, NAN};

static inline double project(const BfInterval *scale, double value, double start, double length)
{
    double span = scale->to - scale->from;
    double place = start + length * ((value - scale->from) / span);
    if (!scale->log && span < FAR && fabs(place) < FAR)
        return place;
    if (!isfinite(value))
        return NAN;
    place = start + length * bf_interval_fraction(*scale, value);
    return CLAMP(place, -FAR, FAR);
}

BfPoint bf_viewport_project(const BfViewport *frame, BfPoint point)
{
    const BfRect *area = &frame->area;
    return (BfPoint){project(&frame->x, point.x, area->x, area->width),
                     project(&frame->y, point.y, area->y + area->height, -area->height)};
}

gboolean bf_viewport_shows(const BfViewport *frame, BfPoint place)
{
    const BfRect *area = &frame->area;
    return place.x >= area->x - EDGE && place.x <= area->x + area->width + EDGE &&
           place.y >= area->y - EDGE && place.y <= area->y + area->height + EDGE;
}

/* Keeps the part with sign × (u − edge) ≤ 0. */
static gboolean clip_edge(double edge, double sign, double *u0, double *v0, double *u1, double *v1)
{
    double out0 = sign * (*u0 - edge), out1 = sign * (*u1 - edge);
    if ((out0 > 0) == (out1 > 0))
        return out0 <= 0;
    /* Measured from the nearer end, since the other may be too far off to leave any digits. */
    double v = fabs(out0) < fabs(out1) ? *v0 + (*v1 - *v0) * (out0 / (out0 - out1))
                                       : *v1 + (*v0 - *v1) * (out1 / (out1 - out0));
    *(out0 > 0 ? u0 : u1) = edge;
    *(out0 > 0 ? v0 : v1) = v;
    return TRUE;
}

gboolean bf_clip_segment(BfRect box, BfPoint *a, BfPoint *b)
{
    return clip_edge(box.x, -1, &a->x, &a->y, &b->x, &b->y) &&
           clip_edge(box.x + box.width, 1, &a->x, &a->y, &b->x, &b->y) &&
           clip_edge(box.y, -1, &a->y, &a->x, &b->y, &b->x) &&
           clip_edge(box.y + box.height, 1, &a->y, &a->x, &b->y, &b->x);
}

GArray *bf_polyline_new(void)
{
    return g_array_sized_new(FALSE, FALSE, sizeof(BfPoint), 256);
}

void bf_polyline_add_piece(GArray *polyline, const BfPoint *places, guint n_places)
{
    g_array_append_vals(polyline, places, n_places);
    g_array_append_val(polyline, lift);
}

/* Points pass through three sieves: columns, the clip, and straight runs. */
typedef struct {
    GArray *polyline;
    BfRect box;
    double pixel;
    BfPoint previous; /* before clipping */
    gboolean drawing;
    BfPoint anchor, tip, heading; /* the run not yet written; heading is a unit vector or zero */
    double progress;
} Tracer;

static void end_piece(Tracer *tracer)
{
    if (tracer->drawing)
        bf_polyline_add_piece(tracer->polyline, &tracer->tip, 1);
    tracer->drawing = FALSE;
}

static void start_run(Tracer *tracer, BfPoint place)
{
    g_array_append_val(tracer->polyline, place);
    tracer->drawing = TRUE;
    tracer->anchor = tracer->tip = place;
    tracer->heading = (BfPoint){0, 0};
    tracer->progress = 0;
}

static void extend_run(Tracer *tracer, BfPoint place)
{
    double dx = place.x - tracer->anchor.x, dy = place.y - tracer->anchor.y;
    if (tracer->progress > 0) {
        double along = dx * tracer->heading.x + dy * tracer->heading.y;
        double across = dx * tracer->heading.y - dy * tracer->heading.x;
        if (along >= tracer->progress && fabs(across) < tracer->pixel / 6) {
            tracer->progress = along;
            tracer->tip = place;
            return;
        }
        start_run(tracer, tracer->tip);
        dx = place.x - tracer->anchor.x;
        dy = place.y - tracer->anchor.y;
    }
    double length = sqrt(dx * dx + dy * dy);
    if (length > tracer->pixel / 4) {
        tracer->heading = (BfPoint){dx / length, dy / length};
        tracer->progress = length;
    }
    tracer->tip = place;
}

static void trace_to(Tracer *tracer, BfPoint place)
{
    BfPoint a = tracer->previous, b = place;
    tracer->previous = place;
    if (isnan(a.x + a.y + b.x + b.y) || !bf_clip_segment(tracer->box, &a, &b)) {
        end_piece(tracer);
        return;
    }
    if (!tracer->drawing)
        start_run(tracer, a);
    extend_run(tracer, b);
    if (b.x != place.x || b.y != place.y)
        end_piece(tracer);
}

/* Successive points in a sliver of a pixel's width: only their extremes show. */
typedef struct {
    BfPoint first, top, bottom, last;
    gboolean top_is_later;
    gsize count;
} Column;

static void add_to_column(Column *column, BfPoint place)
{
    if (place.y < column->top.y || place.y > column->bottom.y) {
        column->top_is_later = place.y < column->top.y;
        *(column->top_is_later ? &column->top : &column->bottom) = place;
    }
    column->last = place;
    column->count++;
}

static void trace_column(Tracer *tracer, const Column *column)
{
    trace_to(tracer, column->first);
    if (column->count > 2) {
        trace_to(tracer, column->top_is_later ? column->bottom : column->top);
        trace_to(tracer, column->top_is_later ? column->top : column->bottom);
    }
    if (column->count > 1)
        trace_to(tracer, column->last);
}

GArray *bf_polyline_trace(const BfViewport *frame, const BfPoint *points, gsize n_points,
                          double pixel)
{
    BfRect area = frame->area;
    Tracer tracer = {
        .polyline = bf_polyline_new(),
        .box = {area.x - EDGE, area.y - EDGE, area.width + 2 * EDGE, area.height + 2 * EDGE},
        .pixel = pixel,
        .previous = lift,
    };
    Column column = {.first = lift};
    for (gsize i = 0; i < n_points; i++) {
        BfPoint place = bf_viewport_project(frame, points[i]);
        if (fabs(place.x - column.first.x) < pixel / 4 && !isnan(place.y + column.first.y)) {
            add_to_column(&column, place);
        } else {
            trace_column(&tracer, &column);
            column = (Column){place, place, place, place, .count = 1};
        }
    }
    trace_column(&tracer, &column);
    end_piece(&tracer);
    return tracer.polyline;
}

GArray *bf_polyline_dash(const GArray *polyline, double on, double off)
{
    GArray *dashes = bf_polyline_new();
    double phase = 0; /* how far into the pattern the segment starts */
    for (guint i = 1; i < polyline->len; i++) {
        BfPoint a = g_array_index(polyline, BfPoint, i - 1),
                b = g_array_index(polyline, BfPoint, i);
        double dx = b.x - a.x, dy = b.y - a.y, length = sqrt(dx * dx + dy * dy);
        for (int n = 0; length > 0 && n * (on + off) - phase < length; n++) {
            double start = n * (on + off) - phase;
            double from = fmax(start, 0) / length, to = fmin(start + on, length) / length;
            BfPoint ends[] = {{a.x + from * dx, a.y + from * dy}, {a.x + to * dx, a.y + to * dy}};
            if (to >= from)
                bf_polyline_add_piece(dashes, ends, 2);
        }
        phase = isnan(length) ? 0 : fmod(phase + length, on + off);
    }
    return dashes;
}
