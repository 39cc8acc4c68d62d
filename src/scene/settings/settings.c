/* Finding, reading and writing options. */
#include "scene/settings/settings.h"

#include "base/error.h"
#include "base/number.h"
#include "scene/panel.h"

#include <glib/gi18n-lib.h>

/* Stored to hide what a more general key says. */
#define AUTOMATIC "auto"
#define MAX_KEY 96

typedef struct {
    const BfOption *option;
    char general[MAX_KEY], particular[MAX_KEY];
} Address;

static const BfOption *find_in(const BfOption *table, const char *key)
{
    for (; table != NULL && table->key != NULL; table++)
        if (g_str_equal(table->key, key))
            return table;
    return NULL;
}

static Address locate(BfPanel panel, const char *key)
{
    const BfView *view = panel.view;
    Address address = {0};

    /* Views along the varied parameter share that axis, and so stay aligned. */
    if (view != NULL && view->along_parameter && g_str_has_prefix(key, "x-")) {
        g_snprintf(address.general, MAX_KEY, "vary%s", key + 1);
        address.option = find_in(bf_scene_options, address.general);
    } else if (view != NULL && ((address.option = find_in(view->options, key)) ||
                                (address.option = find_in(bf_axis_options, key)))) {
        g_snprintf(address.general, MAX_KEY, "%s.%s", view->id, key);
        if (panel.index >= 0)
            g_snprintf(address.particular, MAX_KEY, "%d.%s.%s", panel.index + 1, view->id, key);
    } else {
        g_strlcpy(address.general, key, MAX_KEY);
        address.option = find_in(bf_scene_options, key);
    }
    if (*address.particular == '\0')
        g_strlcpy(address.particular, address.general, MAX_KEY);
    return address;
}

const BfOption *bf_panel_option(BfPanel panel, const char *key)
{
    return locate(panel, key).option;
}

gboolean bf_panel_offers(BfPanel panel, const BfOption *option)
{
    return option->applies == NULL || option->applies(panel);
}

/* What is stored, else the fallback, else NULL. */
static const char *look_up(BfPanel panel, const char *key, const BfOption **option)
{
    Address address = locate(panel, key);
    const char *value = bf_scene_peek(panel.scene, address.particular);

    if (address.option == NULL)
        g_error("There is no option “%s”.", key);
    *option = address.option;
    if (value == NULL)
        value = bf_scene_peek(panel.scene, address.general);
    if (value == NULL || (address.option->type != BF_OPTION_TEXT && g_str_equal(value, AUTOMATIC)))
        return address.option->fallback;
    return value;
}

double bf_panel_number(BfPanel panel, const char *key)
{
    const BfOption *option;
    const char *value = look_up(panel, key, &option);

    if (value == NULL)
        return option->guess ? option->guess(panel) : 0;
    return option->type == BF_OPTION_SWITCH ? g_str_equal(value, "yes")
                                            : g_ascii_strtod(value, NULL);
}

gboolean bf_panel_switch(BfPanel panel, const char *key)
{
    return bf_panel_number(panel, key) != 0 && bf_panel_offers(panel, bf_panel_option(panel, key));
}

const char *bf_panel_text(BfPanel panel, const char *key)
{
    const BfOption *option;
    const char *value = look_up(panel, key, &option);
    g_autoptr(GArray) choices = NULL;
    guint preferred;

    if (option->type != BF_OPTION_CHOICE)
        return value;
    choices = bf_option_list(option, panel.scene);
    for (guint i = 0; i < choices->len; i++)
        if (g_strcmp0(g_array_index(choices, BfChoice, i).value, value) == 0)
            return g_array_index(choices, BfChoice, i).value;
    if (choices->len == 0)
        return NULL;
    preferred = option->guess ? (guint)option->guess(panel) : 0;
    return g_array_index(choices, BfChoice, MIN(preferred, choices->len - 1)).value;
}

gboolean bf_panel_includes(BfPanel panel, const char *key, const char *choice)
{
    const char *value = bf_panel_text(panel, key);
    g_auto(GStrv) included = value ? g_strsplit(value, ",", -1) : NULL;

    return value == NULL || g_strv_contains((const char *const *)included, choice);
}

gboolean bf_panel_range(BfPanel panel, const char *key, double *from, double *to)
{
    const char *value = bf_panel_text(panel, key);
    return value != NULL && bf_range_parse(value, from, to);
}

static void store(BfScene *scene, const Address *address, const char *value)
{
    gboolean hides = value == NULL && !g_str_equal(address->particular, address->general) &&
                     bf_scene_peek(scene, address->general) != NULL;

    bf_scene_poke(scene, address->particular, hides ? AUTOMATIC : value);
}

/* What suited one parameter's diagram does not suit another's. */
static void forget_heights_along(BfScene *scene)
{
    const BfView *view;

    for (guint i = 0; (view = bf_views[i]); i++)
        for (int index = -1; view->along_parameter && index < BF_MAX_PANELS; index++)
            for (const BfOption *option = bf_axis_options; option->key != NULL; option++)
                if (option->type == BF_OPTION_RANGE && option->key[0] == 'y')
                    bf_panel_set(scene, (BfPanel){scene, index, view}, option->key, NULL);
}

