#include "scene/lesson/lesson.h"

#include "scene/assignments.h"
#include "scene/settings/keys.h"
#include "scene/settings/settings.h"

#include <math.h>

#define FIRST_ANSWER BF_SETTING_ANSWER
#define LAST_ANSWER BF_SETTING_RECORDED
/* Of its slider: how near a parameter must be brought back while the run keeps going. */
#define RETURN_SLACK 0.01

BfGoal bf_scene_goal(const BfScene *scene)
{
    return bf_panel_states(bf_scene_whole(scene), BF_SETTING_GOAL)
               ? bf_scene_choice(scene, BF_SETTING_GOAL).index
               : BF_GOAL_NONE;
}

void bf_scene_begin_goal(BfScene *scene)
{
    g_autoptr(GArray) values = bf_assignments_of_scene(scene);

    bf_scene_set_group(scene, BF_SETTING_GOAL_START, 0, bf_scene_goal(scene) ? values : NULL);
    bf_scene_unset(scene, BF_SETTING_GOAL_MET);
    bf_scene_unset(scene, BF_SETTING_RECORDED);
}

static gboolean has_moved(const BfScene *scene, const char *name)
{
    BfQuantity quantity = bf_scene_quantity(scene, name);
    gboolean can_return =
        bf_scene_switch(scene, BF_SETTING_KEEP_GOING) && bf_scene_parameter_index(scene, name) >= 0;
    double start = quantity.value, kicked;
    const GArray *kick;

    for (guint i = 0; (kick = bf_scene_group(scene, BF_SETTING_KICKS, i)); i++)
        if (bf_assignments_look_up(kick, name, &kicked))
            return TRUE;
    bf_assignments_look_up(bf_scene_group(scene, BF_SETTING_GOAL_START, 0), name, &start);
    return fabs(quantity.value - start) >
           (can_return ? RETURN_SLACK * (quantity.max - quantity.min) : 0);
}

const char *bf_scene_wrong_move(const BfScene *scene)
{
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(scene);

    for (guint i = 0; i < names->len; i++)
        if (!bf_panel_includes(bf_scene_whole(scene), BF_SETTING_GOAL_MOVES, names->pdata[i]) &&
            has_moved(scene, names->pdata[i]))
            return names->pdata[i];
    return NULL;
}

void bf_scene_meet_goal(BfScene *scene)
{
    const char *varied = bf_scene_choice(scene, BF_SETTING_VARY).name;
    g_autoptr(GArray) record = bf_assignments_new();

    bf_scene_set_number(scene, BF_SETTING_GOAL_MET, TRUE);
    if (bf_scene_goal(scene) != BF_GOAL_DOUBLING || varied == NULL)
        return;
    bf_assignments_add(record, varied, bf_scene_get(scene, varied));
    bf_scene_set_group(scene, BF_SETTING_RECORDED, 0, record);
}

static void copy_settings(BfScene *to, const BfScene *from, BfSetting first, BfSetting last)
{
    for (BfSetting setting = first; setting <= last; setting++)
        bf_scene_copy_setting(to, from, setting);
}

static gboolean same_settings(const BfScene *a, const BfScene *b, BfSetting first, BfSetting last)
{
    for (BfSetting setting = first; setting <= last; setting++)
        if (!bf_panels_agree(bf_scene_whole(a), bf_scene_whole(b), setting))
            return FALSE;
    return TRUE;
}

void bf_scene_copy_lesson(BfScene *to, const BfScene *from)
{
    copy_settings(to, from, BF_FIRST_WORDS, LAST_ANSWER);
}

gboolean bf_scene_same_lesson(const BfScene *a, const BfScene *b)
{
    return same_settings(a, b, BF_FIRST_WORDS, LAST_ANSWER);
}

void bf_scene_copy_answers(BfScene *to, const BfScene *from)
{
    copy_settings(to, from, FIRST_ANSWER, LAST_ANSWER);
}

gboolean bf_scene_same_words(const BfScene *a, const BfScene *b)
{
    return same_settings(a, b, BF_FIRST_WORDS, BF_LAST_WORDS);
}

gboolean bf_document_is_lesson(const BfDocument *document)
{
    for (BfSetting words = BF_FIRST_WORDS; words <= BF_LAST_WORDS; words++)
        if (bf_scene_text(bf_document_scene(document), words) != NULL)
            return TRUE;
    return document->steps->len > 1 || document->title != NULL ||
           bf_scene_goal(bf_document_scene(document)) != BF_GOAL_NONE;
}

gboolean bf_document_has_answers(const BfDocument *document)
{
    for (guint i = 0; i < document->steps->len; i++)
        if (bf_scene_text(document->steps->pdata[i], BF_SETTING_ANSWER) != NULL)
            return TRUE;
    return document->student != NULL;
}
