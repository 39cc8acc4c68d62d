/* A run that passes from saddle to saddle, and comes nearer to each on every round. */
#pragma once

#include "engine/setup.h"

#include <gio/gio.h>

/* Whether populations of a learned setup take turns to fall, ever more deeply, and each time come
 * back as high as before. If so, `peaks` receives the greatest value of each variable. */
gboolean bf_is_heteroclinic(const BfSetup *setup, double *peaks, GCancellable *cancellable);
