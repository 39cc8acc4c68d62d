/* The growth curve and phase line of a flow of one variable. A delay equation's curve is that of a
 * population that has long been constant, and its run is drawn too, since it strays from that. */
#include "analysis/curves.h"
#include "scene/labels.h"
#include "scene/settings/settings.h"
#include "views/cobweb/cobweb.h"
#include "views/marks.h"
#include "views/observed.h"
#include "views/runs.h"

#include <glib/gi18n-lib.h>

#define N_POINTS 300
#define N_ARROWS 14
/* The curve is shown no deeper than this many times its height, which is where the biology is. */
#define DEEPEST 1.0

typedef struct {
    BfRequest *request;
    BfFigure *figure;
    gboolean per_capita;
    BfExtent heights;
} GrowthPlot;

static void sample(GrowthPlot *plot, const BfSetup *setup, const BfExpr *expr, gboolean per_capita,
                   BfPoint *points)
{
    for (guint i = 0; i < N_POINTS; i++)
        points[i].x = bf_interval_node(plot->figure->x.scale, i, N_POINTS);
    bf_graph_of_formula(setup, expr, points, N_POINTS);
    for (guint i = 0; i < N_POINTS; i++)
        bf_extent_add(&plot->heights, points[i].y /= per_capita ? points[i].x : 1);
}

static gboolean has_helpers(BfPanel panel)
{
    const BfModel *model = bf_scene_model(panel.scene);

    for (guint i = 0; i < model->n_helpers; i++)
        if (bf_panel_includes(panel, BF_SETTING_COBWEB_HELPERS, model->helpers[i].name))
            return TRUE;
    return FALSE;
}

static void draw_helpers(GrowthPlot *plot)
{
    const BfModel *model = bf_request_model(plot->request);
    BfPoint points[N_POINTS];

    for (guint i = 0; i < model->n_helpers; i++) {
        const BfHelper *helper = &model->helpers[i];
        g_autofree char *legend = bf_label_markup(helper->name, helper->label);

        if (!bf_panel_includes(plot->request->panel, BF_SETTING_COBWEB_HELPERS, helper->name))
            continue;
        sample(plot, &plot->request->setup, helper->expr, FALSE, points);
        bf_figure_add_path(plot->figure,
                           (BfPen){bf_ink_series(1 + i), .legend = legend, .name = helper->name},
                           points, N_POINTS);
    }
}

static void draw_delayed_run(GrowthPlot *plot, const BfRun *run)
{
    const BfSystem *system = run->setup.system;
    g_autofree BfPoint *points = g_new(BfPoint, run->trajectory->n_points);

    bf_formula_along(system, system->rules[0].rule, run->setup.parameters, run->trajectory, points);
    for (guint i = 0; i < run->trajectory->n_points; i++) {
        points[i].x = *bf_trajectory_at(run->trajectory, i);
        points[i].y /= plot->per_capita ? points[i].x : 1;
        if (!bf_trajectory_fails(run->trajectory))
            bf_extent_add(&plot->heights, points[i].y);
    }
    bf_figure_add_path(
        plot->figure,
        (BfPen){bf_ink_series(0), .weight = 0.7, .legend = _("With the delay"), .name = run->name},
        points, run->n_shown);
}

static void draw_phase_line(GrowthPlot *plot)
{
    const BfSetup *setup = &plot->request->setup;
    BfPoint places[N_ARROWS], directions[N_ARROWS];

    for (guint i = 0; i < N_ARROWS; i++)
        places[i] = directions[i] = (BfPoint){bf_interval_cell(plot->figure->x.scale, i, N_ARROWS)};
    bf_graph_of_formula(setup, setup->system->rules[0].rule, directions, N_ARROWS);
    for (guint i = 0; i < N_ARROWS; i++)
        directions[i] = (BfPoint){directions[i].y, 0};
    bf_figure_add_horizontal(plot->figure, (BfPen){BF_INK_MUTED, .weight = 0.6}, 0);
    bf_figure_add_arrows(plot->figure, (BfPen){BF_INK_MUTED, BF_LINE_NONE}, places, directions,
                         N_ARROWS);
}

static void mark_landmarks(GrowthPlot *plot)
{
    BfRequest *request = plot->request;
    const GPtrArray *equilibria = bf_ask_marked_equilibria(request);
    g_autoptr(GArray) inflections =
        bf_panel_switch(request->panel, BF_SETTING_INFLECTION) && !plot->per_capita
            ? bf_inflections_of_rate(&request->setup, plot->figure->x.scale)
            : NULL;

    for (guint i = 0; inflections != NULL && i < inflections->len; i++)
        bf_mark_inflection(plot->figure, g_array_index(inflections, BfPoint, i));
    for (guint i = 0; equilibria != NULL && i < equilibria->len; i++) {
        const BfEquilibrium *equilibrium = equilibria->pdata[i];

        if (equilibrium->type != BF_EQUILIBRIUM_LINE)
            bf_mark_equilibrium(request, plot->figure, equilibrium, 0,
                                (BfPoint){*equilibrium->points, 0});
    }
}

