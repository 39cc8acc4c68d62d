/* The variables against time. */
#include "views/time/series.h"

#include "dynamics/equilibria/landmarks.h"
#include "engine/evaluator.h"
#include "plot/typeset/markup.h"
#include "scene/labels.h"
#include "scene/settings/choices.h"
#include "views/marks.h"
#include "views/observed.h"
#include "views/runs.h"

#include <glib/gi18n-lib.h>

/* Logical pixels between a map's points, below which they shrink, and then are not marked. */
#define ROOMY_SPACING 5.0
#define CROWDED_SPACING 1.5
/* A variable this many times smaller than another is magnified by a power of ten. */
#define DWARFED 12
#define MOST_MAGNIFIED 1e6
/* Of the heights: kept free above them for the misfit's words. */
#define MISFIT_ROOM 0.08
/* Of observations: so many are joined faintly, or their order would be lost to the eye. */
#define FEWEST_JOINED 40
#define MOST_JOINED 1000
#define FEWEST_ROWS 200 /* of a flow's table */

/* A variable or, from n_variables on, a helper. */
typedef struct {
    guint index;
    const char *name, *label;
    double factor; /* by which it is magnified */
} Curve;

typedef struct {
    BfRequest *request;
    BfFigure *figure;
    GArray *curves;
    BfExtent heights;
    BfClock clock;
} Sheet;

static GArray *list_curves(BfPanel panel)
{
    const BfModel *model = bf_scene_model(panel.scene);
    GArray *curves = g_array_new(FALSE, FALSE, sizeof(Curve));

    for (guint i = 0; i < model->n_variables; i++)
        if (bf_panel_includes(panel, "variables", model->variables[i].name))
            g_array_append_vals(
                curves, &(Curve){i, model->variables[i].name, model->variables[i].label, 1}, 1);
    for (guint i = 0; i < model->n_helpers; i++)
        if (bf_panel_includes(panel, "helpers", model->helpers[i].name))
            g_array_append_vals(curves,
                                &(Curve){model->n_variables + i, model->helpers[i].name,
                                         model->helpers[i].label, 1},
                                1);
    return curves;
}

static double peak_of(const BfRun *run, const Curve *curve)
{
    BfExtent extent = BF_NO_EXTENT;

    bf_run_extend(run, curve->index, &extent);
    return MAX(extent.high, -extent.low);
}

/* By the whole run, so that a zoom changes nothing. One that has died out is left to lie at 0. */
static void choose_factors(Sheet *sheet, const BfRun *run)
{
    const BfRequest *request = sheet->request;
    Curve *curves = (Curve *)sheet->curves->data;
    g_autoptr(GPtrArray) whole = NULL;
    double largest = 0;
    guint n = 0;

    if (!bf_panel_switch(request->panel, "balance") || bf_axis_is_log(request->panel, BF_Y))
        return;
    if (bf_panel_is_zoomed(request->panel))
        run = bf_runs_main(whole = bf_runs_compute(request, BF_RUN_MAIN, sheet->figure));
    for (; n < sheet->curves->len && curves[n].index < bf_request_model(request)->n_variables; n++)
        largest = MAX(largest, peak_of(run, &curves[n]));
    for (guint i = 0; i < n && run->trajectory->stop == NULL; i++) {
        double peak = peak_of(run, &curves[i]), ratio = largest / peak;
        double range = run->setup.max[curves[i].index] - run->setup.min[curves[i].index];

        if (ratio > DWARFED && peak > 1e-3 * range)
            curves[i].factor = MIN(pow(10, floor(log10(ratio))), MOST_MAGNIFIED);
    }
}

static char *label_curve(const Curve *curve, const char *words)
{
    g_autofree char *label = bf_label_markup(curve->name, words);
    g_autofree char *factor = bf_format_number(curve->factor, 7);

    return curve->factor > 1 ? g_strconcat(label, " × ", factor, NULL) : g_steal_pointer(&label);
}

