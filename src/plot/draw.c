#include "plot/canvas.h"

#include "plot/raster/pixels.h"

#include <math.h>

/* Legends are vectors even when the data has used up the page's allowance. */
#define LEGEND_POINTS 4000

static void take_spare_height(BfCanvas *canvas)
{
    BfViewport *viewport = &canvas->viewport;
    double spare = bf_plot_spare_height(&canvas->style);

    viewport->y.from = bf_interval_at(viewport->y, -spare / viewport->area.height);
    viewport->area.height += spare;
}

void bf_draw_figure(BfCanvas *canvas, const BfFigure *figure, BfRect box)
{
    BfRect area = bf_plot_area(&canvas->style, box.width, box.height);
    area.x += box.x;
    area.y += box.y;
    canvas->box = box;
    canvas->viewport = (BfViewport){figure->x.scale, figure->y.scale, area};
    if (figure->x.hidden && figure->y.hidden && figure->layers->len > 0)
        take_spare_height(canvas);

    double strip_left = bf_draw_axes(canvas, figure);
    for (guint i = 0; i < figure->layers->len; i++)
        bf_draw_layer(canvas, figure->layers->pdata[i]);
    bf_canvas_flush(canvas);
    bf_draw_labels(canvas, figure);
    canvas->points_left = LEGEND_POINTS;
    bf_draw_legend(canvas, figure, strip_left);
    bf_canvas_flush(canvas);
    bf_draw_notice(canvas, figure);
}

cairo_surface_t *bf_figure_rasterise(const BfFigure *figure, const BfStyle *style, int width,
                                     int height, double scale)
{
    cairo_surface_t *surface = bf_surface_new_unpainted((int)fmax(round(width * scale), 1),
                                                        (int)fmax(round(height * scale), 1));
    if (cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS)
        return surface;
    g_auto(BfCanvas) canvas = {0};
    bf_canvas_init(&canvas, surface, style, scale);
    bf_draw_figure(&canvas, figure, (BfRect){0, 0, width, height});
    cairo_surface_flush(surface);
    return surface;
}
