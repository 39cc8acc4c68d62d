#include "support/fixtures.h"

#include "model/catalogue.h"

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
