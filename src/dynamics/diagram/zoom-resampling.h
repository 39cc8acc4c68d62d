/* More points for a deep zoom into a map's chaos, where only one step in a million is in view.
 *
 * An orbit that has landed in the window is run again from a little earlier, many times, each with
 * a perturbation far smaller than a pixel. Chaos stretches these over the window. The new points
 * are iterates of the map, so they keep to its bands and crowd along its folds as the true orbit
 * would in a far longer run. */
#pragma once

#include "dynamics/diagram/sweep.h"

/* A landing needs a state from at least this many steps before it. */
#define BF_RESAMPLING_HISTORY 256

typedef struct BfResampler BfResampler;

typedef struct {
    double value;          /* of the sweep's parameter */
    const double *earlier; /* a state */
    guint steps;           /* from there into the window */
} BfLanding;

/* The map's rules must not use the time. The quantiser spans the window. */
BfResampler *bf_resampler_new(const BfSweep *sweep, BfInterval window,
                              const BfQuantiser *quantiser);
void bf_resampler_free(BfResampler *resampler);

/* Gives the levels of n new points, all in the window. FALSE if the orbit is not chaotic enough. */
gboolean bf_resampler_repeat(BfResampler *resampler, const BfLanding *landing, guint n,
                             gint32 *levels);
