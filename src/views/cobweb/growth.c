/* The growth curve and phase line of a flow of one variable. A delay equation's curve is that of a
 * population that has long been constant, and its run is drawn too, since it strays from that. */
#include "dynamics/equilibria/landmarks.h"
#include "engine/evaluator.h"
#include "scene/labels.h"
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
} Sheet;

static void sample(Sheet *sheet, const BfSetup *setup, const BfExpr *expr, gboolean per_capita,
                   BfPoint *points)
{
    g_autoptr(BfEvaluator) evaluator = bf_evaluator_new(setup->system, &expr, 1, setup->parameters);

    for (guint i = 0; i < N_POINTS; i++) {
        double x = bf_interval_at(sheet->figure->x.scale, i / (N_POINTS - 1.0));

        points[i] = (BfPoint){x, *bf_evaluator_run(evaluator, 0, &x) / (per_capita ? x : 1)};
        bf_extent_add(&sheet->heights, points[i].y);
    }
}

static gboolean has_helpers(BfPanel panel)
{
    return bf_scene_model(panel.scene)->n_helpers > 0 &&
           g_strcmp0(bf_panel_text(panel, "helpers"), "none") != 0;
}

static void draw_helpers(Sheet *sheet)
{
    const BfModel *model = bf_request_model(sheet->request);
    BfPoint points[N_POINTS];

    for (guint i = 0; i < model->n_helpers; i++) {
        const BfHelper *helper = &model->helpers[i];
        g_autofree char *legend = bf_label_markup(helper->name, helper->label);

        if (!bf_panel_includes(sheet->request->panel, "helpers", helper->name))
            continue;
        sample(sheet, &sheet->request->setup, helper->expr, FALSE, points);
        bf_figure_add_path(sheet->figure,
                           (BfPen){bf_ink_series(1 + i), .legend = legend, .name = helper->name},
                           points, N_POINTS);
    }
}

static void draw_delayed_run(Sheet *sheet, const BfRun *run)
{
    g_autoptr(BfEvaluator) rule = bf_evaluator_new_rules(run->setup.system, run->setup.parameters);
    g_autofree BfPoint *points = g_new(BfPoint, run->trajectory->n_points);

    for (guint i = 0; i < run->trajectory->n_points; i++) {
        const double *values = bf_trajectory_at(run->trajectory, i);
        double rate = *bf_evaluator_run_delayed(rule, 0, values, values + 1);

        points[i] = (BfPoint){*values, rate / (sheet->per_capita ? *values : 1)};
        if (run->trajectory->stop == NULL)
            bf_extent_add(&sheet->heights, points[i].y);
    }
    bf_figure_add_path(
        sheet->figure,
        (BfPen){bf_ink_series(0), .weight = 0.7, .legend = _("With the delay"), .name = run->name},
        points, run->n_shown);
}

static void draw_phase_line(Sheet *sheet, BfEvaluator *rule)
{
    BfPoint places[N_ARROWS], directions[N_ARROWS];

    for (guint i = 0; i < N_ARROWS; i++) {
        double x = bf_interval_at(sheet->figure->x.scale, (i + 0.5) / N_ARROWS);

        places[i] = (BfPoint){x, 0};
        directions[i] = (BfPoint){*bf_evaluator_run(rule, 0, &x), 0};
    }
    bf_figure_add_horizontal(sheet->figure, (BfPen){BF_INK_MUTED, .weight = 0.6}, 0);
    bf_figure_add_arrows(sheet->figure, (BfPen){BF_INK_MUTED, BF_LINE_NONE}, places, directions,
                         N_ARROWS);
}

static void mark_landmarks(Sheet *sheet)
{
    BfRequest *request = sheet->request;
    const GPtrArray *equilibria = bf_ask_marked_equilibria(request);
    BfInterval x = sheet->figure->x.scale;
    g_autoptr(GArray) inflections =
        bf_panel_switch(request->panel, "inflection") && !sheet->per_capita
            ? bf_inflections_find(&request->setup, x.from, x.to)
            : NULL;

    for (guint i = 0; inflections != NULL && i < inflections->len; i++) {
        BfInflection inflection = g_array_index(inflections, BfInflection, i);

        bf_mark_inflection(sheet->figure, (BfPoint){inflection.state, inflection.rate});
    }
    for (guint i = 0; equilibria != NULL && i < equilibria->len; i++) {
        const BfEquilibrium *equilibrium = equilibria->pdata[i];

        if (equilibrium->type != BF_EQUILIBRIUM_LINE)
            bf_mark_equilibrium(request, sheet->figure, equilibrium, 0,
                                (BfPoint){*equilibrium->points, 0});
    }
}

