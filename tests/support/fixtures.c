#include "support/fixtures.h"

#include "model/catalogue.h"

#include <glib/gstdio.h>

BfModel *fixture_model(const char *id_or_text)
{
    g_autoptr(GError) error = NULL;
    BfModel *model = strchr(id_or_text, '=') ? bf_model_parse(id_or_text, "test", NULL, &error)
                                             : bf_catalogue_load(id_or_text, &error);

    g_assert_no_error(error);
    return model;
}

guint fixture_parameter(const BfModel *model, const char *name)
{
    int index = bf_model_find_parameter(model, name);

    g_assert_cmpint(index, >=, 0);
    return index;
}

BfSetup fixture_setup(const BfModel *model, const char *assignments)
{
    BfSetup setup = bf_setup_for_model(model);
    g_auto(GStrv) words = g_strsplit_set(assignments, " =", -1);

    for (char **word = words; word[0] != NULL && word[1] != NULL; word += 2) {
        int variable = bf_model_find_variable(model, word[0]);
        double value = g_ascii_strtod(word[1], NULL);

        if (variable >= 0)
            bf_setup_set_start(&setup, variable, value);
        else
            setup.parameters[fixture_parameter(model, word[0])] = value;
    }
    return setup;
}

void assert_contains(const char *text, const char *part)
{
    if (text == NULL || strstr(text, part) == NULL)
        g_error("“%s” is not in “%s”", part, text ? text : "(nothing)");
}

void remove_tree(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    const char *name;

    while (folder != NULL && (name = g_dir_read_name(folder))) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    g_remove(path);
}

static void remove_folder(gpointer data)
{
    char **folder = data;

    remove_tree(*folder);
    g_clear_pointer(folder, g_free);
}

/* G_TEST_OPTION_ISOLATE_DIRS would do this too, but it leaks. */
const char *fixture_folder(void)
{
    static char *folder;

    if (folder == NULL) {
        g_assert_nonnull(folder = g_dir_make_tmp("bifurca-test-XXXXXX", NULL));
        g_test_queue_destroy(remove_folder, &folder);
    }
    return folder;
}
