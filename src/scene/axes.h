/* What a panel's settings say of its axes, and how zooming and rotating change them. */
#pragma once

#include "scene/panel.h"
#include "scene/scene.h"

typedef enum { BF_X, BF_Y } BfAxisName;

/* The intervals that either axis can state. */
#define BF_AXIS_ZOOM BF_SETTING_X_ZOOM
#define BF_AXIS_RANGE BF_SETTING_X_RANGE
#define BF_AXIS_HELD BF_SETTING_X_HELD

gboolean bf_axis_is_log(BfPanel panel, BfAxisName axis);
/* Empty if the axis has none that it can show. */
BfInterval bf_axis_stated(BfPanel panel, BfAxisName axis, BfSetting which);
gboolean bf_axis_has(BfPanel panel, BfAxisName axis, BfSetting which);

/* For an axis over which something is computed: its zoom, else its range, else `whole`. */
BfInterval bf_axis_span(BfPanel panel, BfAxisName axis, BfInterval whole);
/* The same over a quantity's slider. */
BfInterval bf_axis_over(BfPanel panel, BfAxisName axis, const char *name);
/* Without the zoom. */
BfInterval bf_axis_home(BfPanel panel, BfAxisName axis, BfInterval whole);

/* The horizontal axis of the views along the varied parameter. The scene must have a parameter. */
typedef struct {
    const char *name;
    guint parameter;
    BfInterval values, home;
} BfVaried;

BfVaried bf_scene_varied(const BfScene *scene);

gboolean bf_panel_is_zoomed(BfPanel panel);
void bf_panel_zoom(BfScene *scene, BfPanel panel, BfInterval x, BfInterval y);
void bf_panel_unzoom(BfScene *scene, BfPanel panel);
/* For a portrait in three dimensions; they leave any other view alone. The angles are degrees. A
 * positive turn swings the near side to the right and a positive tilt swings it down, so the figure
 * follows a drag whose offsets are passed as they are. A factor above 1 enlarges. */
void bf_panel_rotate(BfScene *scene, BfPanel panel, double turn_by, double tilt_by);
void bf_panel_magnify(BfScene *scene, BfPanel panel, double factor);
/* Drops the ranges and zooms of all plots. */
void bf_scene_forget_axes(BfScene *scene);