static void mark_present(Sheet *sheet, const BfRun *run)
{
    double now = run->n_shown > 0 ? *bf_trajectory_at(run->trajectory, run->n_shown - 1) : NAN;

    if (bf_panel_number(sheet->request->panel, "now") > 0)
        bf_add_draggable(sheet->request, sheet->figure, BF_INK_MARKER,
                         (BfHandle){BF_GRIP_POINT,
                                    {now, 0},
                                    bf_request_model(sheet->request)->variables[0].name,
                                    .target = BF_TARGET_KICK});
    else
        bf_add_start_on_axis(sheet->request, sheet->figure, 0);
}

static void name_axes(Sheet *sheet)
{
    const char *name = bf_request_model(sheet->request)->variables[0].name;
    g_autofree char *rate = bf_label_rate(name);
    g_autofree char *symbol = bf_label_symbol(name, NULL);

    bf_request_name_quantity(sheet->request, sheet->figure, BF_X, name);
    bf_request_name_axis(sheet->request, sheet->figure, BF_Y, "rate",
                         sheet->per_capita
                             ? g_strdup_printf("%s (%s)/%s", _("Per capita"), rate, symbol)
                             : g_strdup_printf("%s %s", _("Rate of change"), rate));
}

static void fit_values(BfRequest *request, BfFigure *figure, const BfRun *run,
                       const GArray *observed)
{
    BfExtent values = BF_NO_EXTENT;
    BfInterval stated;

    bf_run_extend(run, 0, &values);
    bf_points_extend(observed, &values, NULL);
    if (observed->len > 0) {
        bf_extent_add(&values, 0);
    } else if (!bf_axis_stated(request->panel, BF_X, "range", &stated)) {
        /* A hair inside, so that round ends stay the ends. */
        double inset = (request->setup.max[0] - request->setup.min[0]) / 40;

        bf_extent_add(&values, request->setup.min[0] == 0 ? 0 : request->setup.min[0] + inset);
        bf_extent_add(&values, request->setup.max[0] - inset);
    }
    figure->x.scale = bf_axis_fit(request, BF_X, values);
}

void bf_build_growth_curve(BfRequest *request, BfFigure *figure)
{
    const BfSystem *system = request->setup.system;
    g_autoptr(GPtrArray) runs = bf_runs_compute(request, BF_RUN_GHOST | BF_RUN_MAIN, figure);
    g_autoptr(BfEvaluator) rule = bf_evaluator_new_rules(system, request->setup.parameters);
    Sheet sheet = {request, figure, bf_panel_switch(request->panel, "per-capita"), BF_NO_EXTENT};
    g_autoptr(GArray) observed = bf_observed_rates(request->panel.scene, 0, sheet.per_capita);
    BfPoint points[N_POINTS];
    BfInterval stated;

    fit_values(request, figure, bf_runs_main(runs), observed);
    name_axes(&sheet);
    draw_phase_line(&sheet, rule);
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
        sample(&sheet, &run->setup, system->rules[0].rule, sheet.per_capita, points);
        bf_figure_add_path(figure, pen, points, N_POINTS);
    }
    draw_helpers(&sheet);
    if (sheet.heights.high > 0)
        sheet.heights.low = MAX(sheet.heights.low, -DEEPEST * sheet.heights.high);
    if (bf_axis_stated(request->panel, BF_Y, "range", &stated))
        sheet.heights.low = MAX(sheet.heights.low, stated.from);
    if (system->kind == BF_KIND_DELAY)
        draw_delayed_run(&sheet, bf_runs_main(runs));
    bf_points_extend(observed, NULL, &sheet.heights);
    bf_extent_add(&sheet.heights, 0);
    figure->y.scale = bf_axis_fit(request, BF_Y, sheet.heights);
    bf_add_observed(request, figure, BF_INK_TEXT, NULL, observed);
    mark_landmarks(&sheet);
    mark_present(&sheet, bf_runs_main(runs));
}
