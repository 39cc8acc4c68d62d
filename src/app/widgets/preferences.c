/* The preferences that outlast a window. */
#include "app/widgets/widgets.h"

#include <glib/gstdio.h>

/* GSettings aborts without its schema, so the program carries a copy for when none is installed.
 * It can only be read from a folder. */
static GSettingsSchema *load_own_schema(void)
{
    g_autoptr(GBytes) compiled = g_resources_lookup_data(BF_RESOURCES "gschemas.compiled", 0, NULL);
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_dir_make_tmp("bifurca-XXXXXX", &error);
    g_autofree char *path = folder ? g_build_filename(folder, "gschemas.compiled", NULL) : NULL;
    g_autoptr(GSettingsSchemaSource) source = NULL;

    if (path == NULL ||
        !g_file_set_contents_full(path, g_bytes_get_data(compiled, NULL),
                                  g_bytes_get_size(compiled), G_FILE_SET_CONTENTS_NONE, 0600,
                                  &error) ||
        !(source = g_settings_schema_source_new_from_directory(folder, NULL, TRUE, &error)))
        g_error("The settings schema is not installed, nor can it be unpacked: %s", error->message);
    g_remove(path);
    g_rmdir(folder);
    return g_settings_schema_source_lookup(source, BF_APP_ID, FALSE);
}

GSettings *bf_preferences_new(void)
{
    GSettingsSchemaSource *installed = g_settings_schema_source_get_default();
    g_autoptr(GSettingsSchema) schema =
        installed ? g_settings_schema_source_lookup(installed, BF_APP_ID, TRUE) : NULL;

    /* That of an earlier release lacks the newest key. */
    if (schema != NULL && !g_settings_schema_has_key(schema, "folder"))
        g_clear_pointer(&schema, g_settings_schema_unref);
    if (schema == NULL)
        schema = load_own_schema();
    return g_settings_new_full(schema, NULL, NULL);
}
