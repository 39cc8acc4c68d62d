/* The power of a variable's oscillations at each frequency, after the transient. */
#include "dynamics/longrun/spectrum.h"
#include "model/error.h"
#include "plot/markup.h"
#include "scene/choices.h"
#include "scene/study.h"
#include "scene/views/runs.h"

#include <glib/gi18n-lib.h>

#define N_SAMPLES 16384
#define N_SEGMENTS 15
#define SAMPLES_PER_CYCLE 32
/* Of the peak: the axis goes down to the first, and a flow's out to the last power above the
 * second. */
#define FLOOR 1e-10
#define NEGLIGIBLE 1e-6
#define STILL 1e-7

/* A flow is sampled to suit its own rhythm, which its maxima give. */
static double choose_spacing(const BfRequest *request, guint variable, double from)
{
    double length = bf_panel_number(request->panel, "keep");
    g_autoptr(BfTrajectory) maxima = NULL;

    if (bf_is_counted(request->panel))
        return bf_setup_time_per_count(&request->setup) /
               (bf_is_map(request->panel) ? 1 : SAMPLES_PER_CYCLE);
    maxima = bf_trajectory_maxima(&request->setup, variable, from, from + length,
                                  request->monitor.cancellable);
    return length / MAX(maxima->n_points, 1) / SAMPLES_PER_CYCLE;
}

static gpointer run_spectrum(BfRequest *request, GError **error)
{
    guint variable = bf_model_find_variable(bf_request_model(request),
                                            bf_panel_text(request->panel, "variable"));
    double from =
        bf_panel_number(request->panel, "settle") * bf_setup_time_per_count(&request->setup);
    double spacing = choose_spacing(request, variable, from);
    BfSampling sampling = {from, from + (N_SAMPLES - 1) * spacing, spacing};
    g_autoptr(BfTrajectory) run =
        bf_trajectory_run(&request->setup, &sampling, request->monitor.cancellable);
    g_autofree double *samples = g_new(double, run->n_points);
    BfExtent extent = BF_NO_EXTENT;

    if (run->stop != NULL) {
        g_propagate_error(error, g_error_copy(run->stop));
        return NULL;
    }
    for (guint i = 0; i < run->n_points; i++) {
        samples[i] = bf_trajectory_at(run, i)[variable];
        bf_extent_add(&extent, samples[i]);
    }
    if (!(extent.high - extent.low >
          STILL * MAX(fabs(extent.high),
                      request->setup.max[variable] - request->setup.min[variable]))) {
        bf_fail(error, _("After its transient this run does not oscillate."));
        return NULL;
    }
    return bf_spectrum_new(samples, run->n_points, spacing, N_SEGMENTS, error);
}

static const BfStudy SPECTRUM = {
    BF_STUDY_START | BF_STUDY_PANEL,  "variable", "settle keep", NULL, run_spectrum,
    (GDestroyNotify)bf_spectrum_free,
};

static void label_peak(BfFigure *figure, BfPoint peak)
{
    g_autofree char *period = bf_format_number(1 / peak.x, 3);
    g_autofree char *label = g_markup_printf_escaped(_("strongest: period %s"), period);

    if (peak.x > 0)
        bf_figure_add_label(figure, BF_INK_TEXT, peak, BF_RIGHT, label);
}

static void build(BfRequest *request, BfFigure *figure)
{
    const BfSpectrum *spectrum = bf_request_ask(request, &SPECTRUM);
    g_autofree BfPoint *points = spectrum ? g_new(BfPoint, spectrum->n) : NULL;
    BfExtent powers = BF_NO_EXTENT, frequencies = BF_NO_EXTENT;
    BfPoint peak = {0, 0};

    for (gsize i = 0; spectrum != NULL && i < spectrum->n; i++)
        if (spectrum->power[i] > peak.y)
            peak = (BfPoint){i * spectrum->resolution, spectrum->power[i]};
    for (gsize i = 0; spectrum != NULL && i < spectrum->n; i++) {
        points[i] = (BfPoint){i * spectrum->resolution, MAX(spectrum->power[i], FLOOR * peak.y)};
        if (points[i].y > NEGLIGIBLE * peak.y)
            bf_extent_add(&frequencies, points[i].x);
        bf_extent_add(&powers, points[i].y);
    }
    bf_extent_add(&frequencies, 0);
    bf_extent_add(&frequencies, 2 * peak.x);
    figure->x.scale =
        bf_is_map(request->panel)
            ? bf_axis_span(request->panel, BF_X, 0, 0.5 / bf_setup_time_per_count(&request->setup))
            : bf_axis_fit(request, BF_X, spectrum ? frequencies : BF_NO_EXTENT);
    figure->y.scale = bf_axis_fit(request, BF_Y, powers);
    bf_request_name_axis(request, figure, BF_X, "frequency",
                         g_markup_escape_text(_("Frequency"), -1));
    bf_request_name_axis(request, figure, BF_Y, "power", g_markup_escape_text(_("Power"), -1));
    if (spectrum != NULL) {
        bf_figure_add_path(figure, (BfPen){.weight = 0.7, .name = "power"}, points, spectrum->n);
        label_peak(figure, peak);
    }
}

const BfView bf_spectrum_view = {
    "spectrum",
    N_("Power spectrum"),
    .options =
        (const BfOption[]){
            {"variable", BF_OPTION_CHOICE, N_("Variable"), .list = bf_list_variables,
             .applies = bf_has_several_variables},
            {0},
        },
    .scene_options = (const char *const[]){"settle", NULL},
    .prefers_log_y = bf_always,
    .build = build,
};
