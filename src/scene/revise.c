#include "scene/revise.h"

#include "scene/data.h"

static const char *const WORDS[] = {"title", "notes", "task"};

static void carry_values(BfScene *to, const BfScene *from, const BfScene *opening)
{
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(to);

    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];

        if (bf_scene_has_quantity(from, name) &&
            bf_scene_get(opening, name) == bf_scene_get(to, name))
            bf_scene_set(to, name, bf_scene_get(from, name));
    }
}

/* Only what the user changed is carried, and only if the text says the same of it as before. */
static void carry_settings(BfScene *to, const BfScene *from, const BfScene *opening)
{
    g_auto(GStrv) keys = bf_scene_list_keys(from);

    for (char **key = keys; *key != NULL; key++) {
        const char *value = bf_scene_peek(from, *key), *before = bf_scene_peek(opening, *key);

        if (g_strcmp0(before, bf_scene_peek(to, *key)) == 0 && g_strcmp0(before, value) != 0 &&
            !g_str_has_suffix(*key, "-held") && !g_str_has_prefix(*key, "slider-"))
            bf_scene_restore(to, *key, value, NULL);
    }
}

/* A range that was widened for data or a fit stays, unless the text now gives another. */
static void carry_ranges(BfScene *to, const BfScene *from, const BfScene *opening)
{
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(from);

    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        BfQuantity used = bf_scene_quantity(from, name), before = bf_scene_quantity(opening, name);

        if (bf_scene_has_quantity(to, name) && (used.min != before.min || used.max != before.max) &&
            bf_scene_quantity(to, name).min == before.min &&
            bf_scene_quantity(to, name).max == before.max)
            bf_scene_set_range(to, name, used.min, used.max);
    }
}

static void carry_data(BfScene *to, const BfScene *from)
{
    g_autoptr(BfData) data = bf_scene_match_anew(to, from);

    bf_scene_set_data(to, data);
    if (bf_scene_clock(to).stretch != bf_scene_clock(from).stretch)
        bf_scene_attach(to, data);
}

BfScene *bf_scene_revise(const BfScene *scene, BfModel *model, GError **error)
{
    BfScene *revised = bf_scene_new(model, error);
    g_autoptr(BfScene) opening = bf_scene_new(bf_scene_model(scene), NULL);

    if (revised != NULL && bf_scene_data(scene) != NULL)
        bf_scene_forget_axes(revised);
    if (revised != NULL && opening != NULL) {
        carry_values(revised, scene, opening);
        carry_settings(revised, scene, opening);
        carry_ranges(revised, scene, opening);
    }
    if (revised != NULL)
        carry_data(revised, scene);
    return revised;
}

void bf_scene_copy_words(BfScene *to, const BfScene *from)
{
    for (guint i = 0; i < G_N_ELEMENTS(WORDS); i++)
        bf_scene_poke(to, WORDS[i], bf_scene_peek(from, WORDS[i]));
}

gboolean bf_scene_same_words(const BfScene *a, const BfScene *b)
{
    for (guint i = 0; i < G_N_ELEMENTS(WORDS); i++)
        if (g_strcmp0(bf_scene_peek(a, WORDS[i]), bf_scene_peek(b, WORDS[i])) != 0)
            return FALSE;
    return TRUE;
}
