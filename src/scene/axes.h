/* What an axis covers: its zoom, what it held before, its stated range, or just the data. */
#pragma once

#include "views/request.h"

#include <math.h>

/* "x-zoom" for (BF_X, "zoom"). */
const char *bf_axis_key(BfAxisName axis, const char *option);

gboolean bf_axis_is_log(BfPanel panel, BfAxisName axis);
/* The axis's "zoom", "range" or "held". FALSE if it has none that it can show. */
gboolean bf_axis_stated(BfPanel panel, BfAxisName axis, const char *option, BfInterval *scale);

/* For an axis that follows data. */
BfInterval bf_axis_fit(BfRequest *request, BfAxisName axis, BfExtent data);
/* For an axis over which something is computed: its zoom, else its range, else low..high. */
BfInterval bf_axis_span(BfPanel panel, BfAxisName axis, double low, double high);
/* The same over a quantity's slider. */
BfInterval bf_axis_over(BfPanel panel, BfAxisName axis, const char *name);
/* Without the zoom. */
BfInterval bf_axis_home(BfPanel panel, BfAxisName axis, double low, double high);

/* Whether a value lies so far beyond a variable's range that it is on its way to infinity. */
gboolean bf_is_runaway(const BfSetup *setup, guint variable, double value);

gboolean bf_panel_is_zoomed(BfPanel panel);
void bf_panel_zoom(BfScene *scene, BfPanel panel, BfInterval x, BfInterval y);
void bf_panel_unzoom(BfScene *scene, BfPanel panel);
