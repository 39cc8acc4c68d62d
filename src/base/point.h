#pragma once

#include <glib.h>

typedef struct {
    double x, y;
} BfPoint;

/* A GArray of them. */
static inline GArray *bf_points_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(BfPoint));
}

static inline void bf_points_add(GArray *points, double x, double y)
{
    g_array_append_vals(points, &(BfPoint){x, y}, 1);
}
