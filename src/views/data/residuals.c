/* What is left of each observation when the model's value is taken from it. */
#include "scene/data.h"
#include "views/observed.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>

#define MOST_STEMS 400
/* Room above the largest, for the misfit's words. */
#define HEADROOM 1.2

static GArray *list_residuals(const BfMisfit *misfit, const double *times, guint match)
{
    GArray *points = g_array_sized_new(FALSE, FALSE, sizeof(BfPoint), misfit->n_rows);

    for (guint row = 0; row < misfit->n_rows; row++) {
        BfPoint point = {times[row], misfit->residuals[(gsize)match * misfit->n_rows + row]};

        if (!isnan(point.y))
            g_array_append_val(points, point);
    }
    return points;
}

static void draw_stems(BfFigure *figure, BfInk ink, const GArray *points)
{
    g_autofree BfPoint *stems = g_new(BfPoint, 3 * (gsize)points->len);

    for (gsize i = 0; i < points->len; i++) {
        stems[3 * i] = g_array_index(points, BfPoint, i);
        stems[3 * i + 1] = (BfPoint){stems[3 * i].x, 0};
        stems[3 * i + 2] = (BfPoint){NAN, NAN};
    }
    bf_figure_add_path(figure, (BfPen){ink, .weight = 0.5, .haze = 0.5}, stems,
                       3 * (gsize)points->len);
}

void bf_build_residuals(BfRequest *request, BfFigure *figure)
{
    const BfObservations *observations = bf_scene_observations(request->panel.scene);
    const BfDataset *dataset = observations->dataset;
    const BfMisfit *misfit = bf_ask_misfit(request);
    gboolean log = bf_scene_residual_rule(request->panel.scene).log;
    double first = dataset->time.values[0], last = dataset->time.values[dataset->n_rows - 1];
    double largest = 0;
    BfExtent heights = BF_NO_EXTENT;

    for (gsize i = 0; misfit != NULL && i < (gsize)observations->n_matches * misfit->n_rows; i++)
        if (fabs(misfit->residuals[i]) > largest)
            largest = fabs(misfit->residuals[i]);
    if (misfit != NULL)
        heights = (BfExtent){-largest, HEADROOM * largest, largest / 1000};
    figure->x.scale =
        bf_axis_span(request->panel, BF_X,
                     (BfInterval){first - (last - first) / 50, last + (last - first) / 50});
    figure->y.scale = bf_axis_fit(request, BF_Y, heights);
    bf_name_time_axis(request, figure);
    bf_request_name_axis(request, figure, BF_Y, "residual",
                         g_markup_escape_text(log ? _("ln(data / model)") : _("Data − model"), -1));
    if (misfit == NULL)
        return;
    bf_figure_add_horizontal(figure, (BfPen){BF_INK_MUTED, .weight = 0.6}, 0);
    for (guint i = 0; i < observations->n_matches; i++) {
        BfMatch match = observations->matches[i];
        g_autoptr(GArray) points = list_residuals(misfit, dataset->time.values, i);
        BfInk ink = observations->n_matches > 1 ? bf_ink_series(match.variable) : BF_INK_TEXT;

        if (points->len <= MOST_STEMS)
            draw_stems(figure, ink, points);
        bf_add_observed(request, figure, ink, dataset->columns[match.column].name, points);
    }
    bf_add_misfit(request, figure, misfit);
}
