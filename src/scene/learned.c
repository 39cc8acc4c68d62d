#include "scene/learned.h"

#include "scene/scene-private.h"

BfLearning bf_scene_learning(const BfScene *scene)
{
    return scene->learning;
}

void bf_scene_set_learning(BfScene *scene, BfLearning learning)
{
    scene->learning = learning;
}

static void store_copy(BfScene *scene, BfEntry entry, gboolean is_learned)
{
    entry.is_learned = is_learned;
    entry.value = g_atomic_rc_box_acquire(entry.value);
    bf_scene_store(scene, entry);
}

BfScene *bf_scene_learned_part(const BfScene *scene)
{
    BfScene *part = bf_scene_new_bare(scene->model);

    for (guint i = 0; i < scene->entries->len; i++)
        if (g_array_index(scene->entries, BfEntry, i).is_learned)
            store_copy(part, g_array_index(scene->entries, BfEntry, i), FALSE);
    return part;
}

void bf_scene_adopt(BfScene *scene, const BfScene *choices)
{
    for (guint i = scene->entries->len; i-- > 0;)
        if (g_array_index(scene->entries, BfEntry, i).is_learned)
            bf_scene_remove(scene, g_array_index(scene->entries, BfEntry, i));
    for (guint i = 0; i < choices->entries->len; i++) {
        BfEntry entry = g_array_index(choices->entries, BfEntry, i);

        if (entry.value != NULL && bf_scene_find(scene, entry) == NULL &&
            bf_scene_find(scene, (BfEntry){entry.setting, entry.view, -1}) == NULL)
            store_copy(scene, entry, TRUE);
    }
}
