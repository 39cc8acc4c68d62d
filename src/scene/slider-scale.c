#include "scene/slider-scale.h"

#include "base/number.h"
#include "scene/axes.h"
#include "scene/settings/settings.h"

#define STEPS_ALONG 200
#define FINE_STEPS 10

/* Empty unless the slider follows the zoom of a diagram that is shown. */
static BfInterval followed_zoom(const BfScene *scene, const char *name)
{
    for (guint i = 0; i < bf_scene_count_panels(scene); i++) {
        BfPanel panel = bf_scene_panel(scene, i);

        if (bf_views[panel.view].along_parameter && bf_panel_states(panel, BF_SETTING_VARY_ZOOM) &&
            bf_panel_switch(panel, BF_SETTING_FOLLOW) &&
            g_strcmp0(bf_panel_choice(panel, BF_SETTING_VARY).name, name) == 0)
            return bf_axis_stated(panel, BF_X, BF_AXIS_ZOOM);
    }
    return (BfInterval){0};
}

BfSliderScale bf_slider_scale_for(const BfScene *scene, const char *name)
{
    BfQuantity quantity = bf_scene_quantity(scene, name);
    BfInterval zoom = followed_zoom(scene, name);

    if (!bf_interval_is_empty(zoom))
        return (BfSliderScale){zoom.from, zoom.to, zoom.log ? BF_SLIDER_LOG : BF_SLIDER_LINEAR,
                               TRUE};
    return (BfSliderScale){quantity.min, quantity.max, quantity.slider};
}

static BfInterval scale_of(BfSliderScale slider)
{
    return (BfInterval){slider.min, slider.max, slider.kind == BF_SLIDER_LOG};
}

double bf_slider_scale_fraction(BfSliderScale slider, double value)
{
    double fraction = bf_interval_fraction(scale_of(slider), CLAMP(value, slider.min, slider.max));

    if (!(fraction > 0))
        return 0;
    return slider.kind == BF_SLIDER_FINE ? cbrt(fraction) : fraction;
}

static double value_at(BfSliderScale slider, double fraction)
{
    if (fraction <= 0 || fraction >= 1)
        return fraction <= 0 ? slider.min : slider.max;
    return bf_interval_at(scale_of(slider),
                          slider.kind == BF_SLIDER_FINE ? pow(fraction, 3) : fraction);
}

double bf_slider_scale_pick(BfSliderScale slider, double fraction, double tolerance)
{
    if (fraction <= 0 || fraction >= 1)
        return value_at(slider, fraction);
    return bf_roundest_between(value_at(slider, fraction - tolerance),
                               value_at(slider, fraction + tolerance));
}

double bf_slider_scale_step(BfSliderScale slider, double value, int direction, gboolean finely)
{
    double from = MIN(bf_slider_scale_fraction(slider, value), 1 - 1.0 / STEPS_ALONG);
    double reach = value_at(slider, from + 1.0 / STEPS_ALONG) - value_at(slider, from);
    double step = pow(10, round(log10(reach))) / (finely ? FINE_STEPS : 1);
    /* The slack keeps 0.29/0.01 = 28.999… from counting as 28. */
    double next = direction * (floor(direction * value / step + 1e-3) + 1) * step;

    if (!isfinite(next))
        return value;
    next = bf_roundest_between(next - step / 100, next + step / 100);
    return CLAMP(next, MIN(slider.min, value), MAX(slider.max, value));
}
