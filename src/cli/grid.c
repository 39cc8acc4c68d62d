#include "base/csv.h"
#include "base/error.h"
#include "cli/command.h"
#include "dynamics/measure.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_SIDE 50
#define MOST_POINTS 4000000

static char *measure_name, *size_text, *columns_text, *rows_text;

static gboolean read_shape(guint *columns, guint *rows, GError **error)
{
    int width = DEFAULT_SIDE, height = DEFAULT_SIDE;

    if (!bf_read_size("--size", size_text, &width, &height, error))
        return FALSE;
    *columns = width;
    if (!bf_read_count("--columns", columns_text, 1, MOST_POINTS, columns, error))
        return FALSE;
    *rows = size_text ? (guint)height : *columns;
    if (!bf_read_count("--rows", rows_text, 1, MOST_POINTS, rows, error))
        return FALSE;
    return (double)*columns * *rows <= MOST_POINTS ||
           bf_usage_error(error, _("A grid can have at most %d points."), MOST_POINTS);
}

static gboolean print(const BfVaried *varied, BfMeasure measure, const BfPoints *points,
                      const BfMeasurement *readings, GError **error)
{
    g_autoptr(GString) table = g_string_new(NULL);

    g_string_printf(table, "%s,%s,%s%s\n", varied[0].name, varied[1].name, bf_measure_name(measure),
                    measure == BF_MEASURE_PERIOD ? ",kind" : "");
    for (gsize i = 0; i < points->n; i++) {
        bf_csv_number(table, points->x.values[i]);
        bf_csv_number(table, points->y.values[i]);
        bf_csv_number(table, readings[i].value);
        if (measure == BF_MEASURE_PERIOD)
            bf_csv_text(table, bf_fate_name(readings[i].outcome.fate));
        if (!bf_end_row(table, error))
            return FALSE;
    }
    return bf_flush(table, error);
}

static gboolean run(BfInvocation *invocation, GError **error)
{
    BfSetup setup = bf_scene_setup(invocation->scene);
    BfMeasure measure = measure_name ? bf_measure_find(measure_name) : BF_MEASURE_PERIOD;
    g_autofree double *values = NULL;
    g_autofree BfMeasurement *readings = NULL;
    guint columns, rows, n;
    BfVaried varied[2];
    BfPoints points;

    if (measure == BF_N_MEASURES)
        return bf_usage_error(error, _("“%s” is not one of: %s."), measure_name,
                              "period, lyapunov, equilibria, oscillation");
    if (!bf_read_varied(invocation, 1, FALSE, &varied[1], error) ||
        !bf_read_varied(invocation, 0, FALSE, &varied[0], error) ||
        !read_shape(&columns, &rows, error))
        return FALSE;
    if (varied[0].parameter == varied[1].parameter)
        return bf_fail(error, _("Vary two different parameters."));
    n = columns * rows;
    values = g_new(double, 2 * n);
    readings = g_new(BfMeasurement, n);
    for (guint i = 0; i < n; i++) {
        values[i] = bf_interval_node(varied[0].span, i / rows, columns);
        values[n + i] = bf_interval_node(varied[1].span, i % rows, rows);
    }
    points = (BfPoints){n, {varied[0].parameter, values}, {varied[1].parameter, values + n}};
    return bf_measure_take(&setup, measure, &points, 4, readings, &invocation->monitor, error) &&
           print(varied, measure, &points, readings, error);
}

const BfCommand bf_grid_command = {
    "grid",
    "MODEL --vary … --vary …",
    N_("Measure the model over a plane of two parameters"),
    TRUE,
    .most_varied = 2,
    (const GOptionEntry[]){
        {"measure", 0, 0, G_OPTION_ARG_STRING, &measure_name, N_("What to measure"),
         "period|lyapunov|equilibria|oscillation"},
        {"columns", 0, 0, G_OPTION_ARG_STRING, &columns_text,
         N_("Values of the first parameter, both ends included"), "N"},
        {"rows", 0, 0, G_OPTION_ARG_STRING, &rows_text,
         N_("Values of the second; as many by default"), "N"},
        {"size", 0, 0, G_OPTION_ARG_STRING, &size_text, N_("Columns and rows at once"), "WxH"},
        {NULL},
    },
    run,
};
