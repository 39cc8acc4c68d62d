/* A run with a fixed step, as XPPAUT makes it. Unlike a method's map it allows delays, and its
 * clock sums the steps, which decides on which side of a switch such as heav(t-10) a step falls. */
#pragma once

#include "engine/setup.h"
#include "model/method.h"

typedef struct BfFixedStepper BfFixedStepper;

/* The method is an explicit one. `origin` is where the file's own clock starts. */
BfFixedStepper *bf_fixed_stepper_new(const BfSetup *setup, BfMethod method, double step,
                                     double origin, GError **error);
void bf_fixed_stepper_free(BfFixedStepper *stepper);

gboolean bf_fixed_stepper_advance(BfFixedStepper *stepper, double n_steps, GError **error);

/* From 0, with the rounding errors of the file's clock. */
double bf_fixed_stepper_time(const BfFixedStepper *stepper);
const double *bf_fixed_stepper_state(const BfFixedStepper *stepper);
double bf_fixed_stepper_delayed(const BfFixedStepper *stepper, guint delay);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfFixedStepper, bf_fixed_stepper_free)
