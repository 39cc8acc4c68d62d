#include "dynamics/longrun/points.h"

static void load_coordinate(const BfCoordinate *coordinate, const BfSetup *setup,
                            const gsize *chosen, guint n_chosen, BfLanes *lanes, guint n_lanes)
{
    guint n_rows = coordinate->is_start ? setup->system->n_variables : setup->system->n_parameters;

    for (guint i = 0; i < n_rows && coordinate->values != NULL; i++) {
        double *row;

        if ((coordinate->is_start ? setup->remembers[i] : i) != coordinate->index)
            continue;
        row = coordinate->is_start ? bf_lanes_variable(lanes, i) : bf_lanes_parameter(lanes, i);
        for (guint lane = 0; lane < n_lanes; lane++)
            row[lane] = coordinate->values[chosen[MIN(lane, n_chosen - 1)]];
    }
}

void bf_points_load(const BfPoints *points, const BfSetup *setup, const gsize *chosen,
                    guint n_chosen, BfLanes *lanes, guint n_lanes)
{
    bf_lanes_fill(lanes, setup);
    load_coordinate(&points->x, setup, chosen, n_chosen, lanes, n_lanes);
    load_coordinate(&points->y, setup, chosen, n_chosen, lanes, n_lanes);
}
