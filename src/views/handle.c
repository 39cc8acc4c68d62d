#include "views/handle.h"

#include "base/number.h"
#include "scene/assignments.h"

#include <math.h>

void bf_handle_clear(gpointer handle)
{
    g_clear_pointer(&((BfHandle *)handle)->group, g_free);
    g_clear_pointer(&((BfHandle *)handle)->hint, g_free);
}

/* A kick rewrites what follows, so later ones go. One at the same moment keeps its other values. */
static void kick(BfScene *scene, GString *group)
{
    const BfModel *model = bf_scene_model(scene);
    double now = bf_panel_number(bf_scene_whole(scene), "now"), time, value;
    g_auto(GStrv) kicks = bf_groups_read(scene, "kicks");

    for (guint i = g_strv_length(kicks); i-- > 0;) {
        if (!bf_group_look_up(kicks[i], "t", &time) || time < now)
            continue;
        for (guint v = 0; time == now && v < model->n_variables; v++)
            if (!bf_group_look_up(group->str, model->variables[v].name, &value) &&
                bf_group_look_up(kicks[i], model->variables[v].name, &value))
                bf_group_append(group, model->variables[v].name, value);
        bf_groups_write(scene, "kicks", i, NULL);
    }
    bf_group_append(group, "t", now);
    bf_groups_write(scene, "kicks", G_MAXUINT, group->str);
}

/* A population is not dragged below zero. */
static void follow(GString *group, const BfScene *scene, const char *name, double value)
{
    if (name == NULL)
        return;
    if (bf_model_find_variable(bf_scene_model(scene), name) >= 0 &&
        bf_scene_quantity(scene, name).min >= 0)
        value = MAX(value, 0);
    bf_group_append(group, name, value);
}

/* Without the noise of the division. */
static double unmagnified(double value, double factor)
{
    double slack = fabs(value / factor) * 1e-14;
    return bf_roundest_between(value / factor - slack, value / factor + slack);
}

void bf_handle_apply(const BfHandle *handle, BfPoint to, BfScene *scene)
{
    g_autoptr(GString) group = g_string_new(handle->group);

    if (handle->grip == BF_GRIP_ROTATE)
        return;
    follow(group, scene, handle->x_name, to.x);
    follow(group, scene, handle->y_name,
           handle->y_factor > 1 ? unmagnified(to.y, handle->y_factor) : to.y);
    if (handle->target == BF_TARGET_QUANTITY)
        bf_group_apply(group->str, scene);
    else if (handle->target == BF_TARGET_EXTRA_START)
        bf_groups_write(scene, "starts", handle->index, group->str);
    else
        kick(scene, group);
}

/* To four decimals, which keeps scene files readable. */
static void set_within_limits(BfScene *scene, BfPanel panel, const char *key, double value)
{
    const BfOption *option = bf_panel_option(panel, key);

    if (isfinite(value))
        bf_panel_set_number(scene, panel, key,
                            round(1e4 * CLAMP(value, option->min, option->max)) / 1e4);
}

static gboolean can_rotate(BfPanel panel)
{
    const BfOption *turn = bf_panel_option(panel, "turn");
    return turn != NULL && bf_panel_offers(panel, turn);
}

void bf_panel_rotate(BfScene *scene, BfPanel panel, double turn_by, double tilt_by)
{
    panel.scene = scene;
    if (!can_rotate(panel))
        return;
    set_within_limits(scene, panel, "turn",
                      remainder(bf_panel_number(panel, "turn") + turn_by, 360));
    set_within_limits(scene, panel, "tilt", bf_panel_number(panel, "tilt") + tilt_by);
}

void bf_panel_magnify(BfScene *scene, BfPanel panel, double factor)
{
    panel.scene = scene;
    if (can_rotate(panel))
        set_within_limits(scene, panel, "magnify", bf_panel_number(panel, "magnify") * factor);
}
