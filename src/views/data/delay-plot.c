/* Each value of a series against an earlier one: a rule shows as a curve, and noise as a cloud. */
#include "analysis/samples.h"
#include "observations/forecast/samples.h"
#include "plot/typeset/markup.h"
#include "scene/labels.h"
#include "scene/settings/settings.h"
#include "views/cobweb/cobweb.h"
#include "views/observed.h"
#include "views/runs.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>

#define MOST_JOINED 400

/* Takes the amount, which is NULL for the earlier value. */
static char *label_axis(BfPanel panel, char *amount)
{
    g_autofree char *later = amount;
    g_autofree char *name = bf_label_source(panel.scene);
    g_autofree char *symbol = bf_panel_choice(panel, BF_SETTING_SOURCE).index == BF_SOURCE_RUN
                                  ? bf_markup_symbol(name, NULL)
                                  : g_markup_escape_text(name, -1);
    g_autofree char *t = bf_markup_symbol("t", NULL);

    return g_strdup_printf("%s%s(%s%s%s)",
                           bf_panel_switch(panel, BF_SETTING_LOGARITHMS) ? "log<sub>10</sub> " : "",
                           symbol, t, later ? " + " : "", later ? later : "");
}

void bf_build_delay_plot(BfRequest *request, BfFigure *figure)
{
    BfPanel panel = request->panel;
    BfSamplesInput input = bf_samples_input(panel.scene);
    const BfSamples *samples = bf_request_ask(request, &bf_samples_analysis, &input);
    guint lag = (guint)bf_panel_number(panel, BF_SETTING_DELAY_PLOT_LAG);
    g_autoptr(GArray) pairs = bf_points_new();
    BfExtent extent = BF_NO_EXTENT;

    g_array_set_size(pairs, samples && samples->n > lag ? samples->n - lag : 0);
    for (guint i = 0; samples != NULL && i < pairs->len; i++)
        g_array_index(pairs, BfPoint, i) = (BfPoint){samples->values[i], samples->values[i + lag]};
    bf_points_extend(pairs, &extent, &extent);
    bf_extent_level(&extent, MAX(extent.high, -extent.low));
    figure->x.scale = bf_axis_fit(request, BF_X, extent);
    figure->y.scale = bf_axis_fit(request, BF_Y, extent);
    bf_request_name_axis(request, figure, BF_X, "earlier", label_axis(panel, NULL));
    bf_request_name_axis(
        request, figure, BF_Y, "later",
        label_axis(panel, bf_format_number(lag * (samples ? samples->interval : 1), 3)));
    if (samples == NULL)
        return;
    if (pairs->len == 0)
        bf_figure_notify(figure, _("The series is shorter than this lag."));
    bf_add_diagonal(figure);
    if (bf_panel_switch(panel, BF_SETTING_DELAY_PLOT_JOIN) && pairs->len <= MOST_JOINED)
        bf_figure_add_points(figure, (BfPen){.weight = 0.4, .fade = 0.65}, pairs);
    bf_add_scatter(request, figure, (BfPen){.mark = BF_MARK_DOT, .size = 0.85, .name = "pair"},
                   pairs);
}