static BfPoint *trace(Sheet *sheet, const BfRun *run, const Curve *curve)
{
    const BfModel *model = bf_request_model(sheet->request);
    const BfTrajectory *trajectory = run->trajectory;
    BfPoint *points = g_new0(BfPoint, trajectory->n_points);
    g_autoptr(BfEvaluator) helper = NULL;
    BfExtent extent = BF_NO_EXTENT;

    if (curve->index >= model->n_variables)
        helper =
            bf_evaluator_new(model->system, &model->helpers[curve->index - model->n_variables].expr,
                             1, run->setup.parameters);
    else
        bf_run_extend(run, curve->index, &extent);
    bf_extent_add(&sheet->heights, extent.low * curve->factor);
    bf_extent_add(&sheet->heights, extent.high * curve->factor);
    bf_extent_add(&sheet->heights, extent.least_positive * curve->factor);
    for (guint i = 0; i < trajectory->n_points; i++) {
        const double *state = bf_trajectory_at(trajectory, i);

        points[i].x = bf_clock_show(sheet->clock, trajectory->times[i]);
        points[i].y =
            helper ? *bf_evaluator_run(helper, trajectory->times[i], state) : state[curve->index];
        if (helper != NULL)
            bf_extent_add(&sheet->heights, points[i].y);
    }
    return points;
}

/* With several curves to a run, colour tells the curves apart and the line tells the runs. */
static BfPen pen_among_curves(const BfRun *run, const Curve *curve, const char *label)
{
    BfPen pen = bf_run_pen(run);

    if (run->role == BF_RUN_MAIN)
        pen.legend = label;
    if (run->role == BF_RUN_TWIN)
        pen.line = BF_LINE_DASHED;
    if (run->role & (BF_RUN_MAIN | BF_RUN_TWIN | BF_RUN_EXTRA))
        pen.ink = bf_ink_series(curve->index);
    if (run->role == BF_RUN_EXTRA) {
        pen.weight = 0.6;
        pen.fade = 0.55;
    }
    return pen;
}

static void list_numbers(BfRequest *request, const BfRun *run, const Curve *curve,
                         const BfPoint *points)
{
    g_autofree char *name =
        g_strconcat(curve->name, run->role == BF_RUN_MAIN ? NULL : " ", run->name, NULL);

    for (guint i = 0; i < run->n_shown; i++)
        bf_request_add_number(request, name, points[i].x, points[i].y, NAN);
}

static void draw_curve(Sheet *sheet, const BfRun *run, const Curve *curve)
{
    g_autofree BfPoint *points = trace(sheet, run, curve);
    g_autofree char *label = label_curve(curve, curve->label);
    BfPen pen = sheet->curves->len > 1 ? pen_among_curves(run, curve, label) : bf_run_pen(run);
    BfInterval times = sheet->figure->x.scale;

    list_numbers(sheet->request, run, curve, points);
    for (guint i = 0; i < run->n_shown; i++)
        points[i].y *= curve->factor;
    pen.name = NULL;
    if (run->role == BF_RUN_MAIN && pen.legend == NULL &&
        bf_scene_data(sheet->request->panel.scene))
        pen.legend = _("Model");
    if (run->role == BF_RUN_MAIN && curve->index < bf_request_model(sheet->request)->n_variables)
        pen.ink =
            bf_ink_series(bf_panel_switch(sheet->request->panel, "twin") && sheet->curves->len == 1
                              ? 0
                              : curve->index);
    if (run->setup.system->kind == BF_KIND_MAP) {
        double spacing = sheet->request->area.width / sheet->request->page.style.magnify *
                         bf_setup_time_per_count(&run->setup) * sheet->clock.stretch /
                         (times.to - times.from);

        pen.mark = spacing >= CROWDED_SPACING ? BF_MARK_DOT : BF_MARK_NONE;
        pen.size = CLAMP(spacing / ROOMY_SPACING, 0.55, 1);
        pen.weight = 0.5;
    }
    bf_figure_add_run(sheet->figure, pen, run, points, run->n_shown);
}

