/* The largest Lyapunov exponent against the varied parameter. */
#include "analysis/long-run.h"
#include "scene/settings/settings.h"
#include "views/marks.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <gsl/gsl_statistics_double.h>

/* The curve dives to −∞ at each superstable cycle; the axis leaves this share of it below. */
#define DIVES 0.02
/* Or as much as this, if weak chaos would else be lost beside depths so many times its height. */
#define DEEP_DIVES 0.12
#define DEPTH 6

static BfExtent extent_without_dives(const GArray *points)
{
    g_autofree double *finite = g_new(double, points->len);
    BfExtent extent = BF_NO_EXTENT;
    gsize n = 0;

    for (guint i = 0; i < points->len; i++)
        if (isfinite(finite[n] = g_array_index(points, BfPoint, i).y))
            bf_extent_add(&extent, finite[n++]);
    if (n > 0) {
        extent.low = gsl_stats_select(finite, 1, n, (gsize)(DIVES * n));
        if (extent.high > -extent.low / 200)
            extent.low = CLAMP(-DEPTH * extent.high, extent.low,
                               gsl_stats_select(finite, 1, n, (gsize)(DEEP_DIVES * n)));
        /* Room for the sign to be seen, and no magnifying of a conservative system's noise. */
        bf_extent_add(&extent, MAX(-0.15 * extent.low, 0));
        bf_extent_add(&extent, MIN(-0.15 * extent.high, 0));
    }
    return extent;
}

static void draw_curve(BfFigure *figure, const GArray *points)
{
    g_autofree BfPoint *curve = g_memdup2(points->data, points->len * sizeof(BfPoint));
    double depth = figure->y.scale.from - (figure->y.scale.to - figure->y.scale.from);

    for (guint i = 0; i < points->len; i++)
        if (curve[i].y == -INFINITY)
            curve[i].y = depth;
    bf_figure_add_path(figure, (BfPen){.weight = 0.7}, curve, points->len);
}

static gboolean all_fail(const GArray *points)
{
    for (guint i = 0; i < points->len; i++)
        if (!isnan(g_array_index(points, BfPoint, i).y))
            return FALSE;
    return TRUE;
}

void bf_build_lyapunov(BfRequest *request, BfFigure *figure)
{
    const char *varied = bf_panel_choice(request->panel, BF_SETTING_VARY).name;
    BfExponentsInput input = bf_exponents_input(request->panel.scene, request->resolution);
    const GArray *points = bf_request_ask(request, &bf_exponents_analysis, &input);

    figure->x.scale = input.values;
    figure->y.scale = bf_axis_fit(request, BF_Y,
                                  points && !bf_axis_has(request->panel, BF_Y, BF_AXIS_RANGE)
                                      ? extent_without_dives(points)
                                      : BF_NO_EXTENT);
    if (request->query.is_pending && !request->is_moving)
        request->fitted[BF_Y] = request->held[BF_Y];
    bf_request_name_quantity(request, figure, BF_X, varied);
    bf_request_name_axis(request, figure, BF_Y, "exponent",
                         g_markup_escape_text(_("Lyapunov exponent"), -1));
    bf_figure_add_horizontal(figure, (BfPen){BF_INK_MUTED, .weight = 0.6}, 0);
    if (points != NULL)
        draw_curve(figure, points);
    if (points != NULL && !request->query.is_pending && all_fail(points))
        bf_figure_notify(figure, _("All the runs tried in this range diverge or stop."));
    if (points != NULL)
        bf_request_add_points(request, "exponent", (const BfPoint *)points->data, points->len);
    bf_mark_varied_parameter(request, figure);
}
