/* A sweep counted into pixels. */
#pragma once

#include "dynamics/diagram/sweep.h"

/* The points in a pixel in the low half, and in the high half the sum of their heights within it
 * in sixteenths, which places a thin branch more finely than the pixel. */
typedef guint64 BfBin;
#define BF_BIN_LEVELS 16

static inline guint32 bf_bin_count(BfBin bin)
{
    return (guint32)bin;
}

/* From 0 to 1. The bin must not be empty. */
static inline double bf_bin_centre(BfBin bin)
{
    return ((double)(bin >> 32) / bf_bin_count(bin) + 0.5) / BF_BIN_LEVELS;
}

typedef struct {
    BfInterval window; /* of the variable */
    guint height;
    guint runs_per_column; /* consecutive runs that share a column of pixels; a power of two ≤ 32 */
    /* Called from any thread, for several columns at once. Bin 0 is at window.from. */
    void (*on_column)(guint column, const BfBin *bins, gpointer data);
    gpointer data;
    guint8 *is_unsettled; /* receives a flag for each column; zeroed */
    guint per_landing;    /* above 1, the points that zoom-resampling.h makes of each one in view */
} BfHistogram;

/* Counts what bf_sweep_run kept. */
void bf_histogram_count_kept(const BfHistogram *histogram, const BfSweep *sweep,
                             const BfKept *kept);

/* Sweeps a map straight into bins. A column goes on, up to `max_steps` steps, until it has
 * sweep->keep points in the window for each run or its runs are seen to repeat. Sets `starved` if
 * more steps would show more. FALSE if cancelled. */
gboolean bf_histogram_sweep_map(const BfHistogram *histogram, const BfSweep *sweep,
                                const BfColumns *columns, double max_steps, gboolean *starved,
                                const BfMonitor *monitor);
