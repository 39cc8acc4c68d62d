#include "scene/trail-file.h"

#include "base/number.h"
#include "scene/settings/settings.h"

#include <glib/gi18n-lib.h>

static void write_rows(GKeyFile *file, const char *group, const char *key, const GArray *numbers,
                       guint width)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < numbers->len; i++) {
        g_string_append(text, bf_number_digits(g_array_index(numbers, double, i)).text);
        g_string_append_c(text, (i + 1) % width == 0 ? ';' : ' ');
    }
    g_key_file_set_value(file, group, key, text->str);
}

void bf_trail_write(GKeyFile *file, const char *group, const BfTrail *trail)
{
    write_rows(file, group, "change", trail->change, bf_trail_width(trail));
    write_rows(file, group, "rows", trail->rows, bf_trail_width(trail));
    g_key_file_set_boolean(file, group, "over", trail->is_over);
}

static gboolean read_rows(GKeyFile *file, const char *group, const char *key, GArray *numbers,
                          guint width)
{
    g_autofree char *text = g_key_file_get_value(file, group, key, NULL);
    g_auto(GStrv) words = g_strsplit_set(text ? text : "", " ;\r", -1);

    for (char **word = words; *word != NULL; word++) {
        double number;

        if (**word == '\0')
            continue;
        if (!bf_number_parse(*word, &number))
            return FALSE;
        g_array_append_val(numbers, number);
    }
    return numbers->len > 0 && numbers->len % width == 0;
}

gboolean bf_trail_read(GKeyFile *file, const char *group, BfScene *scene, GError **error)
{
    g_autoptr(BfTrail) trail = bf_trail_new(bf_scene_system(scene));

    if (!g_key_file_has_group(file, group))
        return TRUE;
    if (!bf_scene_switch(scene, BF_SETTING_KEEP_GOING) ||
        !read_rows(file, group, "change", trail->change, bf_trail_width(trail)) ||
        !read_rows(file, group, "rows", trail->rows, bf_trail_width(trail)))
        return bf_fail(error, _("[%s] does not hold the rows of a run that keeps going."), group);
    trail->is_over = g_key_file_get_boolean(file, group, "over", NULL);
    bf_scene_set_trail(scene, trail);
    return TRUE;
}
