/* A run with a fixed step, as XPPAUT makes it. Unlike a method's map it allows delays, and its
 * clock adds up the steps, which decides on which side of a switch such as heav(t-10) a step falls.
 */
#pragma once

#include "engine/setup.h"
#include "model/method.h"

typedef struct BfFixedRun BfFixedRun;

/* The method is an explicit one. `origin` is where the file's own clock starts. */
BfFixedRun *bf_fixed_run_new(const BfSetup *setup, BfMethod method, double step, double origin,
                             GError **error);
void bf_fixed_run_free(BfFixedRun *run);

gboolean bf_fixed_run_advance(BfFixedRun *run, double n_steps, GError **error);

/* From 0, with the rounding errors of the file's clock. */
double bf_fixed_run_time(const BfFixedRun *run);
double *bf_fixed_run_state(BfFixedRun *run);
double bf_fixed_run_delayed(const BfFixedRun *run, guint delay);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfFixedRun, bf_fixed_run_free)
