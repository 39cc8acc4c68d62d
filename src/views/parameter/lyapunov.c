/* The largest Lyapunov exponent against the varied parameter. */
#include "dynamics/longrun/lyapunov.h"
#include "analysis/cache.h"
#include "views/marks.h"
#include "views/runs.h"

#include <glib/gi18n-lib.h>
#include <gsl/gsl_statistics_double.h>

#define SKETCH_COLUMNS 128
#define MOST_COLUMNS 2000
#define MOST_EXTRA_EFFORT 16
/* The curve dives to −∞ at each superstable cycle; the axis leaves this share of it below. */
#define DIVES 0.02
/* Or as much as this, if weak chaos would else be lost beside depths so many times its height. */
#define DEEP_DIVES 0.12
#define DEPTH 6

static GArray *measure(BfRequest *request, guint n_columns, double share_of_effort)
{
    const char *varied = bf_panel_text(request->panel, "vary");
    BfInterval span = bf_axis_over(request->panel, BF_X, varied);
    BfExponentLengths effort = bf_exponent_lengths(&request->setup);
    g_autofree double *exponents = g_new(double, n_columns);
    GArray *points;

    effort = (BfExponentLengths){ceil(effort.transient * share_of_effort),
                                 ceil(effort.length * share_of_effort)};
    if (!bf_lyapunov_sweep(&request->setup, bf_scene_parameter_index(request->panel.scene, varied),
                           span, n_columns, effort, exponents, &request->monitor))
        return NULL;
    points = g_array_sized_new(FALSE, FALSE, sizeof(BfPoint), n_columns);
    for (guint i = 0; i < n_columns; i++)
        g_array_append_vals(points, &(BfPoint){bf_interval_node(span, i, n_columns), exponents[i]},
                            1);
    return points;
}

static gpointer run_exponents(BfRequest *request, GError **error)
{
    BfQuantity varied =
        bf_scene_quantity(request->panel.scene, bf_panel_text(request->panel, "vary"));
    double zoom = bf_interval_zoom(bf_axis_home(request->panel, BF_X, varied.min, varied.max),
                                   bf_axis_over(request->panel, BF_X, varied.name));
    gboolean is_map = request->setup.system->kind == BF_KIND_MAP;
    guint n_columns = CLAMP(bf_request_columns(request) * (is_map ? 2 : 1), 2, MOST_COLUMNS);
    GArray *sketch;

    if (bf_request_wants_sketches(request) &&
        (sketch = measure(request, is_map ? n_columns : SKETCH_COLUMNS, 0.1)))
        bf_request_publish(request, sketch);
    return measure(request, n_columns, is_map ? MIN(floor(sqrt(zoom)), MOST_EXTRA_EFFORT) : 1);
}

static const BfStudy EXPONENTS = {
    BF_STUDY_START | BF_STUDY_SIZE | BF_STUDY_PANEL,
    NULL,
    "x-log x-range x-zoom",
    "vary",
    run_exponents,
    (GDestroyNotify)g_array_unref,
};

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

static void build(BfRequest *request, BfFigure *figure)
{
    const char *varied = bf_panel_text(request->panel, "vary");
    const GArray *points = bf_request_ask(request, &EXPONENTS);
    BfInterval stated;

    figure->x.scale = bf_axis_over(request->panel, BF_X, varied);
    figure->y.scale = bf_axis_fit(request, BF_Y,
                                  points && !bf_axis_stated(request->panel, BF_Y, "range", &stated)
                                      ? extent_without_dives(points)
                                      : BF_NO_EXTENT);
    if (request->is_pending && !request->is_moving)
        request->fitted[BF_Y] = request->held[BF_Y];
    bf_request_name_quantity(request, figure, BF_X, varied);
    bf_request_name_axis(request, figure, BF_Y, "exponent",
                         g_markup_escape_text(_("Lyapunov exponent"), -1));
    bf_figure_add_horizontal(figure, (BfPen){BF_INK_MUTED, .weight = 0.6}, 0);
    if (points != NULL)
        draw_curve(figure, points);
    if (points != NULL && !request->is_pending && all_fail(points))
        bf_figure_notify(figure, _("All the runs tried in this range diverge or stop."));
    for (guint i = 0; points != NULL && request->numbers != NULL && i < points->len; i++)
        bf_request_add_number(request, "exponent", g_array_index(points, BfPoint, i).x,
                              g_array_index(points, BfPoint, i).y, NAN);
    bf_mark_varied_parameter(request, figure);
}

const BfView bf_lyapunov_view = {
    "lyapunov",
    N_("Lyapunov exponent"),
    .scene_options = (const char *const[]){"vary", "follow", NULL},
    .along_parameter = TRUE,
    .obstacle = bf_view_needs_parameter,
    .build = build,
};
