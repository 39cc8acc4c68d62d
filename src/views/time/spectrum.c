/* The power of a variable's oscillations at each frequency, after the transient; or of
 * the series that the scene examines for chaos. */
#include "dynamics/longrun/spectrum.h"
#include "analysis/cache.h"
#include "analysis/samples.h"
#include "base/error.h"
#include "plot/typeset/markup.h"
#include "scene/settings/choices.h"
#include "views/runs.h"

#include <glib/gi18n-lib.h>

#define N_SAMPLES 16384
#define N_SEGMENTS 15
#define SHORTEST_SEGMENT 128
#define LONGEST_SEGMENT 2048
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

/* The run itself gives a sharper spectrum, unless it is to be seen as an observer would see it. */
static gboolean is_sampled(BfPanel panel)
{
    return bf_source_column(panel) >= 0 || bf_panel_number(panel, "noise") > 0 ||
           bf_panel_switch(panel, "logarithms") || bf_scene_peek(panel.scene, "samples") != NULL ||
           (bf_scene_peek(panel.scene, "sample-every") != NULL && !bf_is_map(panel));
}

static gpointer run_sampled(BfRequest *request, GError **error)
{
    g_autoptr(BfSamples) samples =
        bf_source_samples_of(request->panel.scene, bf_panel_text(request->panel, "variable"),
                             request->monitor.cancellable, error);
    g_autoptr(BfSamples) filled = samples ? bf_samples_fill_gaps(samples) : NULL;
    double mean, deviation;

    if (filled == NULL)
        return NULL;
    bf_samples_describe(filled, &mean, &deviation);
    if (deviation == 0) {
        bf_fail(error, _("This series does not vary."));
        return NULL;
    }
    return bf_spectrum_new(
        filled->values, filled->n, filled->interval,
        MAX(CLAMP(filled->n / SHORTEST_SEGMENT, 1, N_SEGMENTS), filled->n / LONGEST_SEGMENT),
        error);
}

static const BfStudy SAMPLED_SPECTRUM = {
    BF_STUDY_START | BF_STUDY_PANEL,  "variable " BF_SOURCE_KEYS, BF_NOISE_KEYS, NULL, run_sampled,
    (GDestroyNotify)bf_spectrum_free,
};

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

/* A short series has coarse frequencies, so a parabola through three logarithms places its peak. */
static double refine_peak(const BfPoint *points, gsize n, gsize at)
{
    double before = at > 0 ? log(points[at - 1].y / points[at].y) : 0;
    double after = at + 1 < n ? log(points[at + 1].y / points[at].y) : 0;

    if (!(before < 0 && after < 0))
        return points[at].x;
    return points[at].x + points[1].x * (before - after) / (2 * (before + after));
}

static void build(BfRequest *request, BfFigure *figure)
{
    const BfSpectrum *spectrum =
        bf_request_ask(request, is_sampled(request->panel) ? &SAMPLED_SPECTRUM : &SPECTRUM);
    g_autofree char *name = bf_source_name(request->panel);
    g_autofree char *legend =
        bf_source_column(request->panel) < 0 ? NULL : g_markup_escape_text(name, -1);
    g_autofree BfPoint *points = spectrum ? g_new0(BfPoint, spectrum->n) : NULL;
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
        is_sampled(request->panel) && spectrum != NULL
            ? bf_axis_span(request->panel, BF_X, 0,
                           (double)(spectrum->n - 1) * spectrum->resolution)
        : bf_is_map(request->panel)
            ? bf_axis_span(request->panel, BF_X, 0, 0.5 / bf_setup_time_per_count(&request->setup))
            : bf_axis_fit(request, BF_X, spectrum ? frequencies : BF_NO_EXTENT);
    figure->y.scale = bf_axis_fit(request, BF_Y, powers);
    bf_request_name_axis(request, figure, BF_X, "frequency",
                         g_markup_escape_text(_("Frequency"), -1));
    bf_request_name_axis(request, figure, BF_Y, "power", g_markup_escape_text(_("Power"), -1));
    if (spectrum != NULL) {
        bf_figure_add_path(figure, (BfPen){.weight = 0.7, .legend = legend, .name = "power"},
                           points, spectrum->n);
        if (is_sampled(request->panel)) {
            peak.x = refine_peak(points, spectrum->n, (gsize)round(peak.x / spectrum->resolution));
            bf_request_add_number(request, "peak", peak.x, peak.y, NAN);
        }
        label_peak(figure, peak);
    }
}

static gboolean has_choice(BfPanel panel)
{
    return bf_has_several_variables(panel) && bf_source_column(panel) < 0;
}

static double guess_variable(BfPanel panel)
{
    return bf_model_find_variable(bf_scene_model(panel.scene), bf_panel_text(panel, "sampled"));
}

const BfView bf_spectrum_view = {
    "spectrum",
    N_("Power spectrum"),
    .options =
        (const BfOption[]){
            {"variable", BF_OPTION_CHOICE, N_("Variable"), .guess = guess_variable,
             .list = bf_list_variables, .applies = has_choice},
            {0},
        },
    .scene_options = (const char *const[]){"source", "settle", "logarithms", "noise", "seed", NULL},
    .prefers_log_y = bf_always,
    .build = build,
};
