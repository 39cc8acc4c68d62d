/* The plane of starts, coloured by where each run ends. */
#include "dynamics/longrun/basins.h"
#include "analysis/cache.h"
#include "scene/labels.h"
#include "scene/settings/choices.h"
#include "views/runs.h"
#include "views/verdict.h"

#include <glib/gi18n-lib.h>

#define SKETCH_CELL 6  /* logical pixels */
#define MOST_CELLS 900 /* each way */
#define TINT 0.5       /* of the ink in the paper */
#define FIRST_CELL 5   /* so that labels from BF_BASIN_OTHER up are cells from 1 up */

static BfBasinAxis basin_axis(const BfRequest *request, BfAxisName axis, double cell)
{
    const char *name = bf_panel_text(request->panel, axis == BF_X ? "x" : "y");
    double length = axis == BF_X ? request->area.width : request->area.height;

    return (BfBasinAxis){bf_model_find_variable(bf_request_model(request), name),
                         bf_axis_over(request->panel, axis, name),
                         (guint)CLAMP(length / cell, 2, MOST_CELLS)};
}

typedef struct {
    BfBasins *basins;
    BfImage *image;
} Picture;

static void free_picture(gpointer data)
{
    Picture *picture = data;

    bf_basins_free(picture->basins);
    bf_image_unref(picture->image);
    g_free(picture);
}

static Picture *paint(BfRequest *request, double cell, double patience)
{
    BfBasinAxis x = basin_axis(request, BF_X, cell), y = basin_axis(request, BF_Y, cell);
    Picture picture = {bf_basins_find(&request->setup, x, y, patience, &request->monitor)};

    if (picture.basins == NULL)
        return NULL;
    picture.image =
        bf_image_new(x.n_cells, y.n_cells, (BfInterval){x.span.from, x.span.to, x.span.log},
                     (BfInterval){y.span.from, y.span.to, y.span.log});
    for (guint row = 0; row < y.n_cells; row++)
        for (guint column = 0; column < x.n_cells; column++)
            picture.image->cells[(y.n_cells - 1 - row) * picture.image->stride + column] =
                picture.basins->labels[row * x.n_cells + column] + FIRST_CELL;
    return g_memdup2(&picture, sizeof picture);
}

static gpointer run_basins(BfRequest *request, GError **error)
{
    double finest = bf_is_map(request->panel)      ? 1 / MIN(request->page.scale, 2)
                    : bf_is_forced(request->panel) ? 4
                                                   : 2;
    Picture *sketch;

    if (bf_request_wants_sketches(request) &&
        (sketch = paint(request, SKETCH_CELL * MAX(finest, 1), 0.25)))
        bf_request_publish(request, sketch);
    return paint(request, finest, 1);
}

static const BfStudy BASINS = {
    BF_STUDY_START | BF_STUDY_SIZE | BF_STUDY_PANEL,
    "x-log y-log",
    "x-range y-range x-zoom y-zoom",
    "x y",
    run_basins,
    free_picture,
};

static BfColour tint(const BfStyle *style, BfInk ink, double strength)
{
    BfColour colour = bf_style_colour(style, ink), paper = bf_style_colour(style, BF_INK_PAPER);

    return (BfColour){paper.red + strength * (colour.red - paper.red),
                      paper.green + strength * (colour.green - paper.green),
                      paper.blue + strength * (colour.blue - paper.blue)};
}

static char *describe(const BfRequest *request, const BfBasin *basin)
{
    g_autofree char *text = NULL;

    if (basin->outcome.fate == BF_FATE_EQUILIBRIUM && !basin->outcome.dies_out)
        text = bf_label_state(bf_request_model(request), basin->points, 3);
    else if (basin->outcome.fate == BF_FATE_CYCLE && !bf_is_counted(request->panel))
        text = g_strdup(_("Cycle"));
    else
        text = bf_outcome_title(basin->outcome);
    return g_markup_escape_text(text, -1);
}

