/* How far each fixed-step method strays from the accurate solution. */
#include "scene/labels.h"
#include "scene/settings/settings.h"
#include "views/runs.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>

void bf_build_method_error(BfRequest *request, BfFigure *figure)
{
    BfDistanceInput input = bf_method_error_input(request->panel.scene);
    const BfDistances *errors = bf_request_ask(request, &bf_method_error_analysis, &input);
    int chosen = bf_panel_choice(request->panel, BF_SETTING_METHOD).index;

    figure->x.scale = bf_axis_span(request->panel, BF_X, (BfInterval){0, input.until});
    bf_request_name_axis(request, figure, BF_X, "t", bf_label_time(request->panel.scene));
    bf_request_name_axis(request, figure, BF_Y, "error", g_markup_escape_text(_("Error"), -1));
    if (errors == NULL)
        return;
    for (int method = 0; method < BF_N_METHODS; method++)
        if (errors->points[method] != NULL)
            bf_figure_add_points(
                figure,
                (BfPen){bf_ink_series(method), .weight = method == chosen ? 1.3 : 0.7,
                        .legend = bf_method_title(method), .name = bf_method_name(method)},
                errors->points[method]);
    if (errors->stop != NULL)
        bf_figure_notify(figure, errors->stop->message);
    figure->y.scale = bf_axis_fit(request, BF_Y, errors->extent);
}
