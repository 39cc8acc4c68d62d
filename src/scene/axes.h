/* What an axis covers: its zoom, what it held before, its stated range, or just the data. */
#pragma once

#include "views/request.h"

#include <math.h>

typedef struct {
    double low, high, least_positive;
} BfExtent;

#define BF_NO_EXTENT ((BfExtent){INFINITY, -INFINITY, INFINITY})

static inline void bf_extent_add(BfExtent *extent, double value)
{
    if (!isfinite(value))
        return;
    extent->low = MIN(extent->low, value);
    extent->high = MAX(extent->high, value);
    if (value > 0)
        extent->least_positive = MIN(extent->least_positive, value);
}

static inline BfSpan bf_span_of_scale(BfScale scale)
{
    return (BfSpan){scale.min, scale.max, scale.log};
}

/* How many times narrower than `home`; at least 1. */
double bf_scale_zoom(BfScale home, BfScale shown);

/* "x-zoom" for (BF_X, "zoom"). */
const char *bf_axis_key(BfAxisName axis, const char *option);

gboolean bf_axis_is_log(BfPanel panel, BfAxisName axis);
/* The axis's "zoom", "range" or "held". FALSE if it has none that it can show. */
gboolean bf_axis_stated(BfPanel panel, BfAxisName axis, const char *option, BfScale *scale);

/* For an axis that follows data. */
BfScale bf_axis_fit(BfRequest *request, BfAxisName axis, BfExtent data);
/* For an axis over which something is computed: its zoom, else its range, else low..high. */
BfScale bf_axis_span(BfPanel panel, BfAxisName axis, double low, double high);
/* The same over a quantity's slider. */
BfScale bf_axis_over(BfPanel panel, BfAxisName axis, const char *name);
/* Without the zoom. */
BfScale bf_axis_home(BfPanel panel, BfAxisName axis, double low, double high);

/* Whether a value lies so far beyond a variable's range that it is on its way to infinity. */
gboolean bf_is_runaway(const BfSetup *setup, guint variable, double value);

gboolean bf_panel_is_zoomed(BfPanel panel);
void bf_panel_zoom(BfScene *scene, BfPanel panel, BfScale x, BfScale y);
void bf_panel_unzoom(BfScene *scene, BfPanel panel);
