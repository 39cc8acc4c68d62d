#include "cli/command.h"

#include "base/csv.h"
#include "base/error.h"
#include "base/number.h"
#include "model/name.h"
#include "scene/settings/keys.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#define FLUSH_SIZE 65536
#define QUIET_SECONDS 0.5
#define REDRAW_SECONDS 0.1

gboolean bf_usage_error(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean bf_read_number(const char *option, const char *text, double min, double max, double *value,
                        GError **error)
{
    if (text == NULL || (bf_number_parse(text, value) && *value >= min && *value <= max))
        return TRUE;
    return bf_usage_error(error, _("%s takes a number from %g to %g, not “%s”."), option, min, max,
                          text);
}

gboolean bf_read_count(const char *option, const char *text, guint min, guint max, guint *value,
                       GError **error)
{
    double number = *value;

    if (text != NULL && !(bf_number_parse(text, &number) && number >= min && number <= max &&
                          number == floor(number)))
        return bf_usage_error(error, _("%s takes a whole number from %u to %u, not “%s”."), option,
                              min, max, text);
    *value = (guint)number;
    return TRUE;
}

gboolean bf_read_size(const char *option, const char *text, int *width, int *height, GError **error)
{
    g_auto(GStrv) sides = text ? g_regex_split_simple("[xX×]", text, 0, 0) : NULL;
    guint64 across, down;

    if (text == NULL)
        return TRUE;
    if (g_strv_length(sides) != 2 ||
        !g_ascii_string_to_unsigned(sides[0], 10, 1, G_MAXINT, &across, NULL) ||
        !g_ascii_string_to_unsigned(sides[1], 10, 1, G_MAXINT, &down, NULL))
        return bf_usage_error(error, _("%s takes a width and a height, such as 800x600, not “%s”."),
                              option, text);
    *width = (int)across;
    *height = (int)down;
    return TRUE;
}

static gboolean parse_varied(const BfScene *scene, const char *text, BfVaried *varied,
                             GError **error)
{
    g_auto(GStrv) halves = g_strsplit(text, "=", 2);
    g_autofree char *name = NULL;
    BfInterval values = {0};

    if (g_strv_length(halves) != 2 || !bf_range_parse(halves[1], &values))
        return bf_usage_error(error, _("--vary takes NAME=FROM:TO, not “%s”."), text);
    name = bf_name_canonical(halves[0]);
    if (bf_scene_parameter_index(scene, name) < 0)
        return g_str_equal(name, BF_STEP_NAME)
                   ? bf_fail(error, _("The step can be varied only with --method."))
                   : bf_fail(error, _("%s has no parameter “%s”."), bf_scene_model(scene)->id,
                             halves[0]);
    *varied = (BfVaried){bf_scene_quantity(scene, name).name, bf_scene_parameter_index(scene, name),
                         values, values};
    return TRUE;
}

gboolean bf_read_varied(const BfInvocation *invocation, guint index, gboolean log, BfVaried *varied,
                        GError **error)
{
    const char *obstacle = bf_view_obstacle(BF_VIEW_BIFURCATION, invocation->scene);

    if (invocation->varied == NULL && index == 0) {
        if (obstacle != NULL)
            return bf_fail(error, "%s", obstacle);
        *varied = bf_scene_varied(invocation->scene);
    } else if (invocation->varied == NULL || index >= g_strv_length(invocation->varied)) {
        return bf_usage_error(error, _("Give --vary twice, once for each parameter."));
    } else if (!parse_varied(invocation->scene, invocation->varied[index], varied, error)) {
        return FALSE;
    }
    if (log && !(varied->values.from > 0 && varied->values.to > 0))
        return bf_fail(error, _("A log range must start above zero."));
    varied->values.log |= log;
    return TRUE;
}

gboolean bf_read_varied_axis(const BfInvocation *invocation, guint index, BfVaried *varied,
                             GError **error)
{
    BfInterval *values = &varied->values;

    if (!bf_read_varied(invocation, index, FALSE, varied, error))
        return FALSE;
    *values =
        (BfInterval){MIN(values->from, values->to), MAX(values->from, values->to), values->log};
    return values->from < values->to ||
           bf_fail(error, _("A range goes from the smaller number to the larger."));
}

gboolean bf_tell(const char *note)
{
    if (note != NULL)
        g_printerr("%s\n", note);
    return TRUE;
}

void bf_tell_idle_settings(const BfScene *scene)
{
    g_autofree char *notes = bf_scene_explain_idle(scene);

    bf_tell(notes);
}

void bf_add_variable_headings(GString *table, const BfModel *model)
{
    for (guint i = 0; i < model->n_variables; i++)
        bf_csv_text(table, model->variables[i].name);
}

void bf_add_state(GString *table, const BfModel *model, const double *state)
{
    for (guint i = 0; i < model->n_variables; i++)
        bf_csv_number(table, state[i]);
}

gboolean bf_flush(GString *table, GError **error)
{
    gboolean written;
    int cause;

    bf_clear_progress();
    written = fwrite(table->str, 1, table->len, stdout) == table->len && fflush(stdout) == 0;
    cause = errno;
    g_string_truncate(table, 0);
    return written || bf_fail(error, _("The table could not be written: %s."), g_strerror(cause));
}

gboolean bf_end_row(GString *table, GError **error)
{
    bf_csv_end_row(table);
    return table->len < FLUSH_SIZE || bf_flush(table, error);
}

static gboolean progress_is_shown;

void bf_show_progress(double fraction, gpointer unused)
{
    static gint64 next;
    gint64 now = g_get_monotonic_time();

    if (next == 0)
        next = g_log_writer_supports_color(fileno(stderr))
                   ? now + (gint64)(QUIET_SECONDS * G_USEC_PER_SEC)
                   : G_MAXINT64;
    if (now < next)
        return;
    next = now + (gint64)(REDRAW_SECONDS * G_USEC_PER_SEC);
    progress_is_shown = TRUE;
    g_printerr("\r%3.0f%%", 100 * fraction);
}

void bf_clear_progress(void)
{
    if (progress_is_shown)
        g_printerr("\r    \r");
    progress_is_shown = FALSE;
}