static void mark_inflections(Sheet *sheet, const BfRun *run)
{
    BfExtent passed = BF_NO_EXTENT;
    g_autoptr(GArray) inflections = NULL;
    const BfTrajectory *trajectory = run->trajectory;

    bf_run_extend(run, 0, &passed);
    if (!(passed.low < passed.high))
        return;
    inflections = bf_inflections_find(&run->setup, passed.low, passed.high);
    for (guint k = 0; k < inflections->len; k++) {
        double height = g_array_index(inflections, BfInflection, k).state;

        for (guint i = 1; i < run->n_shown; i++) {
            double before = *bf_trajectory_at(trajectory, i - 1),
                   after = *bf_trajectory_at(trajectory, i);
            double step = trajectory->times[i] - trajectory->times[i - 1];
            BfPoint at = {trajectory->times[i] - step * (after - height) / (after - before),
                          height};

            at.x = bf_clock_show(sheet->clock, at.x);
            if (step > 0 && (before < height) != (after < height))
                bf_mark_inflection(sheet->figure, at);
        }
    }
}

/* The start can be dragged; or, while the run is stepped, its present point. */
static void add_handle(Sheet *sheet, const BfRun *run, const Curve *curve)
{
    gboolean kicks = bf_panel_number(sheet->request->panel, "now") > 0;
    guint point = kicks ? run->n_shown - 1 : 0;

    if (run->n_shown == 0 || (!kicks && run->trajectory->times[0] > 0) ||
        (sheet->request->studio == NULL && !kicks))
        return;
    bf_add_draggable(
        sheet->request, sheet->figure, BF_INK_MARKER,
        (BfHandle){BF_GRIP_POINT,
                   {bf_clock_show(sheet->clock, run->trajectory->times[point]),
                    bf_trajectory_at(run->trajectory, point)[curve->index] * curve->factor},
                   .y_name = curve->name,
                   .target = kicks ? BF_TARGET_KICK : BF_TARGET_QUANTITY,
                   .y_factor = curve->factor});
}

static void name_heights(Sheet *sheet)
{
    const Curve *curves = (const Curve *)sheet->curves->data;
    GString *symbols = g_string_new(NULL);

    for (guint i = 0; i < sheet->curves->len; i++) {
        g_autofree char *symbol =
            label_curve(&curves[i], sheet->curves->len == 1 ? curves[i].label : NULL);
        g_string_append_printf(symbols, "%s%s", i > 0 ? ", " : "", symbol);
    }
    bf_request_name_axis(sheet->request, sheet->figure, BF_Y,
                         sheet->curves->len == 1 ? curves->name : "y",
                         g_string_free(symbols, FALSE));
}

/* A zoom is sampled anew, with a step to spare on either side. */
static BfSampling visible_part(const BfRequest *request, BfInterval times)
{
    BfSampling sampling = bf_scene_sampling(request->panel.scene);
    double spare = bf_is_map(request->panel) ? fabs(bf_setup_time_per_count(&request->setup)) : 0;
    BfClock clock = bf_scene_clock(request->panel.scene);

    sampling.from =
        CLAMP(bf_clock_run_time(clock, times.from) - spare, sampling.from, sampling.until);
    sampling.until =
        CLAMP(bf_clock_run_time(clock, times.to) + spare, sampling.from, sampling.until);
    return sampling;
}

/* For each curve, its observations within the plot. The vertical axis grows to hold them. */
static GPtrArray *gather_data(Sheet *sheet)
{
    GPtrArray *all = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    BfInterval times = sheet->figure->x.scale;

    for (guint c = 0; c < sheet->curves->len; c++) {
        const Curve *curve = &g_array_index(sheet->curves, Curve, c);
        GArray *points = bf_observed_in_time(sheet->request->panel.scene, curve->index);
        BfPoint *at = (BfPoint *)points->data;
        guint n = 0;

        for (guint i = 0; i < points->len; i++)
            if (at[i].x >= times.from && at[i].x <= times.to)
                at[n++] = (BfPoint){at[i].x, at[i].y * curve->factor};
        g_ptr_array_add(all, g_array_set_size(points, n));
        bf_points_extend(points, NULL, &sheet->heights);
    }
    if (bf_scene_data(sheet->request->panel.scene) != NULL)
        bf_extent_add(&sheet->heights,
                      sheet->heights.high +
                          MISFIT_ROOM * (sheet->heights.high - MIN(sheet->heights.low, 0)));
    return all;
}

