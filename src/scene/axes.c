#include "scene/axes.h"

/* At rest, an axis is fitted anew once the data fills less of it than this. */
#define LEAST_FILL 0.3
#define RUNAWAY_RANGES 30
#define LOG_DECADES 1e-3

static const char *const VIEWPOINT[] = {"turn", "tilt", "magnify"};

const char *bf_axis_key(BfAxisName axis, const char *option)
{
    static const char *const keys[][2] = {
        {"x-log", "y-log"}, {"x-range", "y-range"}, {"x-zoom", "y-zoom"}, {"x-held", "y-held"}};

    for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
        if (g_str_equal(keys[i][0] + 2, option))
            return keys[i][axis];
    g_return_val_if_reached(NULL);
}

gboolean bf_axis_is_log(BfPanel panel, BfAxisName axis)
{
    return bf_panel_switch(panel, bf_axis_key(axis, "log"));
}

static BfInterval valid_scale(double low, double high, gboolean log)
{
    if (log && high <= 0)
        return bf_interval_around(low, high, TRUE);
    if (log && low <= 0)
        low = high * LOG_DECADES;
    return low < high ? bf_interval_part((BfInterval){low, high, log}, 0, 1)
                      : bf_interval_around(low, high, log);
}

gboolean bf_axis_stated(BfPanel panel, BfAxisName axis, const char *option, BfInterval *scale)
{
    gboolean log = bf_axis_is_log(panel, axis);
    double low, high;

    if (!bf_panel_range(panel, bf_axis_key(axis, option), &low, &high) || (log && low <= 0))
        return FALSE;
    *scale = valid_scale(low, high, log);
    return TRUE;
}

static gboolean contains(BfInterval scale, double low, double high)
{
    return bf_interval_fraction(scale, low) >= -1e-6 &&
           bf_interval_fraction(scale, high) <= 1 + 1e-6;
}

static BfInterval widen(BfInterval scale, double low, double high)
{
    BfInterval around = bf_interval_around(MIN(low, scale.from), MAX(high, scale.to), scale.log);

    return (BfInterval){low < scale.from ? around.from : scale.from,
                        high > scale.to ? around.to : scale.to, scale.log};
}

static BfInterval fit(const BfRequest *request, BfAxisName axis, double low, double high,
                      gboolean log)
{
    BfHold held = request->held[axis];
    BfInterval natural;

    if (!bf_axis_stated(request->panel, axis, "range", &natural))
        natural = bf_interval_around(low, high, log);
    else if (low <= high && !contains(natural, low, high))
        natural = widen(natural, low, high);
    if (!held.is_set)
        held.is_set = bf_axis_stated(request->panel, axis, "held", &held.scale);
    if (!held.is_set || held.scale.log != log)
        return natural;
    if (!(low <= high))
        return held.scale;
    if (!contains(held.scale, low, high))
        return request->is_moving ? widen(held.scale, low, high) : natural;
    if (request->is_moving || bf_interval_fraction(held.scale, natural.to) -
                                      bf_interval_fraction(held.scale, natural.from) >=
                                  LEAST_FILL)
        return held.scale;
    return natural;
}

BfInterval bf_axis_fit(BfRequest *request, BfAxisName axis, BfExtent data)
{
    gboolean log = bf_axis_is_log(request->panel, axis);
    BfInterval scale;

    if (bf_axis_stated(request->panel, axis, "zoom", &scale))
        return scale;
    scale = fit(request, axis, log ? data.least_positive : data.low, data.high, log);
    request->fitted[axis] = (BfHold){data.low <= data.high || request->held[axis].is_set, scale};
    return scale;
}

BfInterval bf_axis_home(BfPanel panel, BfAxisName axis, double low, double high)
{
    bf_panel_range(panel, bf_axis_key(axis, "range"), &low, &high);
    return valid_scale(low, high, bf_axis_is_log(panel, axis));
}

BfInterval bf_axis_span(BfPanel panel, BfAxisName axis, double low, double high)
{
    BfInterval zoom;
    return bf_axis_stated(panel, axis, "zoom", &zoom) ? zoom : bf_axis_home(panel, axis, low, high);
}

BfInterval bf_axis_over(BfPanel panel, BfAxisName axis, const char *name)
{
    BfQuantity quantity = bf_scene_quantity(panel.scene, name);
    return bf_axis_span(panel, axis, quantity.min, quantity.max);
}

gboolean bf_is_runaway(const BfSetup *setup, guint variable, double value)
{
    double size = MAX(fabs(setup->min[variable]), fabs(setup->max[variable]));
    return !(fabs(value) <= RUNAWAY_RANGES * MAX(size, fabs(setup->start[variable])));
}

/* A model may say how its portrait is best seen, so going back must not hide a general key. */
static char *own_viewpoint_key(BfPanel panel, guint which)
{
    if (panel.index < 0)
        return g_strdup_printf("%s.%s", panel.view->id, VIEWPOINT[which]);
    return g_strdup_printf("%d.%s.%s", panel.index + 1, panel.view->id, VIEWPOINT[which]);
}

gboolean bf_panel_is_zoomed(BfPanel panel)
{
    for (guint i = 0; panel.view != NULL && i < G_N_ELEMENTS(VIEWPOINT); i++) {
        g_autofree char *key = own_viewpoint_key(panel, i);

        if (bf_scene_peek(panel.scene, key) != NULL &&
            bf_panel_offers(panel, bf_panel_option(panel, VIEWPOINT[i])))
            return TRUE;
    }
    return bf_panel_text(panel, "x-zoom") != NULL || bf_panel_text(panel, "y-zoom") != NULL;
}

void bf_panel_zoom(BfScene *scene, BfPanel panel, BfInterval x, BfInterval y)
{
    if (isfinite(x.to - x.from) && isfinite(y.to - y.from)) {
        bf_panel_set_range(scene, panel, "x-zoom", x.from, x.to);
        bf_panel_set_range(scene, panel, "y-zoom", y.from, y.to);
    }
}

void bf_panel_unzoom(BfScene *scene, BfPanel panel)
{
    bf_panel_set(scene, panel, "x-zoom", NULL);
    bf_panel_set(scene, panel, "y-zoom", NULL);
    for (guint i = 0; panel.view != NULL && i < G_N_ELEMENTS(VIEWPOINT); i++) {
        g_autofree char *key = own_viewpoint_key(panel, i);
        bf_scene_poke(scene, key, NULL);
    }
}
