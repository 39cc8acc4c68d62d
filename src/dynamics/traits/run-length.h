/* How long a run must be to show what the model does. */
#pragma once

#include "dynamics/longrun/fate.h"
#include "engine/setup.h"

#include <gio/gio.h>

/* A round time by which the run has settled, swung several times, grown far or ended. The setup is
 * learned, and `fate` is the brief verdict on it. */
double bf_choose_run_length(const BfSetup *setup, BfFate fate, GCancellable *cancellable);
