#include "views/runs.h"

#include "plot/typeset/markup.h"
#include "scene/assignments.h"
#include "scene/labels.h"
#include "scene/method-choice.h"

#include <glib/gi18n-lib.h>

#define LEGEND_DIGITS 10
#define MOST_IN_LEGEND 2
#define NOISE 1e-5 /* of a variable's range */

static void free_run(gpointer data)
{
    BfRun *run = data;

    g_clear_pointer(&run->trajectory, bf_trajectory_free);
    g_free(run->legend);
    g_free(run->name);
    g_free(run);
}

static BfRun *add_run(GPtrArray *runs, BfRunRole role, guint number, const BfSetup *setup)
{
    static const char *const names[] = {"ghost", "start", "accurate", "twin", "run"};
    const char *name = names[g_bit_nth_lsf(role, -1)];
    BfRun *run = g_new0(BfRun, 1);

    run->role = role;
    run->number = number;
    run->setup = *setup;
    run->name = role <= BF_RUN_EXTRA ? g_strdup_printf("%s %u", name, number + 1) : g_strdup(name);
    g_ptr_array_add(runs, run);
    return run;
}

static void append_value(GString *legend, const BfScene *scene, const char *name, double value)
{
    gboolean is_start = bf_model_find_variable(bf_scene_model(scene), name) >= 0;
    g_autofree char *symbol = bf_label_symbol(name, is_start ? "0" : NULL);
    g_autofree char *number = bf_format_number(value, LEGEND_DIGITS);

    g_string_append_printf(legend, "%s%s = %s", legend->len > 0 ? bf_label_separator() : "", symbol,
                           number);
}

static char *describe_start(const BfScene *scene, const BfSetup *setup)
{
    GString *legend = g_string_new(NULL);

    append_value(legend, scene, bf_scene_model(scene)->variables[0].name, setup->start[0]);
    return g_string_free(legend, FALSE);
}

/* A ghost is named by what has changed since. */
static char *describe_ghost(const BfScene *ghost, const BfScene *present)
{
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(present);
    GString *legend = g_string_new(NULL);

    for (guint i = 0, n_named = 0; i < names->len && n_named < MOST_IN_LEGEND; i++) {
        double value = bf_scene_get(ghost, names->pdata[i]);

        if (value != bf_scene_get(present, names->pdata[i])) {
            append_value(legend, present, names->pdata[i], value);
            n_named++;
        }
    }
    if (legend->len == 0)
        g_string_append(legend, _("Pinned"));
    return g_string_free(legend, FALSE);
}

static gboolean differs_from_a_ghost(const GPtrArray *ghosts, const BfScene *present,
                                     const char *name)
{
    for (guint i = 0; i < ghosts->len; i++)
        if (bf_scene_get(ghosts->pdata[i], name) != bf_scene_get(present, name))
            return TRUE;
    return FALSE;
}

/* Beside ghosts, the live run is named by what it does not share with them. */
static char *describe_live(const BfScene *scene)
{
    g_auto(GStrv) groups = bf_groups_read(scene, "ghosts");
    g_autoptr(GPtrArray) ghosts = g_ptr_array_new_with_free_func((GDestroyNotify)bf_scene_unref);
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(scene);
    g_autoptr(GString) values = g_string_new(NULL);

    for (guint i = 0; groups[i] != NULL; i++) {
        g_ptr_array_add(ghosts, bf_scene_copy(scene));
        bf_group_apply(groups[i], ghosts->pdata[i]);
    }
    for (guint i = 0, n_named = 0; i < names->len && n_named < MOST_IN_LEGEND; i++) {
        if (differs_from_a_ghost(ghosts, scene, names->pdata[i])) {
            append_value(values, scene, names->pdata[i], bf_scene_get(scene, names->pdata[i]));
            n_named++;
        }
    }
    /* Translators: the run that follows the sliders, beside pinned ones; %s is such as "r = 2" */
    return values->len > 0 ? g_strdup_printf(_("Now: %s"), values->str) : g_strdup(_("Now"));
}

static void add_groups(GPtrArray *runs, const BfScene *scene, BfRunRole role)
{
    g_auto(GStrv) groups = bf_groups_read(scene, role == BF_RUN_GHOST ? "ghosts" : "starts");

    for (guint i = 0; groups[i] != NULL; i++) {
        g_autoptr(BfScene) other = bf_scene_copy(scene);
        BfSetup setup;
        BfRun *run;

        bf_group_apply(groups[i], other);
        setup = bf_scene_setup(other);
        run = add_run(runs, role, i, &setup);
        run->legend = role == BF_RUN_GHOST ? describe_ghost(other, scene) : NULL;
    }
}

static char *describe_method(const BfScene *scene)
{
    for (BfMethod method = 0; method < BF_N_METHODS; method++)
        if (g_str_equal(bf_method_name(method), bf_panel_text(bf_scene_whole(scene), "method")))
            return g_markup_escape_text(bf_method_title(method), -1);
    return NULL;
}

