/* The distance between two runs that start almost together. */
#include "plot/typeset/markup.h"
#include "scene/labels.h"
#include "scene/settings/choices.h"
#include "views/runs.h"
#include "views/verdict.h"

#include <glib/gi18n-lib.h>
#include <gsl/gsl_statistics_double.h>

#define FLOW_SAMPLES 800

static GArray *measure(BfRequest *request, BfFigure *figure, double until)
{
    BfSampling sampling = {0, until, until / FLOW_SAMPLES};
    BfSetup nearby = request->setup;
    g_autoptr(BfTrajectory) first =
        bf_trajectory_run(&request->setup, &sampling, request->monitor.cancellable);
    g_autoptr(BfTrajectory) second = NULL;
    GArray *distances = g_array_new(FALSE, FALSE, sizeof(BfPoint));

    bf_setup_set_start(&nearby, 0, nearby.start[0] + bf_panel_number(request->panel, "gap"));
    second = bf_trajectory_run(&nearby, &sampling, request->monitor.cancellable);
    for (guint i = 0; i < MIN(first->n_points, second->n_points); i++) {
        BfPoint point = {first->times[i], 0};

        for (guint v = 0; v < bf_request_model(request)->n_variables; v++)
            point.y =
                hypot(point.y, bf_trajectory_at(first, i)[v] - bf_trajectory_at(second, i)[v]);
        g_array_append_val(distances, point);
    }
    if (first->stop != NULL || second->stop != NULL)
        bf_figure_notify(figure, (first->stop ? first->stop : second->stop)->message);
    return distances;
}

/* ln(distance) at t = 0 on the line of this slope that runs along the curve's middle heights. Those
 * leave out the transient at one end, and saturation or rounding at the other. NaN without any. */
static double anchor(const GArray *distances, double rate)
{
    const BfPoint *at = (const BfPoint *)distances->data;
    g_autofree double *offsets = g_new(double, distances->len);
    BfExtent logs = BF_NO_EXTENT;
    gsize n = 0;

    for (guint i = 0; i < distances->len; i++)
        bf_extent_add(&logs, log(at[i].y));
    for (guint i = 0; i < distances->len; i++)
        if (fabs(log(at[i].y) - (logs.low + logs.high) / 2) <= 0.3 * (logs.high - logs.low))
            offsets[n++] = log(at[i].y) - rate * at[i].x;
    return n > 0 ? gsl_stats_median(offsets, 1, n) : NAN;
}

/* What the exponent predicts, over the heights that the curve covers. */
static void draw_prediction(BfRequest *request, BfFigure *figure, const GArray *distances,
                            BfExtent heights, double until)
{
    const BfAttractor *attractor = bf_ask_attractor(request);
    double rate, offset, ends[2];
    g_autofree char *number = NULL;
    g_autofree char *legend = NULL;
    BfPoint points[100];

    if (attractor == NULL || !isfinite(attractor->lyapunov))
        return;
    rate = attractor->lyapunov /
           (bf_is_map(request->panel) ? bf_setup_time_per_count(&request->setup) : 1);
    if (fabs(rate * until) < 1 || isnan(offset = anchor(distances, rate)))
        return;
    ends[0] = CLAMP((log(heights.least_positive) - offset) / rate, 0, until);
    ends[1] = CLAMP((log(heights.high) - offset) / rate, 0, until);
    for (guint i = 0; i < G_N_ELEMENTS(points); i++) {
        points[i].x = ends[0] + (ends[1] - ends[0]) * i / (G_N_ELEMENTS(points) - 1);
        points[i].y = exp(offset + rate * points[i].x);
    }
    number = bf_format_number(attractor->lyapunov, 2);
    legend = g_markup_printf_escaped(_("Lyapunov exponent %s"), number);
    bf_figure_add_path(figure,
                       (BfPen){bf_ink_series(1), BF_LINE_DASHED, .weight = 0.7, .legend = legend},
                       points, G_N_ELEMENTS(points));
}

static void build(BfRequest *request, BfFigure *figure)
{
    double until = bf_scene_sampling(request->panel.scene).until;
    g_autoptr(GArray) distances = measure(request, figure, until);
    BfExtent extent = BF_NO_EXTENT;
    BfPen pen = {.name = "distance"};

    for (guint i = 0; i < distances->len; i++)
        bf_extent_add(&extent, g_array_index(distances, BfPoint, i).y);
    /* Neighbours that stay neighbours should look level. */
    bf_extent_add(&extent, 30 * bf_panel_number(request->panel, "gap"));
    bf_extent_add(&extent, bf_panel_number(request->panel, "gap") / 3);
    figure->x.scale = bf_axis_span(request->panel, BF_X, 0, until);
    figure->x.whole = bf_request_model(request)->system->kind == BF_KIND_MAP;
    figure->y.scale = bf_axis_fit(request, BF_Y, extent);
    bf_request_name_axis(request, figure, BF_X, "t", bf_label_time(request->panel.scene));
    bf_request_name_axis(request, figure, BF_Y, "distance",
                         g_markup_escape_text(_("Distance"), -1));
    draw_prediction(request, figure, distances, extent, until);
    if (bf_is_map(request->panel) && distances->len < request->area.width / 3)
        pen = (BfPen){.mark = BF_MARK_DOT, .weight = 0.5, .size = 0.8, .name = pen.name};
    bf_figure_add_points(figure, pen, distances);
}

/* Well above what rounding, or a flow's tolerance, could part two runs by. */
static double guess_gap(BfPanel panel)
{
    const BfQuantity *first = bf_scene_model(panel.scene)->variables;
    return pow(10, round(log10(first->max - first->min)) - (bf_is_map(panel) ? 8 : 6));
}

const BfView bf_separation_view = {
    "separation",
    N_("Distance between nearby runs"),
    .options =
        (const BfOption[]){
            {"gap", BF_OPTION_NUMBER, N_("Difference in the start"), NULL, 1e-100, 1e100,
             guess_gap},
            {0},
        },
    .prefers_log_y = bf_always,
    .build = build,
};
