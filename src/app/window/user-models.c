#include "app/window/user-models.h"

#define LONGEST_NAME 60

GFile *bf_user_models_folder(void)
{
    return g_file_new_build_filename(g_get_user_data_dir(), "bifurca", "models", NULL);
}

static int compare_files(gconstpointer a, gconstpointer b)
{
    return strcmp(g_file_peek_path(*(GFile *const *)a), g_file_peek_path(*(GFile *const *)b));
}

GPtrArray *bf_folder_list(GFile *folder, const char *ending)
{
    GPtrArray *files = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(GDir) entries = g_dir_open(g_file_peek_path(folder), 0, NULL);
    const char *name;

    while (entries != NULL && (name = g_dir_read_name(entries)))
        if (g_str_has_suffix(name, ending))
            g_ptr_array_add(files, g_file_get_child(folder, name));
    g_ptr_array_sort(files, compare_files);
    return files;
}

GPtrArray *bf_user_models_list(void)
{
    g_autoptr(GFile) folder = bf_user_models_folder();
    return bf_folder_list(folder, ".model");
}

char *bf_file_name_for(const char *title, const char *ending)
{
    g_autofree char *stem = g_utf8_substring(title, 0, MIN(g_utf8_strlen(title, -1), LONGEST_NAME));

    g_strstrip(g_strdelimit(stem, "/\\:*?\"<>|\n\t", '-'));
    return g_strconcat(*stem == '.' || *stem == '\0' ? "Bifurca" : "", stem, ending, NULL);
}

char *bf_file_title(GFile *file)
{
    g_autofree char *base = g_file_get_basename(file);
    char *name = g_filename_display_name(base ? base : "");
    char *dot = strrchr(name, '.');

    if (dot != NULL && dot > name)
        *dot = '\0';
    return name;
}
