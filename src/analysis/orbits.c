#include "analysis/orbits.h"

#include "base/point.h"
#include "dynamics/ensemble.h"
#include "scene/data.h"
#include "scene/settings/conditions.h"
#include "scene/settings/settings.h"

#define MAP_POINTS 120000
#define FEWEST_SHARES 20 /* into which those are divided */
#define FLOW_SAMPLES 500
/* A zoom shows less of each orbit, so they are followed for longer, up to this many times. */
#define MOST_EXTRA 24
#define SKETCHED_EXTRA 3
#define GOLDEN_ANGLE 2.399963229728653

BfOrbitsInput bf_orbits_input(BfPanel panel, BfResolution resolution)
{
    BfSampling times = bf_scene_sampling(panel.scene);
    BfOrbitsInput input = {.origin = bf_scene_clock(panel.scene).origin,
                           bf_scene_setup(panel.scene),
                           .from = times.from,
                           times.until,
                           (gsize)bf_panel_number(panel, BF_SETTING_PHASE_ORBITS)};
    double zoom = 1, pixels = (double)resolution.columns * resolution.rows;

    for (BfAxisName axis = BF_X; axis <= BF_Y; axis++) {
        BfInterval whole = bf_phase_whole_range(panel, axis);

        input.axes[axis] = bf_phase_axis(panel, axis);
        input.shown[axis] = bf_axis_span(panel, axis, whole);
        if (input.axes[axis].name != NULL)
            input.turns[axis] = bf_setup_shown_turn(&input.setup, input.axes[axis].variable);
        zoom *= bf_interval_zoom(bf_axis_home(panel, axis, whole), input.shown[axis]);
        /* Each orbit has its own. */
        if (input.axes[axis].is_plain)
            bf_setup_set_start(&input.setup, input.axes[axis].variable, 0);
    }
    if (bf_is_map(panel))
        input.extra = MIN(sqrt(zoom) * MAX(1, sqrt(pixels / MAP_POINTS)), MOST_EXTRA);
    return input;
}

/* On a spiral out from the middle, so that closed curves come evenly spaced. Where only one axis
 * sets a start, evenly along it. */
static double *lay_out_starts(const BfOrbitsInput *input)
{
    gboolean in_plane = input->axes[BF_X].is_plain && input->axes[BF_Y].is_plain;
    guint n = input->setup.system->n_variables;
    double *starts = g_new(double, input->n_orbits *n);

    for (guint i = 0; i < input->n_orbits; i++) {
        double along = (i + 0.5) / input->n_orbits;
        double direction[] = {cos(i * GOLDEN_ANGLE), sin(i * GOLDEN_ANGLE)};
        double radius = input->setup.system->kind == BF_KIND_MAP ? along : sqrt(along);
        BfSetup setup = input->setup;

        radius /= 2 * MAX(fabs(direction[0]), fabs(direction[1]));
        for (BfAxisName axis = BF_X; axis <= BF_Y; axis++) {
            /* Rounded, so that every machine's cosine gives the same start. */
            double fraction =
                round(1e6 * (in_plane ? 0.5 + radius * direction[axis] : along)) / 1e6;

            if (input->axes[axis].is_plain)
                bf_setup_set_start(&setup, input->axes[axis].variable,
                                   bf_interval_at(input->shown[axis], fraction + 1e-7));
        }
        memcpy(starts + i * n, setup.start, n * sizeof(double));
    }
    return starts;
}

static double wrap(const BfOrbitsInput *input, BfAxisName axis, double value)
{
    guint variable = input->axes[axis].variable;

    return input->turns[axis] > 0 ? bf_rule_wrap(&input->setup.system->rules[variable], value)
                                  : value;
}

static gboolean crosses_seam(const BfOrbitsInput *input, const GArray *points, BfPoint point)
{
    BfPoint last = points->len > 0 ? g_array_index(points, BfPoint, points->len - 1) : point;

    return (input->turns[BF_X] > 0 && fabs(point.x - last.x) > input->turns[BF_X] / 2) ||
           (input->turns[BF_Y] > 0 && fabs(point.y - last.y) > input->turns[BF_Y] / 2);
}

static BfOrbits *project(const BfOrbitsInput *input, const BfEnsemble *ensemble,
                         const double *values)
{
    BfInterval x = input->shown[BF_X], y = input->shown[BF_Y];
    gboolean is_map = input->setup.system->kind == BF_KIND_MAP;
    guint lead = input->axes[BF_Y].lead;
    BfOrbits *orbits = g_new(BfOrbits, 1);

    for (guint i = 0; i < BF_SERIES_INKS; i++)
        orbits->points[i] = bf_points_new();
    for (gsize run = 0; run < ensemble->n_runs; run++) {
        GArray *points = orbits->points[is_map ? run % BF_SERIES_INKS : 0];
        const double *samples = values + 2 * run * ensemble->n_samples;

        for (guint k = 0; k + lead < ensemble->n_samples; k++) {
            double time = input->origin + ensemble->skip + k * ensemble->spacing;
            BfPoint point = {input->axes[BF_X].name ? wrap(input, BF_X, samples[2 * k]) : time,
                             wrap(input, BF_Y, samples[2 * (k + lead) + 1])};

            if (!is_map && crosses_seam(input, points, point))
                bf_points_add(points, NAN, NAN);

            if (!is_map ||
                (point.x >= x.from && point.x <= x.to && point.y >= y.from && point.y <= y.to))
                g_array_append_val(points, point);
        }
        if (!is_map)
            bf_points_add(points, NAN, NAN);
    }
    return orbits;
}

static BfOrbits *follow(const BfOrbitsInput *input, double extra, const BfMonitor *monitor)
{
    g_autofree double *starts = lay_out_starts(input);
    g_autofree double *values = NULL;
    guint recorded[] = {input->axes[BF_X].value, input->axes[BF_Y].value};
    BfEnsemble ensemble = {input->n_orbits,
                           FLOW_SAMPLES + 1,
                           starts,
                           .skip = input->from,
                           (input->until - input->from) / FLOW_SAMPLES,
                           2,
                           recorded};

    if (input->setup.system->kind == BF_KIND_MAP) {
        ensemble.n_samples = (guint)(extra * MAP_POINTS / MAX(input->n_orbits, FEWEST_SHARES));
        ensemble.skip = CLAMP(ceil(input->from / bf_setup_time_per_count(&input->setup)), 0, 1e8);
        ensemble.spacing = 1;
    }
    values = bf_ensemble_run(&input->setup, &ensemble, monitor);
    return values ? project(input, &ensemble, values) : NULL;
}

static gpointer follow_orbits(gconstpointer data, const BfProgress *progress, GError **error)
{
    const BfOrbitsInput *input = data;

    if (progress->on_sketch != NULL && input->extra > SKETCHED_EXTRA)
        bf_progress_sketch(progress, follow(input, 1, &progress->monitor));
    return follow(input, input->extra, &progress->monitor);
}

static void free_orbits(gpointer data)
{
    BfOrbits *orbits = data;

    for (guint i = 0; i < BF_SERIES_INKS; i++)
        g_array_unref(orbits->points[i]);
    g_free(orbits);
}

const BfAnalysis bf_orbits_analysis = {follow_orbits, free_orbits,
                                       BF_INPUT_WITH_SUBJECT(BfOrbitsInput, setup)};
