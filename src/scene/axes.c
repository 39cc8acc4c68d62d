#include "scene/axes.h"

#include "scene/phase-axes.h"
#include "scene/scene-private.h"
#include "scene/settings/settings.h"

/* A logarithmic axis whose range begins at zero or below begins at this part of its end. */
#define LOG_DEPTH 1e-3

static const BfSetting VIEWPOINT[] = {BF_SETTING_PHASE_TURN, BF_SETTING_PHASE_TILT,
                                      BF_SETTING_PHASE_MAGNIFY};

gboolean bf_axis_is_log(BfPanel panel, BfAxisName axis)
{
    return bf_panel_switch(panel, BF_SETTING_X_LOG + axis);
}

static BfInterval make_valid(BfInterval axis)
{
    if (axis.log && axis.from <= 0 && axis.to > 0)
        axis.from = axis.to * LOG_DEPTH;
    return axis.from < axis.to && (!axis.log || axis.to > 0)
               ? bf_interval_part(axis, 0, 1)
               : bf_interval_around(axis.from, axis.to, axis.log);
}

BfInterval bf_axis_stated(BfPanel panel, BfAxisName axis, BfSetting which)
{
    BfInterval stated = {.log = bf_axis_is_log(panel, axis)};

    return bf_panel_range(panel, which + axis, &stated) && (!stated.log || stated.from > 0)
               ? make_valid(stated)
               : (BfInterval){0};
}

gboolean bf_axis_has(BfPanel panel, BfAxisName axis, BfSetting which)
{
    return !bf_interval_is_empty(bf_axis_stated(panel, axis, which));
}

BfInterval bf_axis_home(BfPanel panel, BfAxisName axis, BfInterval whole)
{
    whole.log = bf_axis_is_log(panel, axis);
    bf_panel_range(panel, BF_SETTING_X_RANGE + axis, &whole);
    return make_valid(whole);
}

BfInterval bf_axis_span(BfPanel panel, BfAxisName axis, BfInterval whole)
{
    BfInterval zoom = bf_axis_stated(panel, axis, BF_AXIS_ZOOM);
    return bf_interval_is_empty(zoom) ? bf_axis_home(panel, axis, whole) : zoom;
}

BfInterval bf_axis_over(BfPanel panel, BfAxisName axis, const char *name)
{
    return bf_axis_span(panel, axis, bf_scene_range(panel.scene, name));
}

BfVaried bf_scene_varied(const BfScene *scene)
{
    BfPanel panel = {scene, -1, BF_VIEW_BIFURCATION};
    BfChoice choice = bf_scene_choice(scene, BF_SETTING_VARY);

    g_return_val_if_fail(choice.name != NULL, (BfVaried){0});
    return (BfVaried){choice.name, choice.index, bf_axis_over(panel, BF_X, choice.name),
                      bf_axis_home(panel, BF_X, bf_scene_range(scene, choice.name))};
}

/* A model may say how its portrait is best seen, so only the panel's own viewpoint is a zoom. */
gboolean bf_panel_is_zoomed(BfPanel panel)
{
    for (guint i = 0; bf_phase_is_3d(panel) && i < G_N_ELEMENTS(VIEWPOINT); i++)
        if (bf_scene_find(panel.scene, bf_panel_locate(panel, VIEWPOINT[i])) != NULL)
            return TRUE;
    return bf_panel_states(panel, BF_SETTING_X_ZOOM) || bf_panel_states(panel, BF_SETTING_Y_ZOOM);
}

void bf_panel_zoom(BfScene *scene, BfPanel panel, BfInterval x, BfInterval y)
{
    if (isfinite(x.to - x.from) && isfinite(y.to - y.from)) {
        bf_panel_set_range(scene, panel, BF_SETTING_X_ZOOM, x);
        bf_panel_set_range(scene, panel, BF_SETTING_Y_ZOOM, y);
    }
}

void bf_panel_unzoom(BfScene *scene, BfPanel panel)
{
    bf_panel_unset(scene, panel, BF_SETTING_X_ZOOM);
    bf_panel_unset(scene, panel, BF_SETTING_Y_ZOOM);
    for (guint i = 0; panel.view == BF_VIEW_PHASE && i < G_N_ELEMENTS(VIEWPOINT); i++)
        bf_scene_remove(scene, bf_panel_locate(panel, VIEWPOINT[i]));
}

/* To four decimals, which keeps scene files readable. */
static void set_within_limits(BfScene *scene, BfPanel panel, BfSetting setting, double value)
{
    const BfSettingInfo *info = &bf_settings[setting];

    if (isfinite(value))
        bf_panel_set_number(scene, panel, setting,
                            round(1e4 * CLAMP(value, info->min, info->max)) / 1e4);
}

void bf_panel_rotate(BfScene *scene, BfPanel panel, double turn_by, double tilt_by)
{
    panel.scene = scene;
    if (!bf_phase_is_3d(panel))
        return;
    set_within_limits(scene, panel, BF_SETTING_PHASE_TURN,
                      remainder(bf_panel_number(panel, BF_SETTING_PHASE_TURN) + turn_by, 360));
    set_within_limits(scene, panel, BF_SETTING_PHASE_TILT,
                      bf_panel_number(panel, BF_SETTING_PHASE_TILT) + tilt_by);
}

void bf_panel_magnify(BfScene *scene, BfPanel panel, double factor)
{
    panel.scene = scene;
    if (bf_phase_is_3d(panel))
        set_within_limits(scene, panel, BF_SETTING_PHASE_MAGNIFY,
                          bf_panel_number(panel, BF_SETTING_PHASE_MAGNIFY) * factor);
}

void bf_scene_forget_axes(BfScene *scene)
{
    for (BfSetting setting = 1; setting < BF_N_SETTINGS; setting++)
        if (bf_settings[setting].view != BF_VIEW_NONE &&
            bf_settings[setting].type == BF_SETTING_TYPE_RANGE)
            bf_scene_forget(scene, BF_VIEW_EVERY, setting);
}
