/* An .ode file's options as `show` lines: the opening views, and how `series` makes its table. */
#include "base/number.h"
#include "model/xpp/reader.h"

#include <math.h>

/* More curves than this are a tangle. */
#define MOST_CURVES 6

typedef struct {
    const BfXppReader *reader;
    const BfXppOptions *options;
    const BfModel *model;
    GString *text;
} SettingsWriter;

static void show_number(const SettingsWriter *w, const char *key, double value)
{
    g_string_append_printf(w->text, " %s=%s", key, bf_number_digits(value).text);
}

static void show_range(const SettingsWriter *w, const char *key, double from, double to)
{
    if (isnan(from))
        from = 0;
    if (from < to)
        g_string_append_printf(w->text, " %s=%s..%s", key, bf_number_digits(from).text,
                               bf_number_digits(to).text);
}

static void add_to_list(GString *list, const char *name)
{
    g_string_append_printf(list, "%s%s", list->len > 0 ? "," : "", name);
}

static const char *method_name(char initial)
{
    return initial == 'e' ? "euler" : initial == 'm' ? "heun" : initial == 'r' ? "rk4" : "accurate";
}

/* Empty if they are the usual ones: the variables. */
static GString *list_columns(const BfXppReader *reader)
{
    static const BfXppKind kinds[] = {BF_XPP_VARIABLE, BF_XPP_AUX};
    GString *names = g_string_new(NULL);
    gboolean is_own = reader->columns->len > 0;

    for (guint i = 0; i < reader->columns->len; i++)
        add_to_list(names, ((BfXppItem *)reader->columns->pdata[i])->name);
    for (guint k = 0; reader->columns->len == 0 && k < G_N_ELEMENTS(kinds); k++) {
        for (guint i = 0; i < reader->items->len; i++) {
            const BfXppItem *item = reader->items->pdata[i];

            is_own |= item->kind == BF_XPP_AUX;
            if (item->kind == kinds[k])
                add_to_list(names, item->name);
        }
    }
    return is_own ? names : g_string_truncate(names, 0);
}

static void write_run(const SettingsWriter *w)
{
    const BfXppOptions *options = w->options;
    g_autoptr(GString) columns = list_columns(w->reader);
    double hidden = options->trans > 0 ? CLAMP(options->trans - options->t0, 0, 1e9) : 0;
    /* The plots need something to show. */
    double transient = hidden < 0.99 * options->total ? hidden : 0;
    gboolean is_adaptive = !w->reader->is_map && strchr("gqsc582", options->method);

    g_string_append(w->text, "show");
    show_number(w, "length", MAX(options->total - transient, 1e-9));
    if (transient > 0 || options != &w->reader->options)
        show_number(w, "transient", transient);
    if (columns->len > 0)
        g_string_append_printf(w->text, "\nshow table-columns=%s", columns->str);
    g_string_append(w->text, "\nshow");
    if (!w->reader->is_map)
        g_string_append_printf(w->text, " table-method=%s", method_name(options->method));
    if (w->model->system->kind == BF_KIND_DELAY)
        show_number(w, "table-step", options->dt);
    show_number(w, "table-stride", is_adaptive ? 1 : floor(options->nout));
    if (hidden > 0 || options != &w->reader->options)
        show_number(w, "table-from", hidden);
    if (options->t0 != 0)
        show_number(w, "table-origin", options->t0);
    g_string_append_c(w->text, '\n');
    if (w->model->system->kind == BF_KIND_FLOW)
        g_string_append_printf(w->text, "set step=%s\n", bf_number_digits(options->dt).text);
}

static const char *find_variable(const SettingsWriter *w, const char *written)
{
    const BfXppItem *item = written ? bf_xpp_find_column(w->reader, written) : NULL;
    return item != NULL && item->kind == BF_XPP_VARIABLE ? item->name : NULL;
}

static const char *vertical_name(const SettingsWriter *w)
{
    return w->options->y.name ? w->options->y.name : w->model->variables[0].name;
}

