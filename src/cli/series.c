#include "base/csv.h"
#include "base/error.h"
#include "base/number.h"
#include "cli/command.h"
#include "engine/evaluator.h"
#include "engine/fixed-stepper.h"
#include "engine/stepper.h"
#include "scene/method-choice.h"
#include "views/runs.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_ROWS 200
#define MOST_ROWS 1e9
/* So that 0.3 / 0.1 counts as three. */
#define SLACK 1e-9
/* XPPAUT takes a last step that ends this much of itself too late. */
#define OVERSHOOT 0.1

static char *until_text, *every_text;

/* The scene's "table-" settings, which an .ode file makes, choose the method and the rows. */
typedef struct {
    BfPanel settings;
    BfSetup setup;
    BfStepper *stepper;
    BfFixedStepper *fixed; /* in its place */
    GArray *kicks;
    gboolean in_steps;
    double unit;         /* the time that a step takes, or 1 */
    double until, every; /* in those units */
    double origin;       /* the first row's t */
    BfEvaluator *columns;
    guint n_columns;
} Series;

static void clear_series(Series *series)
{
    g_clear_pointer(&series->stepper, bf_stepper_free);
    g_clear_pointer(&series->fixed, bf_fixed_stepper_free);
    g_clear_pointer(&series->columns, bf_evaluator_free);
    g_array_unref(series->kicks);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Series, clear_series)

static double table_step(const Series *series)
{
    const BfScene *scene = series->settings.scene;

    if (bf_scene_model(scene)->system->kind == BF_KIND_MAP)
        return 1;
    return bf_scene_has_quantity(scene, BF_STEP_NAME)
               ? bf_scene_get(scene, BF_STEP_NAME)
               : bf_panel_number(series->settings, "table-step");
}

/* A method that the user chose comes before the file's. */
static gboolean start(Series *series, GError **error)
{
    const BfScene *scene = series->settings.scene;
    gboolean is_map = series->setup.system->kind == BF_KIND_MAP;
    gboolean follows_file =
        !is_map && bf_scene_peek(scene, "table-method") && !bf_scene_peek(scene, "method");
    BfMethod method;

    series->in_steps =
        is_map ||
        (follows_file && bf_method_find(bf_panel_text(series->settings, "table-method"), &method));
    series->unit = is_map             ? bf_setup_time_per_count(&series->setup)
                   : series->in_steps ? table_step(series)
                                      : 1;
    if (!(series->unit > 0))
        return bf_fail(error, _("The step must be greater than zero."));
    if (series->in_steps && !is_map) {
        series->fixed =
            bf_fixed_stepper_new(&series->setup, method, series->unit, series->origin, error);
        return series->fixed != NULL;
    }
    if (follows_file)
        g_printerr("%s\n", _("Note: the accurate solver stands in for the file’s method, so these "
                             "numbers differ from XPPAUT’s by that method’s error."));
    series->stepper = bf_stepper_new(&series->setup);
    return TRUE;
}

static double default_spacing(double until)
{
    double rough = until / DEFAULT_ROWS, decade = pow(10, floor(log10(rough)));
    return until > 0 ? decade * (rough >= 5 * decade ? 5 : rough >= 2 * decade ? 2 : 1) : 1;
}

static gboolean count_steps(const char *option, double *time, double step, GError **error)
{
    double steps = round(*time / step);

    if (fabs(*time / step - steps) > SLACK * MAX(steps, 1) || (steps == 0 && *time > 0))
        return bf_fail(error, _("%s must be a whole number of steps of %g, and %g is not."), option,
                       step, *time);
    *time = steps;
    return TRUE;
}

static gboolean plan(Series *series, GError **error)
{
    double stride = bf_panel_number(series->settings, "table-stride"), origin = series->origin;
    double until = bf_scene_sampling(series->settings.scene).until, step = table_step(series);

    if (stride > 0 && !(step > 0))
        return bf_fail(error, _("The step must be greater than zero."));
    if (stride > 0)
        until = ceil(floor(until / step + OVERSHOOT) / stride) * stride * step;
    else if (series->in_steps)
        until = floor(until / series->unit + SLACK) * series->unit;
    if (!bf_read_number("--until", until_text, origin, 1e12, &until, error))
        return FALSE;
    series->until = until_text ? until - origin : until;
    series->every = stride > 0         ? stride * step
                    : series->in_steps ? series->unit
                                       : default_spacing(series->until);
    if (!bf_read_number("--every", every_text, 1e-12, 1e12, &series->every, error) ||
        (series->in_steps && (!count_steps("--until", &series->until, series->unit, error) ||
                              !count_steps("--every", &series->every, series->unit, error))))
        return FALSE;
    if (!(series->until / series->every <= MOST_ROWS))
        return bf_fail(error, _("That would be more than %.0f rows. Give a larger --every."),
                       MOST_ROWS);
    return TRUE;
}

