/* A plane of two parameters, coloured by what the model does there. */
#include "analysis/cache.h"
#include "scene/settings/choices.h"
#include "views/parameter/map-colours.h"
#include "views/runs.h"

#include <glib/gi18n-lib.h>

#define MOST_CELLS 1200 /* each way */
#define FIRST_SKETCH_CELLS 600

/* Filled in coarse to fine: each pass takes the cells at multiples of half the last stride. */
typedef struct {
    BfInterval x, y;
    guint width, height;
    BfMeasure measure;
    BfMeasurement *readings;
} Grid;

typedef struct {
    BfImage *image;
    BfMapColours colours;
    BfMeasurement *readings; /* only of the finished map */
} Picture;

static void free_picture(gpointer data)
{
    Picture *picture = data;

    bf_image_unref(picture->image);
    g_free(picture->readings);
    g_free(picture);
}

static gboolean fill(BfRequest *request, Grid *grid, guint stride, gboolean is_first,
                     GError **error)
{
    const BfScene *scene = request->panel.scene;
    gsize most = (gsize)(grid->width / stride + 1) * (grid->height / stride + 1);
    g_autofree double *x = g_new(double, most);
    g_autofree double *y = g_new(double, most);
    g_autofree gsize *cells = g_new0(gsize, most);
    g_autofree BfMeasurement *readings = g_new(BfMeasurement, most);
    g_autofree double *places = g_new0(double, grid->width);
    BfPoints points = {0,
                       {bf_scene_parameter_index(scene, bf_panel_text(request->panel, "vary")), x},
                       {bf_scene_parameter_index(scene, bf_panel_text(request->panel, "y")), y}};

    for (guint column = 0; column < grid->width; column += stride)
        places[column] = bf_interval_cell(grid->x, column, grid->width);
    for (guint row = 0; row < grid->height; row += stride) {
        double height = bf_interval_cell(grid->y, row, grid->height);

        for (guint column = 0; column < grid->width; column += stride) {
            if (!is_first && row % (2 * stride) == 0 && column % (2 * stride) == 0)
                continue;
            x[points.n] = places[column];
            y[points.n] = height;
            cells[points.n++] = (gsize)row * grid->width + column;
        }
    }
    if (!bf_measure_take(&request->setup, grid->measure, &points, 1, readings, &request->monitor,
                         error))
        return FALSE;
    for (gsize i = 0; i < points.n; i++)
        grid->readings[cells[i]] = readings[i];
    return TRUE;
}

static Picture *paint(const Grid *grid, guint stride)
{
    Picture *picture = g_new0(Picture, 1);

    picture->image = bf_image_new(grid->width, grid->height, grid->x, grid->y);
    picture->colours =
        bf_map_colours_choose(grid->measure, grid->readings, (gsize)grid->width * grid->height);
    for (guint row = 0; row < grid->height; row++) {
        const BfMeasurement *known = grid->readings + (gsize)(row - row % stride) * grid->width;
        guint8 *cells =
            picture->image->cells + (gsize)(grid->height - 1 - row) * picture->image->stride;

        for (guint column = 0; column < grid->width; column += stride)
            memset(cells + column, bf_map_colours_cell(&picture->colours, &known[column]),
                   MIN(stride, grid->width - column));
    }
    return picture;
}

/* In logical pixels: the dearer a cell is, the larger. */
static double cell_size(const BfRequest *request, BfMeasure measure)
{
    if (bf_is_forced(request->panel))
        return measure >= BF_MEASURE_STABLE ? 8 : 3;
    if (bf_is_map(request->panel) && measure < BF_MEASURE_STABLE)
        return 1 / MIN(request->page.scale, 2);
    return request->setup.system->kind == BF_KIND_DELAY ? 3 : measure >= BF_MEASURE_STABLE ? 1 : 2;
}

