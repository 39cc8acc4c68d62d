/* Many runs that differ from a setup in one or two values. */
#pragma once

#include "dynamics/traits/region.h"
#include "engine/lanes.h"

typedef struct {
    guint index;          /* of a parameter, or of a variable if `is_start` */
    const double *values; /* one for each point; NULL if this coordinate is not used */
    gboolean is_start;
} BfCoordinate;

/* Point i has x.values[i] and y.values[i]. A point's result does not depend on the other points,
 * so a picture can be refined by asking for the missing ones. */
typedef struct {
    gsize n;
    BfCoordinate x, y;
} BfPoints;

/* The spans of those coordinates that are parameters. */
BfRegion bf_points_region(const BfPoints *points);

/* Fills the lanes with the setup, and lane i with point chosen[first + i], or first + i if `chosen`
 * is NULL. Lanes from n on repeat the last. */
void bf_points_load(const BfPoints *points, const BfSetup *setup, const gsize *chosen, gsize first,
                    guint n, BfLanes *lanes, guint n_lanes);