static void draw_colours(BfRequest *request, BfFigure *figure, const Picture *picture)
{
    static const char *const others[] = {N_("Other"), N_("Neutral"), N_("Diverges"),
                                         N_("Undecided")};
    static const double greys[] = {0.7, 0.2, 0.08, 0.4};
    const BfBasins *basins = picture->basins;
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    BfSwatch swatches[BF_MAX_BASINS + G_N_ELEMENTS(others)];
    gboolean present[G_N_ELEMENTS(others)] = {0};
    guint n = 0;

    for (gsize i = 0; i < (gsize)basins->width * basins->height; i++)
        if (basins->labels[i] < 0)
            present[basins->labels[i] - BF_BASIN_OTHER] = TRUE;
    for (; n < basins->n_basins; n++) {
        g_ptr_array_add(labels, describe(request, &basins->basins[n]));
        swatches[n] = (BfSwatch){FIRST_CELL + n, tint(&request->page.style, bf_ink_series(n), TINT),
                                 labels->pdata[n]};
    }
    for (guint i = 0; i < G_N_ELEMENTS(others); i++)
        swatches[n++] = (BfSwatch){FIRST_CELL + BF_BASIN_OTHER + i,
                                   tint(&request->page.style, BF_INK_TEXT, greys[i]),
                                   present[i] ? _(others[i]) : NULL};
    bf_figure_add_colour_map(figure, &(BfColourKey){.swatches = swatches, .n_swatches = n},
                             picture->image);
}

static void mark_attractors(BfRequest *request, BfFigure *figure, const BfBasins *basins)
{
    guint x = basin_axis(request, BF_X, 1).variable, y = basin_axis(request, BF_Y, 1).variable;
    guint n = request->setup.system->n_variables;

    for (guint i = 0; i < basins->n_basins; i++) {
        const BfBasin *basin = &basins->basins[i];
        g_autofree BfPoint *points = g_new(BfPoint, basin->n_points);

        for (guint k = 0; k < basin->n_points; k++)
            points[k] = (BfPoint){basin->points[k * n + x], basin->points[k * n + y]};
        bf_figure_add_path(figure,
                           (BfPen){BF_INK_TEXT, BF_LINE_NONE, BF_MARK_DOT,
                                   .size = basin->n_points > 32 ? 0.45 : 1.4},
                           points, basin->n_points);
    }
}

static void list_numbers(BfRequest *request, const Picture *picture)
{
    const BfBasins *basins = picture->basins;

    for (guint i = 0; i < basins->width * basins->height; i++) {
        int label = basins->labels[i];

        bf_request_add_number(
            request,
            bf_fate_name(label >= 0                   ? basins->basins[label].outcome.fate
                         : label == BF_BASIN_DIVERGES ? BF_FATE_DIVERGES
                                                      : BF_FATE_UNDECIDED),
            bf_interval_cell(picture->image->x, i % basins->width, basins->width),
            bf_interval_cell(picture->image->y, i / basins->width, basins->height),
            MAX(label + 1, 0));
    }
}

static void build(BfRequest *request, BfFigure *figure)
{
    const char *x = bf_panel_text(request->panel, "x"), *y = bf_panel_text(request->panel, "y");
    const Picture *picture = g_str_equal(x, y) ? NULL : bf_request_ask(request, &BASINS);

    figure->x.scale = bf_axis_over(request->panel, BF_X, x);
    figure->y.scale = bf_axis_over(request->panel, BF_Y, y);
    bf_request_name_quantity(request, figure, BF_X, x);
    bf_request_name_quantity(request, figure, BF_Y, y);
    if (g_str_equal(x, y))
        bf_figure_notify(figure, _("Choose two different variables."));
    if (picture != NULL && picture->basins->is_neutral)
        bf_figure_notify(figure, _("Nothing attracts here: each start keeps to its own orbit."));
    if (picture != NULL) {
        draw_colours(request, figure, picture);
        mark_attractors(request, figure, picture->basins);
    }
    if (picture != NULL && request->numbers != NULL)
        list_numbers(request, picture);
    bf_add_plane_marker(request, figure, x, y);
}

static const char *obstacle(const BfScene *scene)
{
    return bf_scene_model(scene)->n_variables > 1
               ? NULL
               : _("Basins need two variables. For one, draw the bifurcation diagram from several "
                   "starts.");
}

const BfView bf_basins_view = {
    "basins",
    N_("Basins of attraction"),
    .options =
        (const BfOption[]){
            {"x", BF_OPTION_CHOICE, N_("Horizontal variable"), .list = bf_list_variables,
             .resets = "x-range x-zoom"},
            {"y", BF_OPTION_CHOICE, N_("Vertical variable"), .guess = bf_guess_second,
             .list = bf_list_variables, .resets = "y-range y-zoom"},
            {0},
        },
    .obstacle = obstacle,
    .build = build,
};
