/* A plane of two parameters, coloured by what the model does there. */
#include "analysis/parameter-map.h"
#include "scene/labels.h"
#include "scene/settings/conditions.h"
#include "scene/settings/settings.h"
#include "views/runs.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>

/* After Paul Tol's schemes for colour-blind viewers. Doublings go from blue through green to
 * yellow, and odd periods are red and purple. */
static const guint32 PERIOD_COLOURS[BF_N_PERIOD_CELLS] = {
    [1] = 0x2288CC,
    [2] = 0x44BB99,
    [3] = 0xCC3311,
    [4] = 0xEEDD88,
    [5] = 0xAA4499,
    [6] = 0xEE8866,
    [7] = 0x882255,
    [8] = 0x999933,
    [BF_CELL_LONGER] = 0xFFAABB,
    [BF_CELL_STEADY] = 0xCCE8F4,
    [BF_CELL_QUASIPERIODIC] = 0x6655BB,
    [BF_CELL_CHAOTIC] = 0x3D3D55,
    [BF_CELL_DIES_OUT] = 0xDDDDDD,
    [BF_CELL_DIVERGES] = 0xF7F7F7,
    [BF_CELL_UNDECIDED] = 0x999999,
};
static const guint32 COUNT_COLOURS[BF_MOST_NAMED_STABLE + 1] = {0xDDDDDD, 0xBBDDEE, 0xEE8866,
                                                                0x882255, 0x999933, 0x222233};

static const char *cell_label(BfMeasure measure, guint cell)
{
    static const char *const numbers[] = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9+"};
    static const char *const words[] = {N_("Equilibrium"), N_("Quasi-periodic"), N_("Chaotic"),
                                        N_("Dies out"),    N_("Diverges"),       N_("Undecided")};

    if (measure == BF_MEASURE_STABLE)
        return cell - 1 == BF_MOST_NAMED_STABLE ? "5+" : numbers[cell - 1];
    return cell <= BF_CELL_LONGER ? numbers[cell] : _(words[cell - BF_CELL_STEADY]);
}

/* The cycles of an unforced flow are told apart by their peaks, not by their length. */
static const char *key_title(BfMeasure measure, BfPanel panel)
{
    if (measure != BF_MEASURE_PERIOD || bf_is_map(panel))
        return bf_label_measure(measure);
    return bf_is_forced(panel) ? _("Seasons") : _("Peaks per cycle");
}

static void draw_colours(BfPanel panel, BfFigure *figure, BfMeasure measure,
                         const BfParameterMap *map)
{
    g_autofree char *label = g_markup_escape_text(key_title(measure, panel), -1);
    BfSwatch swatches[BF_N_PERIOD_CELLS];
    BfColourKey key = map->ramp;

    for (guint cell = 1; key.ramp == BF_RAMP_NONE && cell < BF_N_PERIOD_CELLS; cell++) {
        guint32 rgb;

        if (!map->is_used[cell])
            continue;
        rgb = measure == BF_MEASURE_PERIOD ? PERIOD_COLOURS[cell] : COUNT_COLOURS[cell - 1];
        swatches[key.n_swatches++] =
            (BfSwatch){cell,
                       {(rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0},
                       cell_label(measure, cell)};
    }
    key.swatches = swatches;
    key.label = label;
    bf_figure_add_colour_map(figure, &key, map->image);
}

static void list_numbers(BfRequest *request, const BfParameterMapInput *input,
                         const BfMeasurement *all)
{
    for (guint i = 0; i < input->width * input->height; i++)
        bf_request_add_number(request,
                              input->measure == BF_MEASURE_PERIOD
                                  ? bf_fate_name(all[i].outcome.fate)
                                  : bf_measure_name(input->measure),
                              bf_parameter_map_place(input, BF_X, i % input->width),
                              bf_parameter_map_place(input, BF_Y, i / input->width), all[i].value);
}

void bf_build_parameter_map(BfRequest *request, BfFigure *figure)
{
    const char *x = bf_panel_choice(request->panel, BF_SETTING_VARY).name;
    const char *y = bf_panel_choice(request->panel, BF_SETTING_MAP_Y).name;
    BfParameterMapInput input = bf_parameter_map_input(request->panel, request->resolution);
    const BfParameterMap *map;

    input.keeps_measurements = request->numbers != NULL;
    map = bf_request_ask(request, &bf_parameter_map_analysis, &input);
    figure->x.scale = input.values[BF_X];
    figure->y.scale = input.values[BF_Y];
    bf_request_name_quantity(request, figure, BF_X, x);
    bf_request_name_quantity(request, figure, BF_Y, y);
    if (map != NULL)
        draw_colours(request->panel, figure, input.measure, map);
    if (map != NULL && map->measurements != NULL)
        list_numbers(request, &input, map->measurements);
    bf_add_plane_marker(request, figure, x, y);
}
