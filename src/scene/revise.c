#include "scene/revise.h"

#include "scene/axes.h"
#include "scene/data.h"
#include "scene/learned.h"
#include "scene/settings/keys.h"
#include "scene/settings/settings.h"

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

/* Only what the user changed is carried, and only if the text says the same of it as before. It
 * goes through its text, since the names in it must be looked up in the new model. */
static void carry_settings(BfScene *to, const BfScene *from, const BfScene *opening)
{
    static const BfSetting left[] = {BF_SETTING_X_HELD,     BF_SETTING_Y_HELD,
                                     BF_SETTING_SLIDER_MIN, BF_SETTING_SLIDER_MAX,
                                     BF_SETTING_FIT_ERRORS, BF_SETTING_FIT_CAUTIONS};
    g_autoptr(BfScene) carried = bf_scene_copy(from);
    g_autoptr(GTree) before = bf_scene_print_settings(opening);
    g_autoptr(GTree) now = bf_scene_print_settings(to);
    g_autoptr(GTree) used = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(left); i++)
        bf_scene_forget(carried, BF_VIEW_EVERY, left[i]);
    used = bf_scene_print_settings(carried);
    for (GTreeNode *node = g_tree_node_first(used); node; node = g_tree_node_next(node)) {
        const char *key = g_tree_node_key(node), *said = g_tree_lookup(before, key);

        if (g_strcmp0(said, g_tree_lookup(now, key)) == 0 &&
            g_strcmp0(said, g_tree_node_value(node)) != 0)
            bf_scene_restore(to, key, g_tree_node_value(node), NULL);
    }
}

/* A range that was widened for data or a fit stays, unless the text now gives another. */
static void carry_ranges(BfScene *to, const BfScene *from, const BfScene *opening)
{
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(from);

    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        BfQuantity used = bf_scene_quantity(from, name), before = bf_scene_quantity(opening, name);

        if (used.has_range && bf_scene_has_quantity(to, name) &&
            (used.min != before.min || used.max != before.max) &&
            bf_scene_quantity(to, name).min == before.min &&
            bf_scene_quantity(to, name).max == before.max)
            bf_scene_set_range(to, name, used.min, used.max);
    }
}

gboolean bf_models_have_same_variables(const BfModel *a, const BfModel *b)
{
    for (guint i = 0; i < a->n_variables; i++)
        if (bf_model_find_variable(b, a->variables[i].name) < 0)
            return FALSE;
    return a->n_variables == b->n_variables && a->system->kind == b->system->kind;
}

/* What was learned stands in until it is learned anew, so that typing does not make the screen
 * flicker. A screen that was arranged by hand stays, unless another model has been typed over it.
 */
static void carry_learning(BfScene *to, const BfScene *from)
{
    const BfModel *before = bf_scene_model(from), *model = bf_scene_model(to);
    g_autoptr(BfScene) old = bf_scene_learned_part(from);
    g_autoptr(BfScene) choices = bf_scene_new_bare(bf_scene_model(to));
    g_autoptr(GTree) texts = bf_scene_print_settings(old);

    for (GTreeNode *node = g_tree_node_first(texts); node; node = g_tree_node_next(node))
        bf_scene_restore(choices, g_tree_node_key(node), g_tree_node_value(node), NULL);
    bf_scene_adopt(to, choices);
    if (bf_scene_learning(from) != BF_LEARN_NOTHING ||
        !bf_models_have_same_variables(before, model) ||
        (before->settings->len > 0 && model->settings->len == 0))
        bf_scene_set_learning(to, BF_LEARN_ALL);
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
    if (revised != NULL) {
        carry_data(revised, scene);
        carry_learning(revised, scene);
    }
    return revised;
}