/* Returns whether the file's plot is a phase portrait. */
static gboolean write_portrait(const SettingsWriter *w)
{
    const BfXppOptions *options = w->options;
    const char *x = find_variable(w, options->x.name), *y = find_variable(w, vertical_name(w));
    const char *z = find_variable(w, options->z.name);

    if (x == NULL || y == NULL || x == y)
        return FALSE;
    g_string_append_printf(w->text, "show phase.x=%s phase.y=%s", x, y);
    if (options->axes == 3 && z != NULL && z != x && z != y) {
        g_string_append_printf(w->text, " phase.z=%s", z);
        show_range(w, "phase.z-range", options->z.min, options->z.max);
    } else if (w->model->n_variables > 2) {
        g_string_append(w->text, " phase.z=none");
    }
    if (options->axes == 3) {
        show_range(w, "phase.x-range", options->x.min, options->x.max);
        show_range(w, "phase.y-range", options->y.min, options->y.max);
    } else {
        show_range(w, "phase.x-range", options->x.low, options->x.high);
        show_range(w, "phase.y-range", options->y.low, options->y.high);
    }
    g_string_append_c(w->text, '\n');
    return TRUE;
}

static void write_curves(const SettingsWriter *w)
{
    const BfXppOptions *options = w->options;
    g_autoptr(GString) variables = g_string_new(NULL);
    g_autoptr(GString) helpers = g_string_new(NULL);

    for (guint i = 0; i < BF_XPP_CURVES; i++) {
        const char *written = i == 0 ? vertical_name(w) : options->curves[i - 1];
        const BfXppItem *item = written ? bf_xpp_find_column(w->reader, written) : NULL;

        if (item != NULL && item->kind == BF_XPP_VARIABLE)
            add_to_list(variables, item->name);
        else if (item != NULL && bf_model_find_helper(w->model, item->name) >= 0)
            add_to_list(helpers, item->name);
    }
    if (variables->len + helpers->len == 0)
        return;
    g_string_append_printf(w->text, "show series.variables=%s",
                           variables->len > 0 ? variables->str : "none");
    if (helpers->len > 0)
        g_string_append_printf(w->text, " series.helpers=%s", helpers->str);
    if (options->axes != 3 && !find_variable(w, options->x.name))
        show_range(w, "series.y-range", options->y.low, options->y.high);
    g_string_append_c(w->text, '\n');
}

/* The file's own plot comes first. */
static void write_views(const SettingsWriter *w)
{
    const BfModel *model = w->model;
    gboolean is_portrait = write_portrait(w);
    gboolean is_line = model->n_variables == 1, is_flow = model->system->kind == BF_KIND_FLOW;
    /* A larger flow's diagram is slow, and dull unless the file says where to look. */
    gboolean has_diagram = model->n_parameters > 0 && (is_line || w->reader->is_map ||
                                                       w->options->parmin < w->options->parmax);

    if (model->n_parameters > 0 && w->options->parmin < w->options->parmax) {
        g_string_append(w->text, "show");
        show_range(w, "vary-range", w->options->parmin, w->options->parmax);
        g_string_append_c(w->text, '\n');
    }
    if (model->n_variables > MOST_CURVES ||
        (!is_portrait &&
         (w->options->y.name || w->options->curves[0] || !isnan(w->options->y.high))))
        write_curves(w);
    g_string_append_printf(
        w->text, "show views=%s%s%s%s\n", is_portrait ? "phase,series" : "series",
        is_line && model->system->kind != BF_KIND_DELAY ? ",cobweb" : "",
        is_portrait || (is_line && is_flow) ? "" : ",phase", has_diagram ? ",bifurcation" : "");
}

void bf_xpp_write_settings(const BfXppReader *reader, const BfXppOptions *options,
                           const BfModel *model, GString *text)
{
    SettingsWriter w = {reader, options, model, text};

    write_views(&w);
    write_run(&w);
}
