/* The stretch of numbers that an axis covers. */
#pragma once

#include <glib.h>

typedef struct {
    double x, y;
} BfPoint;

/* min < max, both finite; and min > 0 when log. */
typedef struct {
    double min, max;
    gboolean log;
} BfScale;

/* 0 at min and 1 at max. NaN for a value that a log scale cannot show. */
double bf_scale_fraction(BfScale scale, double value);
double bf_scale_value(BfScale scale, double fraction);

/* The part between two fractions, which may lie outside 0..1: a zoom or a pan. The result is
 * always a valid scale; it stops narrowing where doubles could no longer tell pixels apart. */
BfScale bf_scale_part(BfScale scale, double from, double to);

/* A valid scale with round ends and a little room around low..high, whatever those are: equal,
 * huge, or not finite. A linear scale starts at zero if low is zero. */
BfScale bf_scale_around(double low, double high, gboolean log);

gboolean bf_scale_equal(BfScale a, BfScale b);
