#include "scene/assignments.h"

GArray *bf_assignments_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(BfAssignment));
}

GArray *bf_assignments_of_scene(const BfScene *scene)
{
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(scene);
    GArray *group = bf_assignments_new();

    for (guint i = 0; i < names->len; i++)
        bf_assignments_add(group, names->pdata[i], bf_scene_get(scene, names->pdata[i]));
    return group;
}

void bf_assignments_add(GArray *group, const char *name, double value)
{
    g_array_append_vals(group, &(BfAssignment){g_intern_string(name), value}, 1);
}

gboolean bf_assignments_equal(const GArray *a, const GArray *b)
{
    for (guint i = 0; i < MIN(a->len, b->len); i++)
        if (g_array_index(a, BfAssignment, i).name != g_array_index(b, BfAssignment, i).name ||
            g_array_index(a, BfAssignment, i).value != g_array_index(b, BfAssignment, i).value)
            return FALSE;
    return a->len == b->len;
}

gboolean bf_assignments_look_up(const GArray *group, const char *name, double *value)
{
    for (guint i = 0; group != NULL && i < group->len; i++) {
        if (g_str_equal(g_array_index(group, BfAssignment, i).name, name)) {
            *value = g_array_index(group, BfAssignment, i).value;
            return TRUE;
        }
    }
    return FALSE;
}

/* Backwards, so that of a name given twice the first counts, as in a look-up. */
void bf_assignments_apply(const GArray *group, BfScene *scene)
{
    for (guint i = group->len; i-- > 0;) {
        BfAssignment assignment = g_array_index(group, BfAssignment, i);

        if (bf_scene_has_quantity(scene, assignment.name))
            bf_scene_set(scene, assignment.name, assignment.value);
    }
}

static int compare_kicks(gconstpointer a, gconstpointer b)
{
    double first = ((const BfKick *)a)->time, second = ((const BfKick *)b)->time;
    return (first > second) - (first < second);
}

GArray *bf_kicks_of_groups(const GPtrArray *groups, const BfModel *model)
{
    GArray *kicks = g_array_new(FALSE, FALSE, sizeof(BfKick));

    for (guint i = 0; i < groups->len; i++)
        for (BfKick kick = {0}; kick.variable < model->n_variables; kick.variable++)
            if (bf_assignments_look_up(groups->pdata[i], BF_TIME_NAME, &kick.time) &&
                kick.time >= 0 &&
                bf_assignments_look_up(groups->pdata[i], model->variables[kick.variable].name,
                                       &kick.value))
                g_array_append_val(kicks, kick);
    g_array_sort(kicks, compare_kicks);
    return kicks;
}
