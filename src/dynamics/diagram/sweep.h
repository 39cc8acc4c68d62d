/* What a system settles on, for many values of one parameter. */
#pragma once

#include "base/interval.h"
#include "base/parallel.h"
#include "engine/lanes.h"

typedef struct {
    BfSetup setup;
    guint parameter, variable;
    double transient, keep; /* counts: see setup.h */
    /* Keep the variable's maxima and minima rather than one point each count. Flows without a
     * period always do, and keep their last point if they do not oscillate. */
    gboolean turns;
    double tolerance;
    double room; /* for so many numbers in all, beyond which runs keep no more; 0 for any */
} BfSweep;

/* The values of the parameter, and where each run begins. */
typedef struct {
    guint n;
    const double *values;
    const double *starts; /* n states, or NULL for the setup's start */
} BfColumns;

/* For each column a GArray of the states it kept, one after another. A column whose run fails at
 * any time is empty. NULL if cancelled. */
GPtrArray *bf_sweep_run(const BfSweep *sweep, const BfColumns *columns, const BfMonitor *monitor);

/* Gives the lanes the columns from `first` on, and runs them through the transient. Lanes beyond
 * the last column repeat it. */
gboolean bf_sweep_settle(const BfSweep *sweep, const BfColumns *columns, guint first,
                         BfLanes *lanes, guint n_lanes, GCancellable *cancellable);
