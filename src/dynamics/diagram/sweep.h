/* What a system settles on, for many values of one parameter. */
#pragma once

#include "base/interval.h"
#include "base/parallel.h"
#include "engine/lanes.h"

#include <math.h>

typedef struct {
    BfSetup setup;
    guint parameter, variable;
    double transient, keep; /* counts: see setup.h */
    /* Keep the variable's maxima and minima rather than one point each count. Flows without a
     * period always do, and keep their last point if they do not oscillate. */
    gboolean turns;
    double tolerance;
    double room; /* for so many numbers in all, beyond which runs keep no more; 0 for any */
    /* A bit for each variable that must have settled, or else a column is run again with a longer
     * transient. 0 takes the transient as it is. The setup must then be learned. */
    guint64 must_settle;
    gboolean keeps_longer; /* and `keep` grows with the transient */
    gboolean is_one_round; /* or else it is only marked */
} BfSweep;

/* A part of a length, rounded up to whole steps, seasons or units of the model's time. */
static inline double bf_sweep_part(const BfSweep *sweep, double length, double part)
{
    double unit = sweep->setup.system->period ? 1 : bf_setup_time_unit(&sweep->setup);
    return unit * ceil(length * part / unit);
}

/* The values of the parameter, and where each run begins. */
typedef struct {
    guint n;
    const double *values;
    const double *starts; /* n states, or NULL for the setup's start */
} BfColumns;

/* For columns that own their arrays. */
void bf_columns_clear(BfColumns *columns);

typedef struct {
    GPtrArray *states;    /* for each column a GArray of those it kept, one after another */
    guint8 *is_unsettled; /* for each column: it still shows a transient, or rounding trapped it */
} BfKept;

/* A column whose run fails at any time is empty. NULL if cancelled. */
BfKept *bf_sweep_run(const BfSweep *sweep, const BfColumns *columns, const BfMonitor *monitor);
void bf_kept_free(BfKept *kept);

/* Gives the lanes the columns from `first` on, and starts them. Lanes beyond the last column repeat
 * it. */
void bf_sweep_start(const BfSweep *sweep, const BfColumns *columns, guint first, BfLanes *lanes,
                    guint n_lanes);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BfColumns, bf_columns_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfKept, bf_kept_free)
