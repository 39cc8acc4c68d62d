#include "xpp/oracle.h"

#include <glib/gstdio.h>
#include <math.h>

/* A column that stays below this is rounding noise around zero. */
#define NEGLIGIBLE 1e-9

void outcome_clear(Outcome *outcome)
{
    g_free(outcome->output);
    g_free(outcome->messages);
}

static void remove_folder(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    const char *name;

    while ((name = g_dir_read_name(entries))) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_remove(path);
    }
    g_rmdir(folder);
}

/* The output is that of the file `result`, if one is named. */
static Outcome run_on(char **words, const char *name, const char *text, const char *result)
{
    g_autofree char *folder = g_dir_make_tmp("bifurca-xpp-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    /* XPPAUT would read ~/.xpprc. */
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "HOME", folder, TRUE);
    g_autoptr(GError) error = NULL;
    Outcome outcome;

    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_assert_true(g_spawn_sync(folder, words, environment, G_SPAWN_SEARCH_PATH, NULL, NULL,
                               &outcome.output, &outcome.messages, &outcome.status, NULL));
    g_spawn_check_wait_status(outcome.status, &error);
    outcome.status = error == NULL ? 0 : error->domain == G_SPAWN_EXIT_ERROR ? error->code : -1;
    if (result != NULL) {
        g_autofree char *table = g_build_filename(folder, result, NULL);

        g_clear_pointer(&outcome.output, g_free);
        g_file_get_contents(table, &outcome.output, NULL, NULL);
    }
    remove_folder(folder);
    return outcome;
}

Outcome run_cli(const char *command, const char *text, const char *ending, const char *options)
{
    g_autofree char *name = g_strconcat("m", ending, NULL);
    g_autofree char *program = g_shell_quote(BIFURCA_CLI);
    g_autofree char *line = g_strjoin(" ", program, command, name, options, NULL);
    g_auto(GStrv) words = NULL;
    Outcome outcome;

    g_assert_true(g_shell_parse_argv(line, NULL, &words, NULL));
    outcome = run_on(words, name, text, NULL);
    if (outcome.status != 0 && outcome.status != 1)
        g_error("%s ended with status %d: %s", line, outcome.status, outcome.messages);
    return outcome;
}

gboolean have_xppaut(void)
{
    g_autofree char *program = g_find_program_in_path("xppaut");

    if (program == NULL)
        g_test_skip("xppaut is not installed");
    return program != NULL;
}

char *run_xppaut(const char *text)
{
    g_autofree char *ended = g_strconcat(text, "\ndone\n", NULL);
    g_auto(Outcome) outcome =
        run_on((char *[]){"xppaut", "m.ode", "-silent", NULL}, "m.ode", ended, "output.dat");

    return g_steal_pointer(&outcome.output);
}

guint count_lines(const char *text)
{
    guint count = 0;

    for (; *text != '\0'; text++)
        count += *text == '\n';
    return count;
}

/* Appends the numbers of so many rows, and returns how many the last had. */
static guint read_rows(const char *text, char separator, guint n_rows, GArray *numbers)
{
    g_auto(GStrv) rows = g_strsplit(text, "\n", (int)n_rows + 1);
    guint n_columns = 0;

    for (guint i = 0; i < n_rows; i++) {
        g_auto(GStrv) cells = g_strsplit(g_strstrip(rows[i]), (char[]){separator, '\0'}, -1);

        for (n_columns = 0; cells[n_columns] != NULL; n_columns++) {
            double value = *cells[n_columns] ? g_ascii_strtod(cells[n_columns], NULL) : NAN;
            g_array_append_val(numbers, value);
        }
    }
    return n_columns;
}

double table_difference(const char *ours, const char *theirs, guint most_rows)
{
    g_autoptr(GArray) a = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) b = g_array_new(FALSE, FALSE, sizeof(double));
    guint n_rows = MIN(most_rows, count_lines(theirs)), width, their_width;
    double worst = 0;

    if (n_rows == 0 || count_lines(ours) <= n_rows)
        return INFINITY;
    width = read_rows(strchr(ours, '\n') + 1, ',', n_rows, a);
    their_width = read_rows(theirs, ' ', n_rows, b);
    /* After `only`, XPPAUT leaves out the time. */
    if (width != their_width && width != their_width + 1)
        return INFINITY;
    for (guint column = 0; column < their_width; column++) {
        double size = NEGLIGIBLE, difference = 0;

        for (guint row = 0; row < n_rows; row++) {
            double x = g_array_index(a, double, (row + 1) * width - their_width + column);
            double y = g_array_index(b, double, row *their_width + column);

            if (isnan(x) != isnan(y))
                return INFINITY;
            size = fmax(size, fabs(y));
            difference = fmax(difference, fabs(x - y));
        }
        worst = fmax(worst, difference / size);
    }
    return worst;
}