GPtrArray *bf_runs_list(const BfRequest *request, BfRunRole roles)
{
    const BfScene *scene = request->panel.scene;
    GPtrArray *runs = g_ptr_array_new_with_free_func(free_run);
    gboolean has_twin = (roles & BF_RUN_TWIN) && bf_panel_switch(request->panel, "twin");
    gboolean has_accurate = (roles & BF_RUN_ACCURATE) && bf_scene_has_method(scene);
    BfRun *run;

    for (BfRunRole role = BF_RUN_GHOST; role <= BF_RUN_EXTRA; role <<= 1)
        if (roles & role)
            add_groups(runs, scene, role);
    if (has_accurate) {
        run = add_run(runs, BF_RUN_ACCURATE, 0, &request->setup);
        run->setup.system = bf_scene_model(scene)->system;
        run->legend = g_markup_escape_text(_("Accurate"), -1);
    }
    if (has_twin) {
        run = add_run(runs, BF_RUN_TWIN, 0, &request->setup);
        bf_setup_set_start(&run->setup, 0,
                           run->setup.start[0] + bf_panel_number(request->panel, "twin-offset"));
        run->legend = describe_start(scene, &run->setup);
    }
    run = add_run(runs, BF_RUN_MAIN, 0, &request->setup);
    run->legend = has_twin                   ? describe_start(scene, &run->setup)
                  : has_accurate             ? describe_method(scene)
                  : bf_runs_have_ghost(runs) ? describe_live(scene)
                                             : NULL;
    return runs;
}

BfSampling bf_scene_sampling(const BfScene *scene)
{
    double transient = bf_panel_number(bf_scene_whole(scene), "transient");
    return (BfSampling){transient, transient + bf_panel_number(bf_scene_whole(scene), "length")};
}

gboolean bf_scene_is_stepping(const BfScene *scene)
{
    return bf_panel_number(bf_scene_whole(scene), "now") >= 0;
}

void bf_run_set_trajectory(BfRun *run, const BfRequest *request, BfTrajectory *trajectory)
{
    double now = bf_panel_number(request->panel, "now") * (1 + 1e-12);

    run->trajectory = trajectory;
    run->n_shown = trajectory->n_points;
    while (now >= 0 && run->role != BF_RUN_GHOST && run->n_shown > 0 &&
           trajectory->times[run->n_shown - 1] > now)
        run->n_shown--;
}

static int compare_kicks(gconstpointer a, gconstpointer b)
{
    double first = ((const BfKick *)a)->time, second = ((const BfKick *)b)->time;
    return (first > second) - (first < second);
}

GArray *bf_scene_kicks(const BfScene *scene)
{
    const BfModel *model = bf_scene_model(scene);
    g_auto(GStrv) groups = bf_groups_read(scene, "kicks");
    GArray *kicks = g_array_new(FALSE, FALSE, sizeof(BfKick));

    for (char **group = groups; *group != NULL; group++)
        for (BfKick kick = {0}; kick.variable < model->n_variables; kick.variable++)
            if (bf_group_look_up(*group, "t", &kick.time) && kick.time >= 0 &&
                bf_group_look_up(*group, model->variables[kick.variable].name, &kick.value))
                g_array_append_val(kicks, kick);
    g_array_sort(kicks, compare_kicks);
    return kicks;
}

GPtrArray *bf_runs_compute_between(const BfRequest *request, BfRunRole roles, BfSampling sampling,
                                   BfFigure *figure)
{
    GPtrArray *runs = bf_runs_list(request, roles);
    g_autoptr(GArray) kicks = bf_scene_kicks(request->panel.scene);
    GCancellable *cancellable = request->monitor.cancellable;
    const GError *stop;

    sampling.n_others = runs->len - 1;
    sampling.landmark = bf_panel_number(request->panel, "now");
    for (guint i = 0; i < runs->len; i++) {
        BfRun *run = runs->pdata[i];

        run->setup.kicks = (const BfKick *)kicks->data;
        run->setup.n_kicks = run->role & (BF_RUN_MAIN | BF_RUN_ACCURATE) ? kicks->len : 0;
        bf_run_set_trajectory(
            run, request,
            run->role == BF_RUN_MAIN && request->shared != NULL
                ? bf_shared_run_get(request->shared, &run->setup, &sampling, cancellable)
                : bf_trajectory_run(&run->setup, &sampling, cancellable));
    }
    if ((stop = bf_runs_main(runs)->trajectory->stop))
        bf_figure_notify(figure, stop->message);
    return runs;
}

GPtrArray *bf_runs_compute(const BfRequest *request, BfRunRole roles, BfFigure *figure)
{
    return bf_runs_compute_between(request, roles, bf_scene_sampling(request->panel.scene), figure);
}

gboolean bf_runs_share_rule(const BfRun *a, const BfRun *b)
{
    for (guint i = 0; i < a->setup.system->n_parameters; i++)
        if (a->setup.parameters[i] != b->setup.parameters[i])
            return FALSE;
    return TRUE;
}