static gpointer run_map(BfRequest *request, GError **error)
{
    BfPanel panel = request->panel;
    BfMeasure measure = bf_measure_find(bf_panel_text(panel, "measure"));
    double cell = cell_size(request, measure);
    Grid grid = {bf_axis_over(panel, BF_X, bf_panel_text(panel, "vary")),
                 bf_axis_over(panel, BF_Y, bf_panel_text(panel, "y")),
                 (guint)CLAMP(request->area.width / cell, 2, MOST_CELLS),
                 (guint)CLAMP(request->area.height / cell, 2, MOST_CELLS), measure};
    gsize n_cells = (gsize)grid.width * grid.height;
    g_autofree BfMeasurement *readings = grid.readings = g_new(BfMeasurement, n_cells);
    guint first = 1;
    Picture *picture;

    for (gsize i = 0; i < n_cells; i++)
        readings[i] = (BfMeasurement){NAN};
    while (bf_request_wants_sketches(request) && n_cells / (4 * first * first) > FIRST_SKETCH_CELLS)
        first *= 2;
    for (guint stride = first; stride >= 1; stride /= 2) {
        if (!fill(request, &grid, stride, stride == first, error))
            return NULL;
        if (stride > 1)
            bf_request_publish(request, paint(&grid, stride));
    }
    picture = paint(&grid, 1);
    if (!bf_request_wants_sketches(request))
        picture->readings = g_steal_pointer(&readings);
    return picture;
}

static const BfStudy MAP = {
    BF_STUDY_START | BF_STUDY_SIZE | BF_STUDY_PANEL,
    "measure x-log y-log",
    "x-range y-range x-zoom y-zoom",
    "vary y",
    run_map,
    free_picture,
};

static void list_numbers(BfRequest *request, const Picture *picture)
{
    const BfImage *image = picture->image;

    for (int i = 0; i < image->width * image->height; i++)
        bf_request_add_number(request,
                              picture->colours.measure == BF_MEASURE_PERIOD
                                  ? bf_fate_name(picture->readings[i].outcome.fate)
                                  : bf_measure_name(picture->colours.measure),
                              bf_interval_cell(image->x, i % image->width, image->width),
                              bf_interval_cell(image->y, i / image->width, image->height),
                              picture->readings[i].value);
}

static void build(BfRequest *request, BfFigure *figure)
{
    const char *x = bf_panel_text(request->panel, "vary"), *y = bf_panel_text(request->panel, "y");
    const Picture *picture = bf_request_ask(request, &MAP);

    figure->x.scale = bf_axis_over(request->panel, BF_X, x);
    figure->y.scale = bf_axis_over(request->panel, BF_Y, y);
    bf_request_name_quantity(request, figure, BF_X, x);
    bf_request_name_quantity(request, figure, BF_Y, y);
    if (picture != NULL)
        bf_map_colours_draw(&picture->colours, request->panel, picture->image, figure);
    if (picture != NULL && request->numbers != NULL)
        list_numbers(request, picture);
    bf_add_plane_marker(request, figure, x, y);
}

static void list_other_parameters(const BfScene *scene, GArray *choices)
{
    const char *varied = bf_panel_text(bf_scene_whole(scene), "vary");

    bf_list_parameters(scene, choices);
    for (guint i = choices->len; i-- > 0;)
        if (g_str_equal(g_array_index(choices, BfChoice, i).value, varied))
            g_array_remove_index(choices, i);
}

static void list_measures(const BfScene *scene, GArray *choices)
{
    for (BfMeasure measure = 0; measure < BF_N_MEASURES; measure++)
        bf_choices_add(choices, bf_measure_name(measure), g_strdup(bf_measure_title(measure)));
}

static gboolean prefers_log_y(BfPanel panel)
{
    const char *name = bf_panel_text(panel, "y");
    return name != NULL && bf_scene_quantity(panel.scene, name).slider == BF_SLIDER_LOG;
}

static const char *obstacle(const BfScene *scene)
{
    return bf_scene_system(scene)->n_parameters < 2
               ? _("This map needs a model with two parameters.")
               : NULL;
}

const BfView bf_map_view = {
    "map",
    N_("Two-parameter map"),
    .options =
        (const BfOption[]){
            {"y", BF_OPTION_CHOICE, N_("Second parameter"), .list = list_other_parameters,
             .resets = "y-range y-zoom y-log"},
            {"measure", BF_OPTION_CHOICE, N_("Colour by"), .list = list_measures},
            {0},
        },
    .scene_options = (const char *const[]){"vary", NULL},
    .along_parameter = TRUE,
    .prefers_log_y = prefers_log_y,
    .obstacle = obstacle,
    .build = build,
};
