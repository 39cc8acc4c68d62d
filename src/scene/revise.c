#include "scene/revise.h"

#include "scene/option.h"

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
            !g_str_has_suffix(*key, "-held"))
            bf_scene_restore(to, *key, value, NULL);
    }
}

BfScene *bf_scene_revise(const BfScene *scene, BfModel *model, GError **error)
{
    BfScene *revised = bf_scene_new(model, error);
    g_autoptr(BfScene) opening = bf_scene_new(bf_scene_model(scene), NULL);

    if (revised != NULL && opening != NULL) {
        carry_values(revised, scene, opening);
        carry_settings(revised, scene, opening);
    }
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
