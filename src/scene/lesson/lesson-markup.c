/* A lesson's words and records as the window and its printed pages show them. */
#include "plot/typeset/markup.h"
#include "plot/typeset/prose.h"
#include "scene/assignments.h"
#include "scene/labels.h"
#include "scene/lesson/lesson.h"
#include "scene/settings/settings.h"

#include <glib/gi18n-lib.h>

#define RECORD_DIGITS 8
#define RATIO_DIGITS 3

char *bf_lesson_markup(const BfScene *scene, BfSetting words)
{
    g_autoptr(GString) text = g_string_new(bf_scene_text(scene, words));

    if (text->len == 0)
        return NULL;
    g_string_replace(text, " = ", "\u00A0=\u00A0", 0);
    return bf_scene_switch(scene, BF_SETTING_FORMATTED) ? bf_prose_markup(text->str)
                                                        : g_markup_escape_text(text->str, -1);
}

char *bf_lesson_task_markup(const BfScene *scene)
{
    g_autofree char *task = bf_lesson_markup(scene, BF_SETTING_TASK);
    g_autofree char *heading = g_markup_printf_escaped(
        "<b>%s</b> ", bf_scene_goal(scene) ? _("Challenge:") : _("Try this:"));

    if (task == NULL && bf_scene_goal(scene) != BF_GOAL_NONE) {
        g_autoptr(GArray) goals = bf_setting_choices(BF_SETTING_GOAL, scene);
        task = g_markup_escape_text(g_array_index(goals, BfChoice, bf_scene_goal(scene)).label, -1);
    }
    return task ? g_strconcat(heading, task, NULL) : NULL;
}

static void append_number(GString *list, const char *before, double value, int digits)
{
    g_autofree char *number = bf_format_number(value, digits);
    g_string_append_printf(list, "%s%s%s", list->len > 0 ? bf_label_separator() : "", before,
                           number);
}

static void append_record(GString *list, BfAssignment record, guint index)
{
    g_autofree char *name = bf_label_plain(record.name, NULL);
    g_autofree char *text = g_strdup_printf("${%s}_{%u}$\u00A0=\u00A0", name, index);
    g_autofree char *markup = bf_prose_markup(text);

    append_number(list, markup, record.value, RECORD_DIGITS);
}

/* A step that was skipped leaves out the ratios that need it. */
char *bf_lesson_records_markup(const BfDocument *document, guint step)
{
    g_autoptr(GString) values = g_string_new(NULL);
    g_autoptr(GString) ratios = g_string_new(NULL);
    double last = NAN, gap = NAN;

    if (bf_scene_goal(document->steps->pdata[step]) != BF_GOAL_DOUBLING &&
        (step == 0 || bf_scene_goal(document->steps->pdata[step - 1]) != BF_GOAL_DOUBLING))
        return NULL;
    for (guint i = 0, n = 0; i <= step; i++) {
        const GArray *group = bf_scene_group(document->steps->pdata[i], BF_SETTING_RECORDED, 0);
        BfAssignment record =
            group ? g_array_index(group, BfAssignment, 0) : (BfAssignment){NULL, NAN};

        if (bf_scene_goal(document->steps->pdata[i]) != BF_GOAL_DOUBLING)
            continue;
        n++;
        if (group != NULL)
            append_record(values, record, n);
        if (isfinite(gap / (record.value - last)))
            append_number(ratios, "", gap / (record.value - last), RATIO_DIGITS);
        gap = record.value - last;
        last = record.value;
    }
    if (ratios->len > 0) {
        g_autofree char *heading = g_markup_escape_text(_("Ratio of gaps"), -1);
        g_string_append_printf(values, "\u2003%s: <b>%s</b>", heading, ratios->str);
    }
    return values->len > 0 ? g_strdup(values->str) : NULL;
}
