#include "analysis/parameter-map.h"

#include "dynamics/traits/traits.h"
#include "scene/settings/conditions.h"
#include "scene/settings/settings.h"

#include <gsl/gsl_statistics_double.h>

#define MOST_CELLS 1200        /* each way */
#define FIRST_SKETCH_CELLS 600 /* to four times as many; a flow has a quarter */
/* The same for a picture and a table, so that they agree. An effort of 1 takes about one cell in
 * 500 for chaos that is only a long transient. */
#define EFFORT 4
#define SKETCH_EFFORT 0.25 /* a flow has a quarter */
/* The share of values that a ramp leaves out at either end. */
#define OUTLIERS 0.03

BfParameterMapInput bf_parameter_table_input(const BfScene *scene, BfMeasure measure, BfVaried x,
                                             BfVaried y, guint width, guint height)
{
    BfParameterMapInput input = {
        {x.parameter, y.parameter},   {x.values.log, y.values.log}, measure, TRUE,
        bf_setup_for_sweep(scene, x), {x.values, y.values},         width,   height};

    input.setup.parameters[y.parameter] = y.values.from;
    return input;
}

/* In logical pixels: the dearer a cell is, the larger. */
static double cell_size(BfPanel panel, BfMeasure measure, double scale)
{
    gboolean needs_equilibria = measure >= BF_MEASURE_STABLE;

    if (bf_is_forced(panel))
        return needs_equilibria ? 8 : 3;
    if (bf_is_map(panel) && !needs_equilibria)
        return 1 / MIN(scale, 2);
    return bf_scene_system(panel.scene)->kind == BF_KIND_DELAY ? 3 : needs_equilibria ? 1 : 2;
}

BfParameterMapInput bf_parameter_map_input(BfPanel panel, BfResolution resolution)
{
    BfMeasure measure = bf_panel_choice(panel, BF_SETTING_MAP_MEASURE).index;
    BfChoice y = bf_panel_choice(panel, BF_SETTING_MAP_Y);
    double cell = cell_size(panel, measure, resolution.scale);
    BfParameterMapInput input =
        bf_parameter_table_input(panel.scene, measure, bf_scene_varied(panel.scene),
                                 (BfVaried){y.name, y.index, bf_axis_over(panel, BF_Y, y.name)},
                                 (guint)CLAMP(resolution.width / cell, 2, MOST_CELLS),
                                 (guint)CLAMP(resolution.height / cell, 2, MOST_CELLS));

    input.is_table = FALSE;
    return input;
}

double bf_parameter_map_place(const BfParameterMapInput *input, BfAxisName axis, guint index)
{
    return (input->is_table ? bf_interval_node : bf_interval_cell)(
        input->values[axis], index, axis == BF_X ? input->width : input->height);
}

/* Takes the cells at multiples of the stride, but for those that the pass before has taken. */
static gboolean fill(const BfParameterMapInput *input, guint stride, gboolean is_first,
                     double effort, BfMeasurement *all, const BfMonitor *monitor, GError **error)
{
    gsize most = (gsize)((input->width - 1) / stride + 1) * ((input->height - 1) / stride + 1);
    g_autofree double *x = g_new(double, most);
    g_autofree double *y = g_new(double, most);
    g_autofree guint *cells = g_new0(guint, most);
    g_autofree double *places = g_new0(double, input->width);
    g_autofree BfMeasurement *taken = g_new(BfMeasurement, most);
    BfPoints points = {0, {input->parameters[BF_X], x}, {input->parameters[BF_Y], y}};

    for (guint column = 0; column < input->width; column += stride)
        places[column] = bf_parameter_map_place(input, BF_X, column);
    for (guint row = 0; row < input->height; row += stride) {
        double height = bf_parameter_map_place(input, BF_Y, row);

        for (guint column = 0; column < input->width; column += stride) {
            if (!is_first && row % (2 * stride) == 0 && column % (2 * stride) == 0)
                continue;
            x[points.n] = places[column];
            y[points.n] = height;
            cells[points.n++] = row * input->width + column;
        }
    }
    if (!bf_measure_take(&input->setup, input->measure, &points, effort, taken, monitor, error))
        return FALSE;
    for (gsize i = 0; i < points.n; i++)
        all[cells[i]] = taken[i];
    return TRUE;
}

static BfColourKey fit_ramp(BfMeasure measure, const BfMeasurement *all, gsize n_all)
{
    g_autofree double *finite = g_new(double, n_all);
    double low = 1, high = 1, size;
    gsize n = 0;

    for (gsize i = 0; i < n_all; i++)
        n += isfinite(finite[n] = all[i].value) != 0;
    if (n > 0) {
        low = gsl_stats_select(finite, 1, n, (gsize)(OUTLIERS * n));
        high = gsl_stats_select(finite, 1, n, (gsize)((1 - OUTLIERS) * (n - 1)));
    }
    if (measure != BF_MEASURE_LYAPUNOV)
        return (BfColourKey){BF_RAMP_SEQUENTIAL, bf_interval_around(low, high, high > 8 * low)};
    /* Both signs get some of the ramp. */
    size = MAX(MAX(-low, high), 1e-3);
    return (BfColourKey){BF_RAMP_DIVERGING,
                         bf_interval_around(MIN(low, -size / 5), MAX(high, size / 5), FALSE)};
}