void bf_panel_set(BfScene *scene, BfPanel panel, const char *key, const char *value)
{
    Address address = locate(panel, key);
    g_autofree char *before = NULL;
    g_auto(GStrv) resets = NULL;

    g_return_if_fail(address.option != NULL);
    panel.scene = scene;
    before = g_strdup(bf_panel_text(panel, key));
    store(scene, &address, value);
    if (address.option->resets == NULL || g_strcmp0(before, bf_panel_text(panel, key)) == 0)
        return;
    resets = g_strsplit(address.option->resets, " ", -1);
    for (char **other = resets; *other != NULL; other++)
        bf_panel_set(scene, panel, *other, NULL);
    if (g_str_equal(key, "vary"))
        forget_heights_along(scene);
}

void bf_panel_set_switch(BfScene *scene, BfPanel panel, const char *key, gboolean on)
{
    bf_panel_set(scene, panel, key, on ? "yes" : "no");
}

void bf_panel_set_number(BfScene *scene, BfPanel panel, const char *key, double value)
{
    bf_panel_set(scene, panel, key, bf_number_digits(value).text);
}

void bf_panel_set_range(BfScene *scene, BfPanel panel, const char *key, double from, double to)
{
    g_autofree char *range =
        g_strconcat(bf_number_digits(from).text, "..", bf_number_digits(to).text, NULL);

    bf_panel_set(scene, panel, key, range);
}

void bf_panel_set_included(BfScene *scene, BfPanel panel, const char *key, const char *choice,
                           gboolean included)
{
    g_autoptr(GArray) choices = bf_option_list(bf_panel_option(panel, key), scene);
    g_autoptr(GString) list = g_string_new(NULL);

    panel.scene = scene;
    for (guint i = 0; i < choices->len; i++) {
        const char *value = g_array_index(choices, BfChoice, i).value;

        if (g_str_equal(value, choice) ? included : bf_panel_includes(panel, key, value))
            g_string_append_printf(list, "%s%s", list->len > 0 ? "," : "", value);
    }
    bf_panel_set(scene, panel, key, list->len > 0 ? list->str : "none");
}

/* Splits "3.phase.x" and returns "x", or NULL with an error. */
static const char *read_key(const char *key, BfPanel *panel, GError **error)
{
    const char *rest = key, *dot;

    if (rest[0] >= '1' && rest[0] < '1' + BF_MAX_PANELS && rest[1] == '.') {
        panel->index = rest[0] - '1';
        rest += 2;
    }
    if ((dot = strchr(rest, '.'))) {
        g_autofree char *id = g_strndup(rest, dot - rest);

        if (!(panel->view = bf_view_find(id, error)))
            return NULL;
        rest = dot + 1;
    }
    if ((panel->index >= 0 && panel->view == NULL) || bf_panel_option(*panel, rest) == NULL) {
        bf_fail(error, _("There is no setting “%s”."), key);
        return NULL;
    }
    return rest;
}

static gboolean take(BfScene *scene, const char *key, const char *value, gboolean resets,
                     GError **error)
{
    BfPanel panel = bf_scene_whole(scene);
    const char *name = read_key(key, &panel, error);
    g_autofree char *checked = NULL;
    Address address;

    if (name == NULL)
        return FALSE;
    address = locate(panel, name);
    g_assert(address.option != NULL);
    /* A saved choice may no longer be on offer, such as the step once the method is off. Reading it
     * gives the default, so it is kept as it is. */
    if (!resets && address.option->type == BF_OPTION_CHOICE && !g_str_equal(name, "method"))
        checked = g_strdup(value);
    else if ((address.option->type == BF_OPTION_TEXT || !g_str_equal(value, AUTOMATIC)) &&
             !(checked = bf_option_check(address.option, scene, value, error))) {
        g_prefix_error(error, "%s: ", key);
        return FALSE;
    }
    if (resets) {
        bf_panel_set(scene, panel, name, checked);
        /* What is said of a view holds for it in every panel. */
        for (int i = 0; panel.view != NULL && panel.index < 0 && i < BF_MAX_PANELS; i++) {
            Address in_panel = locate((BfPanel){scene, i, panel.view}, name);

            if (!g_str_equal(in_panel.particular, in_panel.general))
                bf_scene_poke(scene, in_panel.particular, NULL);
        }
    } else {
        bf_scene_poke(scene, address.particular, checked ? checked : AUTOMATIC);
    }
    return TRUE;
}

gboolean bf_scene_show(BfScene *scene, const char *key, const char *value, GError **error)
{
    return take(scene, key, value, TRUE, error);
}

gboolean bf_scene_restore(BfScene *scene, const char *key, const char *value, GError **error)
{
    return take(scene, key, value, FALSE, error);
}
