#include "analysis/diagram/diagram.h"
#include "base/csv.h"
#include "base/error.h"
#include "cli/command.h"
#include "scene/settings/choices.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define DEFAULT_COLUMNS 400
#define MOST_COLUMNS 10000000
#define MOST_KEPT 1e6
#define DEFAULT_TOLERANCE 1e-8
/* Columns are swept and printed in batches of about this many numbers. */
#define BATCH_VALUES 4e6

static char *columns_text, *transient_text, *keep_text, *tolerance_text;
static gboolean log_spacing;

static gboolean read_options(BfPanel panel, BfSweep *sweep, guint *n_columns, GError **error)
{
    sweep->tolerance = DEFAULT_TOLERANCE;
    if (!bf_read_count("--columns", columns_text, 1, MOST_COLUMNS, n_columns, error) ||
        !bf_read_number("--transient", transient_text, 0, 1e12, &sweep->transient, error) ||
        !bf_read_number("--keep", keep_text, bf_is_counted(panel) ? 1 : 0, MOST_KEPT, &sweep->keep,
                        error) ||
        !bf_read_number("--tolerance", tolerance_text, 1e-13, 1e-2, &sweep->tolerance, error))
        return FALSE;
    if (bf_is_counted(panel) &&
        (sweep->transient != floor(sweep->transient) || sweep->keep != floor(sweep->keep)))
        return bf_usage_error(error, _("For this model --transient and --keep count steps or "
                                       "seasons, so they must be whole."));
    return TRUE;
}

static gboolean print_batch(GString *table, const BfModel *model, const BfColumns *columns,
                            const GPtrArray *kept, guint *n_gaps, GError **error)
{
    for (guint column = 0; column < columns->n; column++) {
        const GArray *states = kept->pdata[column];
        g_autoptr(GString) value = g_string_new(NULL);

        bf_csv_number(value, columns->values[column]);
        *n_gaps += states->len == 0;
        for (guint i = 0; i < states->len; i += model->system->n_variables) {
            g_string_append_len(table, value->str, value->len);
            bf_add_state(table, model, &g_array_index(states, double, i));
            if (!bf_end_row(table, error))
                return FALSE;
        }
    }
    return TRUE;
}

typedef struct {
    double from, share;
} Part;

static void show_part(double fraction, gpointer data)
{
    const Part *part = data;
    bf_show_progress(part->from + fraction * part->share, NULL);
}

static gboolean run(BfInvocation *invocation, GError **error)
{
    const BfModel *model = bf_scene_model(invocation->scene);
    BfPanel panel = bf_scene_panel_for(invocation->scene, bf_view_find("bifurcation", NULL));
    g_autoptr(GString) table = g_string_new("value,");
    g_autofree double *values = NULL;
    guint n_columns = DEFAULT_COLUMNS, n_gaps = 0, batch;
    BfVaried varied;
    BfSweep sweep;

    if (!bf_read_varied(invocation, 0, log_spacing, &varied, error))
        return FALSE;
    sweep = bf_panel_sweep(panel);
    sweep.parameter = varied.parameter;
    if (!read_options(panel, &sweep, &n_columns, error))
        return FALSE;
    batch =
        (guint)CLAMP(BATCH_VALUES / ((sweep.keep + 16) * model->system->n_variables), 1, n_columns);
    values = g_new(double, batch);
    bf_add_variable_headings(table, model);
    bf_csv_end_row(table);
    for (guint first = 0; first < n_columns; first += batch) {
        BfColumns columns = {MIN(batch, n_columns - first), values};
        Part part = {(double)first / n_columns, (double)columns.n / n_columns};
        g_autoptr(GPtrArray) kept = NULL;

        for (guint i = 0; i < columns.n; i++)
            values[i] = bf_interval_node(varied.span, first + i, n_columns);
        kept = bf_sweep_run(&sweep, &columns, &(BfMonitor){NULL, show_part, &part});
        if (!print_batch(table, model, &columns, kept, &n_gaps, error))
            return FALSE;
    }
    if (!bf_flush(table, error))
        return FALSE;
    if (n_gaps == n_columns)
        return bf_fail(error, _("Every run in this range diverges or stops."));
    if (n_gaps > 0) {
        g_printerr(g_dngettext(GETTEXT_PACKAGE, "%u column diverges or stops, and has no rows.",
                               "%u columns diverge or stop, and have no rows.", n_gaps),
                   n_gaps);
        g_printerr("\n");
    }
    return TRUE;
}

const BfCommand bf_sweep_command = {
    "sweep",
    "MODEL",
    N_("Print the points of a bifurcation diagram"),
    TRUE,
    .most_varied = 1,
    (const GOptionEntry[]){
        {"columns", 0, 0, G_OPTION_ARG_STRING, &columns_text,
         N_("Values of the parameter, both ends included"), "N"},
        {"transient", 0, 0, G_OPTION_ARG_STRING, &transient_text,
         N_("Steps, seasons or time to discard"), "N"},
        {"keep", 0, 0, G_OPTION_ARG_STRING, &keep_text, N_("Steps, seasons or time to keep"), "N"},
        {"log", 0, 0, G_OPTION_ARG_NONE, &log_spacing, N_("Space the values by equal ratios")},
        {"tolerance", 0, 0, G_OPTION_ARG_STRING, &tolerance_text,
         N_("Relative error allowed in each step of a flow"), "E"},
        {NULL},
    },
    run,
};
