/* Every example that Debian's xppaut installs, against that program. */
#include "xpp/oracle.h"

#define FEWEST_ALIKE 40
#define FIRST_ROWS 200
/* XPPAUT prints single precision. */
#define SAME 1e-6

static const char *const FOLDERS[] = {"/usr/share/doc/xppaut/examples/ode",
                                      "/usr/share/doc/xppaut/html/odes"};

typedef struct {
    guint n_alike, n_announced, n_refused;
} Tally;

static char *replace(const char *text, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_CASELESS, 0, NULL);
    return g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
}

/* With named sets, XPPAUT runs those in place of the file's own values. */
static char *prepare(const char *text)
{
    g_autofree char *plain = replace(text, "^set [^}]*}", "");
    return replace(plain, "total=[0-9]{4,}", "total=200");
}

static void compare(const char *path, Tally *tally)
{
    g_autofree char *original = NULL;
    g_autofree char *text = NULL;
    g_autofree char *theirs = NULL;
    g_auto(Outcome) checked = {0};
    g_auto(Outcome) ours = {0};
    double difference;

    g_assert_true(g_file_get_contents(path, &original, NULL, NULL));
    checked = run_cli("check", original, ".ode", "");
    if (checked.status != 0) {
        g_test_message("%s: refused: %s", path, g_strchomp(checked.messages));
        g_assert_true(g_regex_match_simple("m\\.ode:\\d+:\\d+: .", checked.messages, 0, 0));
        tally->n_refused++;
        return;
    }
    text = prepare(original);
    ours = run_cli("series", text, ".ode", "");
    theirs = run_xppaut(text);
    g_assert_nonnull(theirs);
    difference = table_difference(ours.output, theirs, FIRST_ROWS);
    g_test_message("%s: differs by %.2g %s", path, difference, g_strchomp(ours.messages));
    if (difference <= SAME)
        tally->n_alike++;
    else if (*ours.messages != '\0')
        tally->n_announced++;
    else
        g_test_fail_printf("%s differs silently", path);
}

static void test_package(void)
{
    Tally tally = {0};

    if (!have_xppaut())
        return;
    for (guint i = 0; i < G_N_ELEMENTS(FOLDERS); i++) {
        g_autoptr(GDir) folder = g_dir_open(FOLDERS[i], 0, NULL);
        const char *name;

        if (folder == NULL) {
            g_test_skip("xppaut's examples are not installed");
            return;
        }
        while ((name = g_dir_read_name(folder))) {
            g_autofree char *path = g_build_filename(FOLDERS[i], name, NULL);

            if (g_str_has_suffix(name, ".ode"))
                compare(path, &tally);
        }
    }
    g_test_message("%u alike, %u differ with a message, %u refused", tally.n_alike,
                   tally.n_announced, tally.n_refused);
    g_assert_cmpuint(tally.n_alike, >=, FEWEST_ALIKE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/xpp/package", test_package);
    return g_test_run();
}
