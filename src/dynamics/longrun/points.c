#include "dynamics/longrun/points.h"

BfRegion bf_points_region(const BfPoints *points)
{
    BfRegion region = {0};

    for (guint axis = 0; axis < 2 && points->n > 0; axis++) {
        BfCoordinate c = axis == 0 ? points->x : points->y;
        BfExtent extent = BF_NO_EXTENT;

        if (c.values == NULL || c.is_start)
            continue;
        for (gsize i = 0; i < points->n; i++)
            bf_extent_add(&extent, c.values[i]);
        region.parameters[region.n] = c.index;
        region.spans[region.n++] = (BfInterval){extent.low, extent.high};
    }
    return region;
}

void bf_points_load(const BfPoints *points, const BfSetup *setup, const gsize *chosen, gsize first,
                    guint n, BfLanes *lanes, guint n_lanes)
{
    bf_lanes_fill(lanes, setup);
    for (guint axis = 0; axis < 2; axis++) {
        BfCoordinate c = axis == 0 ? points->x : points->y;
        guint n_rows = c.is_start ? setup->system->n_variables : setup->system->n_parameters;

        for (guint i = 0; i < n_rows && c.values != NULL; i++) {
            double *row = c.is_start ? bf_lanes_variable(lanes, i) : bf_lanes_parameter(lanes, i);

            if ((c.is_start ? setup->remembers[i] : i) != c.index)
                continue;
            for (guint lane = 0; lane < n_lanes; lane++) {
                gsize k = first + MIN(lane, n - 1);
                row[lane] = c.values[chosen ? chosen[k] : k];
            }
        }
    }
}