/* Leaves `columns` NULL if they are just the variables. */
static gboolean choose_columns(Series *series, GString *table, GError **error)
{
    const BfModel *model = bf_scene_model(series->settings.scene);
    const char *list = bf_scene_peek(series->settings.scene, "table-columns");
    g_auto(GStrv) names = g_strsplit(list ? list : "", ",", -1);
    g_autoptr(BfExprPool) pool = bf_expr_pool_new();
    g_autofree const BfExpr **exprs = g_new(const BfExpr *, g_strv_length(names));

    if (*names == NULL) {
        bf_add_variable_headings(table, model);
        return TRUE;
    }
    for (char **name = names; *name != NULL; name++) {
        int variable = bf_model_find_variable(model, *name);
        const BfExpr *expr = variable >= 0 ? bf_expr_leaf(pool, BF_OP_VARIABLE, variable)
                                           : bf_model_find_formula(model, *name);

        if (expr == NULL)
            return bf_fail(error, _("The table cannot have a column “%s”: nothing has that name."),
                           *name);
        exprs[series->n_columns++] = expr;
        bf_csv_text(table, *name);
    }
    series->columns =
        bf_evaluator_new(model->system, exprs, series->n_columns, series->setup.parameters);
    return TRUE;
}

/* 3 × 0.1 is printed as 0.3. */
static double tidy(double time, double origin)
{
    double rounding = 4e-16 * (time + fabs(origin));
    return bf_roundest_between(origin + time - rounding, origin + time + rounding);
}

static gboolean advance(Series *series, double to, GError **error)
{
    return series->fixed ? bf_fixed_stepper_advance(series->fixed, to, error)
                         : bf_stepper_advance(series->stepper, to, NULL, error);
}

static void add_values(const Series *series, double time, GString *table)
{
    const double *state =
        series->fixed ? bf_fixed_stepper_state(series->fixed) : bf_stepper_state(series->stepper);
    double delayed[BF_MAX_DELAYS];

    if (series->columns == NULL) {
        bf_add_state(table, bf_scene_model(series->settings.scene), state);
        return;
    }
    for (guint i = 0; i < series->setup.system->n_delays; i++)
        delayed[i] = series->fixed ? bf_fixed_stepper_delayed(series->fixed, i)
                                   : bf_stepper_delayed(series->stepper, i);
    state = bf_evaluator_run_delayed(series->columns, time, state, delayed);
    for (guint i = 0; i < series->n_columns; i++)
        bf_csv_number(table, state[i]);
}

static gboolean write_rows(Series *series, GString *table, GError **error)
{
    double now = -1, from = bf_panel_number(series->settings, "table-from");

    for (guint64 row = 0; now < series->until; row++) {
        double time;

        now = (double)row * series->every;
        now = now > series->until - SLACK * series->every ? series->until
              : series->in_steps                          ? now
                                                          : tidy(now, 0);
        if (!advance(series, now, error)) {
            bf_flush(table, NULL);
            return FALSE;
        }
        bf_show_progress(now / series->until, NULL);
        time = series->fixed ? bf_fixed_stepper_time(series->fixed) : now * series->unit;
        if (time < from)
            continue;
        bf_csv_number(table, series->unit == 1 && series->origin == 0
                                 ? now
                                 : tidy(now * series->unit, series->origin));
        add_values(series, time, table);
        if (!bf_end_row(table, error))
            return FALSE;
    }
    return bf_flush(table, error);
}

static gboolean run(BfInvocation *invocation, GError **error)
{
    BfPanel settings = bf_scene_whole(invocation->scene);
    g_auto(Series) series = {settings, bf_scene_setup(invocation->scene),
                             .kicks = bf_scene_kicks(invocation->scene),
                             .origin = bf_panel_number(settings, "table-origin")};
    g_autoptr(GString) table = g_string_new("t,");

    series.setup.kicks = (const BfKick *)series.kicks->data;
    series.setup.n_kicks = series.kicks->len;
    if (!start(&series, error) || !plan(&series, error) || !choose_columns(&series, table, error))
        return FALSE;
    bf_csv_end_row(table);
    return write_rows(&series, table, error);
}

const BfCommand bf_series_command = {
    "series",
    "MODEL",
    N_("Print one run against time"),
    TRUE,
    .options =
        (const GOptionEntry[]){
            {"until", 0, 0, G_OPTION_ARG_STRING, &until_text, N_("The time of the last row"), "T"},
            {"every", 0, 0, G_OPTION_ARG_STRING, &every_text, N_("The time between rows"), "DT"},
            {NULL},
        },
    .run = run,
};
