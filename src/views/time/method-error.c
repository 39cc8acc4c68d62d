/* How far each fixed-step method strays from the accurate solution. */
#include "scene/labels.h"
#include "scene/method-choice.h"
#include "scene/settings/choices.h"
#include "views/runs.h"

#include <glib/gi18n-lib.h>

#define MOST_STEPS 20000
/* Below this, relative to the solution, the accurate one is no better than the method. */
#define RESOLUTION 1e-11

static GArray *measure(const BfTrajectory *stepped, const BfTrajectory *accurate, BfExtent *extent)
{
    GArray *errors = g_array_new(FALSE, FALSE, sizeof(BfPoint));

    for (guint i = 1; i < MIN(stepped->n_points, accurate->n_points); i++) {
        BfPoint error = {stepped->times[i], 0};
        double size = 0;

        for (guint v = 0; v < stepped->n_values; v++) {
            error.y =
                hypot(error.y, bf_trajectory_at(stepped, i)[v] - bf_trajectory_at(accurate, i)[v]);
            size = hypot(size, bf_trajectory_at(accurate, i)[v]);
        }
        if (error.y > RESOLUTION * size && (stepped->stop == NULL || error.y < 1e3 * size))
            bf_extent_add(extent, error.y);
        g_array_append_val(errors, error);
    }
    return errors;
}

static void build(BfRequest *request, BfFigure *figure)
{
    const BfModel *model = bf_request_model(request);
    double step = bf_scene_get(request->panel.scene, BF_STEP_NAME);
    BfSampling sampling = {0, bf_panel_number(request->panel, "length"), step};
    BfSetup setup = request->setup;
    g_autoptr(BfTrajectory) accurate = NULL;
    BfExtent extent = BF_NO_EXTENT;

    figure->x.scale = bf_axis_span(request->panel, BF_X, 0, sampling.until);
    bf_request_name_axis(request, figure, BF_X, "t", bf_label_time(request->panel.scene));
    bf_request_name_axis(request, figure, BF_Y, "error", g_markup_escape_text(_("Error"), -1));
    if (!(step > 0 && sampling.until / step < MOST_STEPS)) {
        bf_figure_notify(figure, _("This step is too small for so long a run."));
        return;
    }
    setup.system = model->system;
    setup.parameters[model->n_parameters] = step;
    accurate = bf_trajectory_run(&setup, &sampling, request->monitor.cancellable);
    for (BfMethod method = 0; method < BF_N_METHODS; method++) {
        g_autoptr(BfSystem) map = bf_system_discretise(model->system, method, NULL);
        g_autoptr(BfTrajectory) stepped = NULL;
        g_autoptr(GArray) errors = NULL;
        gboolean is_chosen =
            g_str_equal(bf_method_name(method), bf_panel_text(request->panel, "method"));

        if ((setup.system = map) == NULL)
            continue;
        stepped = bf_trajectory_run(&setup, &sampling, request->monitor.cancellable);
        errors = measure(stepped, accurate, &extent);
        bf_figure_add_points(figure,
                             (BfPen){bf_ink_series(method), .weight = is_chosen ? 1.3 : 0.7,
                                     .legend = bf_method_title(method),
                                     .name = bf_method_name(method)},
                             errors);
    }
    if (accurate->stop != NULL)
        bf_figure_notify(figure, accurate->stop->message);
    figure->y.scale = bf_axis_fit(request, BF_Y, extent);
}

static const char *obstacle(const BfScene *scene)
{
    return bf_method_suits(bf_scene_model(scene)->system, BF_METHOD_EULER, NULL)
               ? NULL
               : _("Fixed-step methods apply to flows without a delay.");
}

const BfView bf_error_view = {
    "error",
    N_("Error of the methods"),
    .scene_options = (const char *const[]){"method", NULL},
    .uses_step = TRUE,
    .prefers_log_y = bf_always,
    .obstacle = obstacle,
    .build = build,
};
