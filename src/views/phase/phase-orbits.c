/* Many orbits at once in the phase portrait. */
#include "analysis/cache.h"
#include "dynamics/ensemble.h"
#include "scene/data.h"
#include "scene/settings/choices.h"
#include "views/phase/phase.h"
#include "views/runs.h"

#define MAP_POINTS 120000
#define FLOW_SAMPLES 500
/* A zoom shows less of each orbit, so they are followed for longer, up to this many times. */
#define MOST_EXTRA 24
#define GOLDEN_ANGLE 2.399963229728653

/* One array of BfPoint for each colour. */
typedef struct {
    GArray *points[BF_SERIES_INKS];
} Orbits;

static void free_orbits(gpointer data)
{
    Orbits *orbits = data;

    for (guint i = 0; i < BF_SERIES_INKS; i++)
        g_array_unref(orbits->points[i]);
    g_free(orbits);
}

static BfQuantity extent_of(BfPanel panel, BfAxisName which)
{
    const char *name = bf_phase_axis(panel, which).name;
    BfSampling times = bf_scene_sampling(panel.scene);
    double origin = bf_scene_clock(panel.scene).origin;

    return name ? bf_scene_quantity(panel.scene, name)
                : (BfQuantity){.min = origin + times.from, .max = origin + times.until};
}

BfInterval bf_phase_orbits_scale(BfPanel panel, BfAxisName axis)
{
    BfQuantity extent = extent_of(panel, axis);
    return bf_axis_span(panel, axis, extent.min, extent.max);
}

static double zoom_factor(BfPanel panel, BfAxisName axis)
{
    BfQuantity extent = extent_of(panel, axis);

    return bf_interval_zoom(bf_axis_home(panel, axis, extent.min, extent.max),
                            bf_phase_orbits_scale(panel, axis));
}

/* On a spiral out from the middle, so that closed curves come evenly spaced. Where only one axis
 * sets a start, evenly along it. */
static double *lay_out_starts(const BfRequest *request, const BfPhaseAxis *axes, guint n_orbits)
{
    gboolean in_plane = axes[BF_X].is_plain && axes[BF_Y].is_plain;
    guint n = request->setup.system->n_variables;
    double *starts = g_new(double, n_orbits *n);

    for (guint i = 0; i < n_orbits; i++) {
        double along = (i + 0.5) / n_orbits;
        double direction[] = {cos(i * GOLDEN_ANGLE), sin(i * GOLDEN_ANGLE)};
        double radius = bf_is_map(request->panel) ? along : sqrt(along);
        BfSetup setup = request->setup;

        radius /= 2 * MAX(fabs(direction[0]), fabs(direction[1]));
        for (BfAxisName axis = BF_X; axis <= BF_Y; axis++) {
            /* Rounded, so that every machine's cosine gives the same start. */
            double fraction =
                round(1e6 * (in_plane ? 0.5 + radius * direction[axis] : along)) / 1e6;

            if (axes[axis].is_plain)
                bf_setup_set_start(
                    &setup, axes[axis].variable,
                    bf_interval_at(bf_phase_orbits_scale(request->panel, axis), fraction + 1e-7));
        }
        memcpy(starts + i * n, setup.start, n * sizeof(double));
    }
    return starts;
}

static Orbits *project(const BfRequest *request, const BfPhaseAxis *axes,
                       const BfEnsemble *ensemble, const double *values)
{
    BfInterval x = bf_phase_orbits_scale(request->panel, BF_X),
               y = bf_phase_orbits_scale(request->panel, BF_Y);
    gboolean is_map = bf_is_map(request->panel);
    double origin = bf_scene_clock(request->panel.scene).origin;
    Orbits *orbits = g_new(Orbits, 1);

    for (guint i = 0; i < BF_SERIES_INKS; i++)
        orbits->points[i] = g_array_new(FALSE, FALSE, sizeof(BfPoint));
    for (gsize run = 0; run < ensemble->n_runs; run++) {
        GArray *points = orbits->points[is_map ? run % BF_SERIES_INKS : 0];
        const double *samples = values + 2 * run * ensemble->n_samples;

        for (guint k = 0; k + axes[BF_Y].lead < ensemble->n_samples; k++) {
            BfPoint point = {axes[BF_X].name ? samples[2 * k]
                                             : origin + ensemble->skip + k * ensemble->spacing,
                             samples[2 * (k + axes[BF_Y].lead) + 1]};

            if (!is_map ||
                (point.x >= x.from && point.x <= x.to && point.y >= y.from && point.y <= y.to))
                g_array_append_val(points, point);
        }
        if (!is_map)
            g_array_append_vals(points, &(BfPoint){NAN, NAN}, 1);
    }
    return orbits;
}

static Orbits *follow(BfRequest *request, double extra)
{
    BfPhaseAxis axes[] = {bf_phase_axis(request->panel, BF_X), bf_phase_axis(request->panel, BF_Y)};
    guint n_orbits = bf_panel_number(request->panel, "orbits");
    BfSampling times = bf_scene_sampling(request->panel.scene);
    g_autofree double *starts = lay_out_starts(request, axes, n_orbits);
    g_autofree double *values = NULL;
    BfEnsemble ensemble = {n_orbits,
                           FLOW_SAMPLES + 1,
                           starts,
                           times.from,
                           (times.until - times.from) / FLOW_SAMPLES,
                           2,
                           (guint[]){axes[BF_X].value, axes[BF_Y].value}};

    if (bf_is_map(request->panel)) {
        ensemble.n_samples = (guint)(extra * MAP_POINTS / MAX(n_orbits, 20));
        ensemble.skip = CLAMP(ceil(times.from / bf_setup_time_per_count(&request->setup)), 0, 1e8);
        ensemble.spacing = 1;
    }
    values = bf_ensemble_run(&request->setup, &ensemble, &request->monitor);
    return values ? project(request, axes, &ensemble, values) : NULL;
}

static gpointer run_orbits(BfRequest *request, GError **error)
{
    double pixels = (double)bf_request_columns(request) * bf_request_rows(request);
    double extra = sqrt(zoom_factor(request->panel, BF_X) * zoom_factor(request->panel, BF_Y)) *
                   MAX(1, sqrt(pixels / MAP_POINTS));
    Orbits *sketch;

    extra = MIN(extra, MOST_EXTRA);
    if (bf_is_map(request->panel) && extra > 3 && bf_request_wants_sketches(request) &&
        (sketch = follow(request, 1)))
        bf_request_publish(request, sketch);
    return follow(request, extra);
}

static const BfStudy ORBITS = {
    BF_STUDY_START | BF_STUDY_SIZE | BF_STUDY_PANEL,
    BF_DATA_KEY " x y",
    "orbits length transient x-log y-log x-range y-range x-zoom y-zoom",
    "x y",
    run_orbits,
    free_orbits,
};

void bf_phase_add_orbits(BfRequest *request, BfFigure *figure)
{
    const Orbits *orbits = bf_request_ask(request, &ORBITS);

    if (orbits != NULL && !bf_is_map(request->panel))
        bf_figure_add_points(figure, (BfPen){.weight = 0.5, .fade = 0.55, .name = "orbits"},
                             orbits->points[0]);
    for (guint i = 0; orbits != NULL && bf_is_map(request->panel) && i < BF_SERIES_INKS; i++)
        bf_figure_add_cloud(figure, (BfPen){bf_ink_series(i), .name = "orbits"},
                            (const BfPoint *)orbits->points[i]->data, orbits->points[i]->len);
}
