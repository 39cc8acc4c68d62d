/* What a model is like, learned from its equations and from short runs. No answer then depends on
 * the units, or on whether the text gives ranges. See docs/methods/traits.md. */
#pragma once

#include "dynamics/traits/region.h"

#include <gio/gio.h>

/* Fills in each variable's range, which is negative only if the variable can be, and the scales of
 * time. A stated range stays unless the runs contradict it. A setup that is learned already is
 * returned as it is. The region may be NULL. */
BfSetup bf_setup_learn(const BfSetup *setup, const BfRegion *region, GCancellable *cancellable);

/* Which variables the equations let go below zero from the setup's start. It takes no runs. */
void bf_find_signs(const BfSetup *setup, const BfRegion *region, gboolean *can_be_negative);

/* The setup's `last_event`, once its unit of time is known; 0 if there is none. */
double bf_find_last_event(const BfSetup *setup, const BfRegion *region);

/* The setup, which has ranges, with those mirrored below zero whose variables can go there. */
BfSetup bf_setup_allow_signs(const BfSetup *setup);

/* A bit for each variable that changes sign in some symmetry of the rules, as x and y do in
 * Lorenz's equations. Only small systems are tried. */
guint bf_find_reflections(const BfSetup *setup);

/* The range of an angle, or else a round one that holds values up to `size`. */
BfInterval bf_range_for_size(const BfRule *rule, double size, gboolean can_be_negative);
