#include "scene/assignments.h"

#include "base/error.h"
#include "base/number.h"
#include "model/name.h"
#include "scene/settings/settings.h"

#include <glib/gi18n-lib.h>

GStrv bf_groups_read(const BfScene *scene, const char *key)
{
    const char *text = bf_panel_text(bf_scene_whole(scene), key);
    return g_strsplit(text ? text : "", ";", -1);
}

void bf_groups_write(BfScene *scene, const char *key, guint index, const char *group)
{
    BfPanel whole = bf_scene_whole(scene);
    g_auto(GStrv) groups = bf_groups_read(scene, key);
    g_autoptr(GString) text = g_string_new(NULL);
    guint n = g_strv_length(groups);
    gboolean adds = index >= n && group != NULL;

    for (guint i = adds && n >= bf_panel_option(whole, key)->max; i < n + adds; i++) {
        const char *kept = i == MIN(index, n) ? group : groups[i];

        if (kept != NULL)
            g_string_append_printf(text, "%s%s", text->len > 0 ? ";" : "", kept);
    }
    bf_panel_set(scene, whole, key, text->len > 0 ? text->str : NULL);
}

void bf_group_append(GString *group, const char *name, double value)
{
    gboolean first = group->len == 0 || group->str[group->len - 1] == ';';
    g_string_append_printf(group, "%s%s:%s", first ? "" : ",", name, bf_number_digits(value).text);
}

static gboolean check_group(const BfScene *scene, const char *group, GString *checked,
                            GError **error)
{
    g_auto(GStrv) pairs = g_strsplit(group, ",", -1);

    for (char **pair = pairs; *pair != NULL; pair++) {
        g_auto(GStrv) halves = g_strsplit(*pair, ":", 2);
        g_autofree char *name = NULL;
        double value;

        if (g_strv_length(halves) != 2 || !bf_number_parse(halves[1], &value))
            return bf_fail(error, _("“%s” is not a name and a number, such as N:2.5."), *pair);
        name = bf_name_canonical(halves[0]);
        if (!bf_scene_has_quantity(scene, name) && !g_str_equal(name, "t"))
            return bf_fail(error, _("This model has no “%s”."), halves[0]);
        bf_group_append(checked, name, value);
    }
    return TRUE;
}

char *bf_groups_check(const BfScene *scene, const char *text, guint max_groups, GError **error)
{
    g_auto(GStrv) groups = g_strsplit(text, ";", -1);
    g_autoptr(GString) checked = g_string_new(NULL);

    if (g_strv_length(groups) > max_groups) {
        bf_fail(error, _("There can be at most %u of these."), max_groups);
        return NULL;
    }
    for (char **group = groups; *group != NULL; group++) {
        if (checked->len > 0 && **group != '\0')
            g_string_append_c(checked, ';');
        if (!check_group(scene, *group, checked, error))
            return NULL;
    }
    return g_strdup(checked->str);
}

gboolean bf_group_look_up(const char *group, const char *name, double *value)
{
    gsize length = strlen(name);

    for (const char *at = group; at != NULL; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        if (strncmp(at, name, length) == 0 && at[length] == ':') {
            *value = g_ascii_strtod(at + length + 1, NULL);
            return TRUE;
        }
    }
    return FALSE;
}

void bf_group_apply(const char *group, BfScene *scene)
{
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(scene);
    double value;

    for (guint i = 0; i < names->len; i++)
        if (bf_group_look_up(group, names->pdata[i], &value))
            bf_scene_set(scene, names->pdata[i], value);
}

char *bf_group_of_scene(const BfScene *scene)
{
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(scene);
    GString *group = g_string_new(NULL);

    for (guint i = 0; i < names->len; i++)
        bf_group_append(group, names->pdata[i], bf_scene_get(scene, names->pdata[i]));
    return g_string_free(group, FALSE);
}
