/* Runs the commands in the files beside it, and checks each against the indented lines below it:
 *
 *   rows N | some CELLS | none CELLS | notes TEXT | refuses TEXT
 *
 * CELLS are COLUMN=VALUE. A number may end in ~ and a relative tolerance. */
#include "cli/program.h"
#include "support/fixtures.h"

#include <math.h>

#define TOLERANCE 1e-5

static gboolean agrees(const char *found, const char *wanted)
{
    char *end;
    double value = g_ascii_strtod(wanted, &end);
    double tolerance = *end == '~' ? g_ascii_strtod(end + 1, NULL) : TOLERANCE;

    if (end == wanted || *found == '\0')
        return g_str_equal(found, wanted);
    return fabs(g_ascii_strtod(found, NULL) - value) <= tolerance * fabs(value);
}

static gboolean row_has(char **headings, const char *row, const char *cells)
{
    g_auto(GStrv) found = g_strsplit(row, ",", -1), pairs = g_strsplit(cells, " ", -1);

    for (char **pair = pairs; *pair != NULL; pair++) {
        g_auto(GStrv) halves = g_strsplit(*pair, "=", 2);
        guint column = 0;

        g_assert_true(g_strv_contains((const char *const *)headings, halves[0]));
        while (!g_str_equal(headings[column], halves[0]))
            column++;
        if (!agrees(found[column], halves[1]))
            return FALSE;
    }
    return TRUE;
}

static gboolean holds(const Result *result, const char *check)
{
    g_auto(GStrv) words = g_strsplit(check, " ", 2);
    g_auto(GStrv) rows = g_strsplit(g_strchomp(result->output), "\n", -1);
    g_auto(GStrv) headings = g_strsplit(*rows ? *rows : "", ",", -1);
    gboolean is_found = FALSE;

    if ((result->status != 0) != g_str_equal(*words, "refuses"))
        return FALSE;
    if (g_str_equal(*words, "refuses") || g_str_equal(*words, "notes"))
        return strstr(result->messages, words[1]) != NULL;
    if (g_str_equal(*words, "rows"))
        return g_strv_length(rows) - 1 == g_ascii_strtoull(words[1], NULL, 10);
    for (char **row = rows + 1; *row != NULL; row++)
        is_found |= row_has(headings, *row, words[1]);
    return is_found != g_str_equal(*words, "none");
}

static Result run_on_copy(const char *command)
{
    g_auto(GStrv) words = g_strsplit(command, " ", 3);
    g_autofree char *source =
        g_test_build_filename(G_TEST_DIST, "textbook", "models", words[1], NULL);
    g_autofree char *copy = g_build_filename(fixture_folder(), words[1], NULL);
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(source, &text, NULL, NULL));
    g_assert_true(g_file_set_contents(copy, text, -1, NULL));
    return run(command);
}

static void test_file(gconstpointer name)
{
    g_autofree char *text = NULL;
    g_auto(GStrv) lines = NULL;

    g_assert_true(g_file_get_contents(g_test_get_filename(G_TEST_DIST, "textbook", name, NULL),
                                      &text, NULL, NULL));
    lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        const char *command = *line;
        g_auto(Result) result = g_ascii_isalpha(*command) ? run_on_copy(command) : (Result){0};

        for (; result.output != NULL && line[1] != NULL && *line[1] == ' '; line++) {
            if (!holds(&result, g_strchug(line[1]))) {
                g_test_message("%s: not %s\n%.600s%s", command, line[1], result.output,
                               result.messages);
                g_test_fail();
            }
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_cmpint(argc, ==, 2);
    program_path = argv[1];
    g_test_add_data_func("/answers/scipy", "scipy.txt", test_file);
    g_test_add_data_func("/answers/pitfalls", "pitfalls.txt", test_file);
    return g_test_run();
}
