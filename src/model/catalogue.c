#include "model/catalogue.h"

#include "model/error.h"
#include "model/name.h"

#include <glib/gi18n-lib.h>

#define FOLDER "/org/bifurca/Bifurca/models/"

/* Resources end in a NUL, so their bytes are strings. */
static GBytes *read_resource(const char *name)
{
    g_autofree char *path = g_strconcat(FOLDER, name, NULL);
    return g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
}

GStrv bf_catalogue_list(void)
{
    g_autoptr(GBytes) index = read_resource("index");
    g_autofree char *text = g_strdup(g_bytes_get_data(index, NULL));

    return g_strsplit(g_strstrip(text), "\n", -1);
}

static void report_unknown(const char *id, GError **error)
{
    g_auto(GStrv) ids = bf_catalogue_list();
    const char *near = bf_name_nearest(id, (const char *const *)ids, g_strv_length(ids));

    if (near != NULL)
        bf_fail(error, _("There is no model or file “%s”. Did you mean “%s”?"), id, near);
    else
        bf_fail(error, _("There is no model or file “%s”. “bifurca-cli list” names the models."),
                id);
}

BfModel *bf_catalogue_load(const char *id, GError **error)
{
    g_autofree char *name = g_strconcat(id, ".model", NULL);
    g_autoptr(GBytes) text = read_resource(name);

    if (text == NULL) {
        report_unknown(id, error);
        return NULL;
    }
    return bf_model_parse(g_bytes_get_data(text, NULL), name, NULL, error);
}
