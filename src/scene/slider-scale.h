/* How the places along a slider stand for values. */
#pragma once

#include "scene/scene.h"

typedef struct {
    double min, max;
    BfSlider kind;
    gboolean is_zoomed; /* it covers the diagram's zoom rather than the model's range */
} BfSliderScale;

BfSliderScale bf_slider_scale_for(const BfScene *scene, const char *name);

/* From 0 to 1; values beyond the ends are at the ends. */
double bf_slider_scale_fraction(BfSliderScale slider, double value);
/* The roundest value within `tolerance` of a fraction. The ends are exact. */
double bf_slider_scale_pick(BfSliderScale slider, double fraction, double tolerance);
/* The next round value up (1) or down (−1). It does not pass an end, unless already past it. */
double bf_slider_scale_step(BfSliderScale slider, double value, int direction, gboolean finely);
