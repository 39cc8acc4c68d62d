/* Tells an attractor from one orbit among many, as those of a conservative system are. */
#pragma once

#include "dynamics/longrun/point-cloud.h"

/* Whether what the setup's run settled on draws in the runs that start beside it, in the plane of
 * variables x and y. */
gboolean bf_attracts(const BfSetup *setup, const BfSettled *settled, const BfPointCloud *cloud,
                     guint x, guint y, GCancellable *cancellable);
