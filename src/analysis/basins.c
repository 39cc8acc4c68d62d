#include "analysis/basins.h"

#include "base/error.h"
#include "scene/settings/conditions.h"
#include "scene/settings/settings.h"

#include <glib/gi18n-lib.h>

#define MOST_CELLS 900 /* each way */
/* A sketch's cells are so many times as wide, and its runs this part as long. */
#define SKETCH_CELL 6
#define SKETCH_EFFORT 0.25

BfBasinsInput bf_basins_input(BfPanel panel, BfResolution resolution)
{
    /* The dearer a cell is, the larger. */
    BfBasinsInput input = {.setup = bf_scene_setup(panel.scene),
                           .lengths = {resolution.width, resolution.height},
                           .cell = bf_is_map(panel)      ? 1 / MIN(resolution.scale, 2)
                                   : bf_is_forced(panel) ? 4
                                                         : 2};

    for (BfAxisName axis = BF_X; axis <= BF_Y; axis++) {
        BfChoice choice = bf_panel_choice(panel, BF_SETTING_BASINS_X + axis);

        input.variables[axis] = choice.index;
        input.starts[axis] = bf_axis_over(panel, axis, choice.name);
        input.logs[axis] = input.starts[axis].log;
        bf_setup_set_start(&input.setup, choice.index, input.starts[axis].from);
    }
    return input;
}

static BfBasinAxis divide(const BfBasinsInput *input, BfAxisName axis, double cell)
{
    return (BfBasinAxis){input->variables[axis], input->starts[axis],
                         (guint)CLAMP(input->lengths[axis] / cell, 2, MOST_CELLS)};
}

static BfBasinMap *map_basins(const BfBasinsInput *input, double cell, double effort,
                              const BfMonitor *monitor)
{
    BfBasinAxis x = divide(input, BF_X, cell), y = divide(input, BF_Y, cell);
    BfBasinMap map = {bf_basins_find(&input->setup, x, y, effort, monitor)};

    if (map.basins == NULL)
        return NULL;
    map.image = bf_image_new(x.n_cells, y.n_cells, x.span, y.span);
    for (guint row = 0; row < y.n_cells; row++)
        for (guint column = 0; column < x.n_cells; column++)
            map.image->cells[(y.n_cells - 1 - row) * map.image->stride + column] =
                map.basins->labels[row * x.n_cells + column] + BF_FIRST_BASIN_CELL;
    return g_memdup2(&map, sizeof map);
}

static gpointer find_basins(gconstpointer data, const BfProgress *progress, GError **error)
{
    const BfBasinsInput *input = data;

    if (input->variables[BF_X] == input->variables[BF_Y])
        return BF_FAIL(error, _("Choose two different variables."));
    if (progress->on_sketch != NULL)
        bf_progress_sketch(progress, map_basins(input, SKETCH_CELL * MAX(input->cell, 1),
                                                SKETCH_EFFORT, &progress->monitor));
    return map_basins(input, input->cell, 1, &progress->monitor);
}

static void free_map(gpointer data)
{
    BfBasinMap *map = data;

    bf_basins_free(map->basins);
    bf_image_unref(map->image);
    g_free(map);
}

const BfAnalysis bf_basins_analysis = {find_basins, free_map,
                                       BF_INPUT_WITH_SUBJECT(BfBasinsInput, setup)};
