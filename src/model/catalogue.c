#include "model/catalogue.h"

#include "base/error.h"
#include "model/name.h"

#include <glib/gi18n-lib.h>

/* Resources end in a NUL, and those compiled in without compression are never copied. */
const char *bf_built_in_text(const char *folder, const char *name, const char *ending)
{
    g_autofree char *path = g_strconcat("/org/bifurca/Bifurca/", folder, "/", name, ending, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

    return bytes ? g_bytes_get_data(bytes, NULL) : NULL;
}

GStrv bf_built_in_list(const char *folder)
{
    g_autofree char *index = g_strdup(bf_built_in_text(folder, "index", ""));
    return g_strsplit(g_strstrip(index), "\n", -1);
}

GStrv bf_catalogue_list(void)
{
    return bf_built_in_list("models");
}

static BfModel *report_unknown(const char *id, GError **error)
{
    g_auto(GStrv) ids = bf_catalogue_list();
    const char *near = bf_name_nearest(id, (const char *const *)ids, g_strv_length(ids));

    if (near != NULL)
        return BF_FAIL(error, _("There is no model or file “%s”. Did you mean “%s”?"), id, near);
    return BF_FAIL(error, _("There is no model or file “%s”. “bifurca-cli list” names the models."),
                   id);
}

BfModel *bf_catalogue_load(const char *id, GError **error)
{
    g_autofree char *name = g_strconcat(id, ".model", NULL);
    const char *text = bf_built_in_text("models", id, ".model");

    return text ? bf_model_parse(text, name, NULL, error) : report_unknown(id, error);
}

static gboolean translate_quoted(const GMatchInfo *match, GString *text, gpointer unused)
{
    g_autofree char *english = g_match_info_fetch(match, 1);
    g_autoptr(GString) words = g_string_new(_(english));

    g_string_replace(words, "\"", "\\\"", 0);
    g_string_append_printf(text, "\"%s\"", words->str);
    return FALSE;
}

char *bf_catalogue_translate(const BfModel *model)
{
    g_autoptr(GRegex) quoted = g_regex_new("\"([^\"\n]+)\"", 0, 0, NULL);

    if (g_strcmp0(model->text, bf_built_in_text("models", model->id, ".model")) != 0)
        return g_strdup(model->text);
    return g_regex_replace_eval(quoted, model->text, -1, 0, 0, translate_quoted, NULL, NULL);
}