BfPen bf_run_pen(const BfRun *run)
{
    BfPen pen = {.legend = run->legend, .name = run->name};

    switch (run->role) {
    case BF_RUN_GHOST:
        pen.ink = BF_INK_MUTED;
        pen.line = (BfLine[]){BF_LINE_SOLID, BF_LINE_DASHED, BF_LINE_DOTTED}[run->number % 3];
        break;
    case BF_RUN_EXTRA:
        /* The colours of nullclines come last. */
        pen.ink = bf_ink_series((guint[]){3, 6, 5, 7, 2, 4}[run->number % 6]);
        break;
    case BF_RUN_ACCURATE:
        pen.ink = BF_INK_TEXT;
        pen.weight = 0.7;
        break;
    default:
        pen.ink = bf_ink_series(run->role == BF_RUN_TWIN);
    }
    return pen;
}

GArray *bf_run_pairs(const BfRun *run, guint x, guint y, guint lead)
{
    GArray *pairs = g_array_sized_new(FALSE, FALSE, sizeof(BfPoint), run->n_shown);

    for (guint i = 0; i + lead < run->n_shown; i++) {
        BfPoint pair = {bf_trajectory_at(run->trajectory, i)[x],
                        bf_trajectory_at(run->trajectory, i + lead)[y]};
        g_array_append_val(pairs, pair);
    }
    return pairs;
}

void bf_run_extend(const BfRun *run, guint value, BfExtent *extent)
{
    const BfSystem *system = run->setup.system;
    guint variable =
        value < system->n_variables ? value : system->delays[value - system->n_variables].variable;

    for (guint i = 0; i < run->trajectory->n_points; i++) {
        double height = bf_trajectory_at(run->trajectory, i)[value];

        if (run->trajectory->stop == NULL || !bf_is_runaway(&run->setup, variable, 10 * height))
            bf_extent_add(extent, height);
    }
}

void bf_extent_level(BfExtent *extent, double range)
{
    double middle = extent->low / 2 + extent->high / 2;
    double room = fabs(middle) > NOISE * range ? fabs(middle) / 10 : range / 20;

    if (!(extent->low <= extent->high && extent->high - extent->low < NOISE * range))
        return;
    bf_extent_add(extent, extent->low >= 0 ? MAX(middle - room, 0) : middle - room);
    bf_extent_add(extent, middle + room);
}

BfInterval bf_axis_fit_variable(BfRequest *request, BfAxisName axis, guint variable,
                                BfExtent extent)
{
    BfInterval stated;

    /* A logarithmic axis is there to show small values, and a stated range has room already. */
    if (!bf_axis_stated(request->panel, axis, "range", &stated))
        bf_extent_level(&extent, bf_axis_is_log(request->panel, axis)
                                     ? extent.high
                                     : request->setup.max[variable] - request->setup.min[variable]);
    return bf_axis_fit(request, axis, extent);
}

void bf_figure_add_jump(BfFigure *figure, BfInk ink, BfPoint from, BfPoint to)
{
    bf_figure_add_path(figure, (BfPen){ink, BF_LINE_DOTTED, .weight = 0.8}, (BfPoint[]){from, to},
                       2);
}

void bf_figure_add_run(BfFigure *figure, BfPen pen, const BfRun *run, const BfPoint *points,
                       guint n_points)
{
    guint first = 0;

    for (guint i = 1; i < n_points; i++) {
        if (bf_run_jumps_to(run, i)) {
            bf_figure_add_path(figure, pen, points + first, i - first);
            bf_figure_add_jump(figure, pen.ink, points[i - 1], points[i]);
            first = i;
        }
    }
    bf_figure_add_path(figure, pen, first > 0 ? points + first : points, n_points - first);
}

void bf_figure_add_points(BfFigure *figure, BfPen pen, const GArray *points)
{
    bf_figure_add_path(figure, pen, (const BfPoint *)points->data, points->len);
}

void bf_figure_add_mark(BfFigure *figure, BfPen pen, BfPoint at)
{
    pen.line = BF_LINE_NONE;
    bf_figure_add_path(figure, pen, &at, 1);
}

void bf_add_draggable(BfRequest *request, BfFigure *figure, BfInk ink, BfHandle handle)
{
    bf_figure_add_mark(figure,
                       (BfPen){ink, .mark = request->studio ? BF_MARK_HANDLE : BF_MARK_DOT,
                               .size = request->studio ? 1 : 1.4},
                       handle.at);
    bf_request_add_handle(request, handle);
}

void bf_add_plane_marker(BfRequest *request, BfFigure *figure, const char *x, const char *y)
{
    BfPoint at = {bf_scene_get(request->panel.scene, x), bf_scene_get(request->panel.scene, y)};

    if (request->studio == NULL && !bf_panel_switch(request->panel, "marker"))
        return;
    bf_figure_add_mark(figure, (BfPen){BF_INK_TEXT, .mark = BF_MARK_RING, .size = 2.8}, at);
    bf_add_draggable(request, figure, BF_INK_MARKER, (BfHandle){BF_GRIP_POINT, at, x, y});
    bf_request_add_handle(request, (BfHandle){BF_GRIP_ANYWHERE, at, x, y});
}