static guint8 period_cell(BfOutcome outcome)
{
    switch (outcome.fate) {
    case BF_FATE_EQUILIBRIUM:
        return outcome.dies_out ? BF_CELL_DIES_OUT : BF_CELL_STEADY;
    case BF_FATE_CYCLE:
        return CLAMP(outcome.period, 1, BF_CELL_LONGER);
    case BF_FATE_QUASIPERIODIC:
        return BF_CELL_QUASIPERIODIC;
    case BF_FATE_CHAOTIC:
        return BF_CELL_CHAOTIC;
    default:
        return outcome.fate == BF_FATE_DIVERGES ? BF_CELL_DIVERGES : BF_CELL_UNDECIDED;
    }
}

static guint8 cell_of(BfMeasure measure, const BfColourKey *ramp, const BfMeasurement *taken)
{
    if (measure == BF_MEASURE_PERIOD)
        return period_cell(taken->outcome);
    if (isnan(taken->value))
        return 0;
    return measure == BF_MEASURE_STABLE ? 1 + (guint8)MIN(taken->value, BF_MOST_NAMED_STABLE)
                                        : bf_colour_key_cell(ramp, taken->value);
}

static BfParameterMap *paint(const BfParameterMapInput *input, const BfMeasurement *all,
                             guint stride)
{
    BfParameterMap *map = g_new0(BfParameterMap, 1);
    guint width = input->width, height = input->height;

    map->image = bf_image_new(width, height, input->values[BF_X], input->values[BF_Y]);
    if (input->measure == BF_MEASURE_LYAPUNOV || input->measure == BF_MEASURE_OSCILLATION)
        map->ramp = fit_ramp(input->measure, all, (gsize)width * height);
    for (guint row = 0; row < height; row++) {
        const BfMeasurement *known = all + (gsize)(row - row % stride) * width;
        guint8 *cells = map->image->cells + (gsize)(height - 1 - row) * map->image->stride;

        for (guint column = 0; column < width; column += stride) {
            guint8 cell = cell_of(input->measure, &map->ramp, &known[column]);

            map->is_used[cell] = TRUE;
            memset(cells + column, cell, MIN(stride, width - column));
        }
    }
    return map;
}

/* Coarse to fine: each pass halves the stride. */
static gpointer measure_plane(gconstpointer data, const BfProgress *progress, GError **error)
{
    BfParameterMapInput learned = *(const BfParameterMapInput *)data, *input = &learned;
    BfRegion region = {2,
                       {input->parameters[BF_X], input->parameters[BF_Y]},
                       {input->values[BF_X], input->values[BF_Y]}};
    gsize n_cells = (gsize)input->width * input->height;
    g_autofree BfMeasurement *all = g_new(BfMeasurement, n_cells);
    guint saving = input->setup.system->kind == BF_KIND_MAP ? 1 : 4;
    guint first = 1;
    BfParameterMap *map;

    input->setup = bf_setup_learn(&input->setup, &region, progress->monitor.cancellable);
    for (gsize i = 0; i < n_cells; i++)
        all[i] = (BfMeasurement){NAN};
    while (progress->on_sketch != NULL &&
           n_cells / (4 * first * first) > FIRST_SKETCH_CELLS / saving)
        first *= 2;
    if (first > 1) {
        if (!fill(input, first, TRUE, SKETCH_EFFORT / saving, all, &progress->monitor, error))
            return NULL;
        bf_progress_sketch(progress, paint(input, all, first));
    }
    for (guint stride = first; stride >= 1; stride /= 2) {
        if (!fill(input, stride, stride == first, EFFORT, all, &progress->monitor, error))
            return NULL;
        if (stride > 1)
            bf_progress_sketch(progress, paint(input, all, stride));
    }
    map = input->is_table ? g_new0(BfParameterMap, 1) : paint(input, all, 1);
    if (input->is_table || input->keeps_measurements)
        map->measurements = g_steal_pointer(&all);
    return map;
}

void bf_parameter_map_free(BfParameterMap *map)
{
    g_clear_pointer(&map->image, bf_image_unref);
    g_free(map->measurements);
    g_free(map);
}

const BfAnalysis bf_parameter_map_analysis = {measure_plane, (GDestroyNotify)bf_parameter_map_free,
                                              BF_INPUT_WITH_SUBJECT(BfParameterMapInput, setup)};
