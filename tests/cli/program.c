#include "cli/program.h"

#include "support/fixtures.h"

const char *program_path, *program_locale = "C.UTF-8";

Result run(const char *arguments)
{
    g_autofree char *path = g_canonicalize_filename(program_path, NULL);
    g_autofree char *quoted = g_shell_quote(path);
    g_autofree char *line = g_strjoin(" ", quoted, arguments, NULL);
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LC_ALL", program_locale, TRUE);
    g_auto(GStrv) argv = NULL;
    g_autoptr(GError) error = NULL;
    Result result = {0};
    int wait_status;

    g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
    g_assert_true(g_spawn_sync(fixture_folder(), argv, environment, 0, NULL, NULL, &result.output,
                               &result.messages, &wait_status, NULL));
    if (!g_spawn_check_wait_status(wait_status, &error)) {
        g_assert_cmpuint(error->domain, ==, G_SPAWN_EXIT_ERROR);
        result.status = error->code;
    }
    return result;
}

char *output_of(const char *arguments)
{
    g_auto(Result) result = run(arguments);

    if (result.status != 0)
        g_error("%s: %s", arguments, result.messages);
    return g_steal_pointer(&result.output);
}

GStrv table_of(const char *arguments, const char *header)
{
    g_autofree char *output = output_of(arguments);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(output), "\n", -1);

    g_assert_cmpstr(lines[0], ==, header);
    return g_strdupv(lines + 1);
}

double cell(const char *row, guint column)
{
    g_auto(GStrv) cells = g_strsplit(row, ",", -1);

    g_assert_cmpuint(column, <, g_strv_length(cells));
    return g_ascii_strtod(cells[column], NULL);
}
