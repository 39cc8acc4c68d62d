/* A stretch of numbers, divided evenly or by equal ratios: an axis, or the values of a sweep. */
#pragma once

#include "base/plain.h"

#include <math.h>

BF_BEGIN_PLAIN
/* Both ends are finite, and positive when `log`. An axis rises; a sweep may fall. */
typedef struct {
    double from, to;
    BfFlag log;
} BfInterval;
BF_END_PLAIN

/* Exactly `from` at 0 and `to` at 1, and between them the same bits on every machine. */
double bf_interval_at(BfInterval interval, double fraction);
/* The inverse. NaN for a value that a logarithmic interval cannot hold. */
double bf_interval_fraction(BfInterval interval, double value);
/* The index-th of n values that include both ends; `from` if there is only one. */
double bf_interval_node(BfInterval interval, guint index, guint n);
/* The middle of the index-th of n cells that fill it. */
double bf_interval_cell(BfInterval interval, guint index, guint n);

/* The part between two fractions, which may lie outside 0..1: a zoom or a pan. The result is always
 * a valid axis; it stops narrowing where doubles could no longer tell pixels apart. */
BfInterval bf_interval_part(BfInterval interval, double from, double to);
/* A valid axis with round ends and a little room around low..high, whatever those are: equal, huge,
 * or not finite. A linear one starts at zero if low is zero. */
BfInterval bf_interval_around(double low, double high, gboolean log);
/* How many times narrower than `home`; at least 1. */
double bf_interval_zoom(BfInterval home, BfInterval shown);
gboolean bf_interval_equal(BfInterval a, BfInterval b);

/* A zeroed interval stands for no axis. */
static inline gboolean bf_interval_is_empty(BfInterval interval)
{
    return interval.from == interval.to;
}

/* The finite values seen so far. */
typedef struct {
    double low, high, least_positive;
} BfExtent;

#define BF_NO_EXTENT ((BfExtent){INFINITY, -INFINITY, INFINITY})

static inline void bf_extent_add(BfExtent *extent, double value)
{
    if (!isfinite(value))
        return;
    extent->low = MIN(extent->low, value);
    extent->high = MAX(extent->high, value);
    if (value > 0)
        extent->least_positive = MIN(extent->least_positive, value);
}