static void draw_data(Sheet *sheet, const GPtrArray *all)
{
    for (guint c = 0; c < all->len; c++) {
        const GArray *points = all->pdata[c];
        guint index = g_array_index(sheet->curves, Curve, c).index;
        BfInk ink = all->len > 1 ? bf_ink_series(index) : BF_INK_TEXT;

        if (points->len >= FEWEST_JOINED && points->len <= MOST_JOINED)
            bf_figure_add_points(sheet->figure, (BfPen){ink, .weight = 0.35, .fade = 0.65}, points);
        bf_add_observed(sheet->request, sheet->figure, ink,
                        bf_observed_name(sheet->request->panel.scene, index), points);
    }
}

/* Noise is judged by the variable of the narrowest range. A helper has none to go by. */
static BfInterval fit_heights(const Sheet *sheet)
{
    const BfSetup *setup = &sheet->request->setup;
    int narrowest = -1;

    for (guint c = 0; c < sheet->curves->len; c++) {
        guint i = g_array_index(sheet->curves, Curve, c).index;

        if (i >= bf_request_model(sheet->request)->n_variables)
            return bf_axis_fit(sheet->request, BF_Y, sheet->heights);
        if (narrowest < 0 ||
            setup->max[i] - setup->min[i] < setup->max[narrowest] - setup->min[narrowest])
            narrowest = (int)i;
    }
    return bf_axis_fit_variable(sheet->request, BF_Y, MAX(narrowest, 0), sheet->heights);
}

static void build(BfRequest *request, BfFigure *figure)
{
    const BfModel *model = bf_request_model(request);
    BfSampling whole = bf_scene_sampling(request->panel.scene);
    g_autoptr(GArray) curves = list_curves(request->panel);
    g_autoptr(GPtrArray) runs = NULL;
    g_autoptr(GPtrArray) observed = NULL;
    Sheet sheet = {request, figure, curves, BF_NO_EXTENT, bf_scene_clock(request->panel.scene)};

    figure->x.scale = bf_axis_span(request->panel, BF_X, bf_clock_show(sheet.clock, whole.from),
                                   bf_clock_show(sheet.clock, whole.until));
    figure->x.whole = model->system->kind == BF_KIND_MAP && sheet.clock.stretch >= 1;
    bf_name_time_axis(request, figure);
    if (curves->len == 0)
        bf_figure_notify(figure, _("Choose a variable to show."));
    runs = bf_runs_compute_between(request, BF_RUN_ANY, visible_part(request, figure->x.scale),
                                   figure);
    choose_factors(&sheet, bf_runs_main(runs));
    name_heights(&sheet);
    observed = gather_data(&sheet);
    for (guint r = 0; r < runs->len; r++)
        for (guint c = 0; c < curves->len; c++)
            draw_curve(&sheet, runs->pdata[r], &g_array_index(curves, Curve, c));
    bf_extent_add(&sheet.heights, 0);
    figure->y.scale = fit_heights(&sheet);
    /* The colours are taken by the curves, so the live run's entry is only words. */
    if (curves->len > 1 && bf_runs_have_ghost(runs))
        bf_figure_add_mark(figure, (BfPen){.legend = bf_runs_main(runs)->legend},
                           (BfPoint){NAN, NAN});
    draw_data(&sheet, observed);
    for (guint c = 0; c < curves->len; c++) {
        const Curve *curve = &g_array_index(curves, Curve, c);

        if (curve->index < model->n_variables) {
            bf_mark_equilibria_in_time(request, figure, bf_ask_marked_equilibria(request),
                                       curve->index, curve->factor);
            add_handle(&sheet, bf_runs_main(runs), curve);
        }
    }
    if (bf_panel_switch(request->panel, "inflection"))
        mark_inflections(&sheet, bf_runs_main(runs));
    bf_add_misfit(request, figure, bf_ask_misfit(request));
}