static void mark_present(GrowthPlot *plot, const BfRun *run)
{
    double now = run->n_shown > 0 ? *bf_trajectory_at(run->trajectory, run->n_shown - 1) : NAN;

    if (bf_scene_has_present(plot->request->panel.scene))
        bf_add_draggable(plot->request, plot->figure, BF_INK_MARKER,
                         (BfHandle){BF_GRIP_POINT,
                                    {now, 0},
                                    bf_request_model(plot->request)->variables[0].name,
                                    .target = BF_TARGET_KICK});
    else
        bf_add_start_on_axis(plot->request, plot->figure, 0);
}

static void name_axes(GrowthPlot *plot)
{
    const char *name = bf_request_model(plot->request)->variables[0].name;
    g_autofree char *rate = bf_label_rate(name);
    g_autofree char *symbol = bf_label_symbol(name, NULL);

    bf_request_name_quantity(plot->request, plot->figure, BF_X, name);
    bf_request_name_axis(plot->request, plot->figure, BF_Y, "rate",
                         plot->per_capita
                             ? g_strdup_printf("%s (%s)/%s", _("Per capita"), rate, symbol)
                             : g_strdup_printf("%s %s", _("Rate of change"), rate));
}

static void fit_values(BfRequest *request, BfFigure *figure, const BfRun *run,
                       const GArray *observed)
{
    BfExtent values = BF_NO_EXTENT;

    bf_run_extend(run, 0, &values);
    bf_points_extend(observed, &values, NULL);
    if (observed->len > 0) {
        bf_extent_add(&values, 0);
    } else if (!bf_axis_has(request->panel, BF_X, BF_AXIS_RANGE)) {
        /* A hair inside, so that round ends stay the ends. */
        double inset = (request->setup.max[0] - request->setup.min[0]) / 40;

        bf_extent_add(&values, request->setup.min[0] == 0 ? 0 : request->setup.min[0] + inset);
        bf_extent_add(&values, request->setup.max[0] - inset);
        if (!bf_request_has_range(request, 0))
            bf_equilibria_extend(bf_ask_equilibria(request), 0, &values);
    }
    figure->x.scale = bf_axis_fit(request, BF_X, values);
}

void bf_build_growth_curve(BfRequest *request, BfFigure *figure)
{
    const BfSystem *system = request->setup.system;
    g_autoptr(GPtrArray) runs = bf_ask_runs(request, BF_RUN_GHOST | BF_RUN_MAIN, figure);
    GrowthPlot plot = {request, figure,
                       bf_panel_switch(request->panel, BF_SETTING_COBWEB_PER_CAPITA), BF_NO_EXTENT};
    g_autoptr(GArray) observed = bf_observed_rates(&request->observed, 0, plot.per_capita);
    BfPoint points[N_POINTS];
    BfInterval stated = bf_axis_stated(request->panel, BF_Y, BF_AXIS_RANGE);

    fit_values(request, figure, bf_runs_main(runs), observed);
    name_axes(&plot);
    draw_phase_line(&plot);
    for (guint i = 0; i < runs->len; i++) {
        const BfRun *run = runs->pdata[i];
        BfPen pen = bf_run_pen(run);

        /* Its curve would lie hidden under the live one. */
        if (run->role == BF_RUN_GHOST && bf_runs_share_rule(run, bf_runs_main(runs)))
            continue;
        if (run->role == BF_RUN_MAIN && system->kind == BF_KIND_DELAY)
            pen = (BfPen){BF_INK_TEXT, .legend = _("Without the delay")};
        else if (run->role == BF_RUN_MAIN && has_helpers(request->panel))
            pen.legend = _("Net growth");
        pen.name = run->role == BF_RUN_MAIN ? "rate" : run->name;
        sample(&plot, &run->setup, system->rules[0].rule, plot.per_capita, points);
        bf_figure_add_path(figure, pen, points, N_POINTS);
    }
    draw_helpers(&plot);
    if (plot.heights.high > 0)
        plot.heights.low = MAX(plot.heights.low, -DEEPEST * plot.heights.high);
    if (!bf_interval_is_empty(stated))
        plot.heights.low = MAX(plot.heights.low, stated.from);
    if (system->kind == BF_KIND_DELAY)
        draw_delayed_run(&plot, bf_runs_main(runs));
    bf_points_extend(observed, NULL, &plot.heights);
    bf_extent_add(&plot.heights, 0);
    figure->y.scale = bf_axis_fit(request, BF_Y, plot.heights);
    bf_add_observed(request, figure, BF_INK_TEXT, NULL, observed);
    mark_landmarks(&plot);
    mark_present(&plot, bf_runs_main(runs));
}