/* A map's own step, or a round one that gives a flow at least the points that are drawn. */
static BfSampling even_sampling(const BfRequest *request, BfFigure *unseen, BfInterval times)
{
    BfSampling sampling = visible_part(request, times);
    g_autoptr(GPtrArray) runs = bf_runs_compute_between(request, BF_RUN_MAIN, sampling, unseen);
    const BfTrajectory *drawn = bf_runs_main(runs)->trajectory;
    double mean = (sampling.until - sampling.from) / MAX(drawn->n_points, FEWEST_ROWS);
    double power = pow(10, floor(log10(mean)));

    if (!(mean > 0))
        return sampling;
    sampling.spacing = bf_is_map(request->panel) ? bf_setup_time_per_count(&request->setup)
                                                 : power * (mean >= 5 * power   ? 5
                                                            : mean >= 2 * power ? 2
                                                                                : 1);
    if (sampling.spacing > 0)
        sampling.from = ceil(sampling.from / sampling.spacing - 1e-9) * sampling.spacing;
    return sampling;
}

void bf_series_tabulate(BfRequest *request, BfInterval times)
{
    g_autoptr(BfFigure) unseen = bf_figure_new();
    g_autoptr(GArray) curves = list_curves(request->panel);
    Sheet sheet = {request, unseen, curves, BF_NO_EXTENT, bf_scene_clock(request->panel.scene)};
    g_autoptr(GPtrArray) runs =
        bf_runs_compute_between(request, BF_RUN_ANY, even_sampling(request, unseen, times), unseen);
    g_autoptr(GPtrArray) observed = NULL;

    g_array_set_size(request->numbers, 0);
    for (guint r = 0; r < runs->len; r++) {
        const BfRun *run = r == 0 ? bf_runs_main(runs) : runs->pdata[r - 1];

        for (guint c = 0; c < curves->len; c++) {
            g_autofree BfPoint *points = trace(&sheet, run, &g_array_index(curves, Curve, c));
            list_numbers(request, run, &g_array_index(curves, Curve, c), points);
        }
    }
    unseen->x.scale = times;
    observed = gather_data(&sheet);
    for (guint c = 0; c < curves->len; c++) {
        const GArray *points = observed->pdata[c];
        g_autofree char *name = g_strconcat(
            "data ", bf_observed_name(request->panel.scene, g_array_index(curves, Curve, c).index),
            NULL);

        for (guint i = 0; i < points->len; i++)
            bf_request_add_number(request, name, g_array_index(points, BfPoint, i).x,
                                  g_array_index(points, BfPoint, i).y, NAN);
    }
}

static gboolean has_helpers(BfPanel panel)
{
    return bf_scene_model(panel.scene)->n_helpers > 0;
}

static gboolean has_choice(BfPanel panel)
{
    return bf_has_several_variables(panel) || has_helpers(panel);
}

static double guess_balance(BfPanel panel)
{
    return bf_panel_text(panel, "y-range") == NULL && bf_scene_data(panel.scene) == NULL;
}

const BfView bf_series_view = {
    "series",
    N_("Time series"),
    .options =
        (const BfOption[]){
            {"variables", BF_OPTION_CHOICES, N_("Variables"), .list = bf_list_variables,
             .applies = has_choice, .resets = "y-range y-zoom y-held"},
            {"helpers", BF_OPTION_CHOICES, N_("Other quantities"), "none", .list = bf_list_helpers,
             .applies = has_helpers, .resets = "y-range y-zoom y-held"},
            {"balance", BF_OPTION_SWITCH, N_("Magnify small variables"), .guess = guess_balance,
             .applies = bf_has_several_variables, .resets = "y-zoom y-held"},
            {0},
        },
    .build = build,
};
