#include "analysis/diagram/diagram.h"

#include "analysis/cache.h"
#include "analysis/diagram/branch-joins.h"
#include "dynamics/diagram/hysteresis-sweep.h"
#include "dynamics/diagram/passes.h"
#include "dynamics/ensemble.h"
#include "scene/axes.h"
#include "scene/settings/choices.h"
#include "views/runs.h"

#define TOLERANCE 1e-6
#define FINEST_TOLERANCE 1e-11
#define N_STARTS 8
/* Where starts are compared, a flow's slow transient would pass for another attractor. */
#define COMPARING_PATIENCE 4
#define LINE_WIDTH 1.5

#define LISTED_COLUMNS 500
#define MOST_LISTED 100

#define SCOUT_COLUMNS 128
#define SCOUT_KEEP 100
/* A zoom may make a flow's runs this many times as long. */
#define MOST_FLOW_EFFORT 8
#define MOST_NUMBERS 2e7 /* of a layer, which bounds its memory */

typedef struct {
    BfRequest *request;
    BfSweep sweep;
    BfInterval x, y;
    double x_zoom, y_zoom;
    BfDiagram plan; /* without images */
    BfHysteresisSweep *hysteresis[2];
} Job;

/* The columns of one layer, with their memory. */
typedef struct {
    BfColumns columns;
    guint runs_per_column;
} Layout;

BfSweep bf_panel_sweep(BfPanel panel)
{
    const BfScene *scene = panel.scene;

    return (BfSweep){
        bf_scene_setup(scene),
        bf_scene_parameter_index(scene, bf_panel_text(panel, "vary")),
        bf_model_find_variable(bf_scene_model(scene), bf_panel_text(panel, "variable")),
        bf_panel_number(panel, "settle"),
        bf_panel_number(panel, "keep"),
        bf_panel_switch(panel, "turns"),
        TOLERANCE,
    };
}

static void free_diagram(gpointer data)
{
    BfDiagram *diagram = data;

    for (guint i = 0; i < diagram->n_layers; i++)
        bf_image_unref(diagram->images[i]);
    g_free(diagram);
}

static void clear_layout(Layout *layout)
{
    g_free((gpointer)layout->columns.values);
    g_free((gpointer)layout->columns.starts);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Layout, clear_layout)

/* Among several starts are the two carried ones, which keep to attractors with small basins. */
static void choose_start(const Job *job, BfOrigin origin, guint index, double value, double *start)
{
    const BfSetup *setup = &job->sweep.setup;
    guint way = origin == BF_FROM_SEVERAL ? index : origin == BF_FROM_ABOVE;

    if (way < 2)
        memcpy(start, bf_hysteresis_sweep_state(job->hysteresis[way], value),
               setup->system->n_variables * sizeof(double));
    else
        bf_ensemble_spread_start(setup, index, start);
}

/* Runs that share a column lie at different places within it, which joins up steep branches. */
static Layout lay_out(const Job *job, BfOrigin origin, guint n_columns, guint runs_per_column)
{
    const BfSetup *setup = &job->sweep.setup;
    guint share = origin == BF_FROM_SEVERAL ? N_STARTS : runs_per_column;
    guint n = setup->system->n_variables, n_runs = n_columns * share;
    double *values = g_new(double, n_runs);
    double *starts = origin == BF_FROM_START ? NULL : g_new(double, n_runs *n);

    for (guint run = 0; run < n_runs; run++) {
        values[run] = bf_interval_cell(job->x, run, n_runs);
        if (origin != BF_FROM_START)
            choose_start(job, origin, run % share, values[run], starts + run * n);
    }
    return (Layout){{n_runs, values, starts}, share};
}

static BfHistogram begin_layer(const Job *job, guint layer, const Layout *layout)
{
    const BfRequest *request = job->request;
    double pixel = request->page.scale * request->page.style.magnify;
    /* The way down is drawn over a wider way up, so that both show where they agree. */
    double width = LINE_WIDTH * pixel * (job->plan.origins[layer] == BF_FROM_BELOW ? 2.8 : 1);
    BfImage *image = bf_image_new(layout->columns.n / layout->runs_per_column,
                                  bf_request_rows(request), job->x, job->y);
    /* An attractor that only one of several starts finds must still show. */
    double boost = job->plan.origins[layer] == BF_FROM_SEVERAL ? 2 : 1;
    BfShadingStyle style = {boost * pixel, width,
                            bf_is_map(request->panel) ? MIN(job->sweep.keep, 24) : 1};

    return (BfHistogram){job->y, image->height, layout->runs_per_column, bf_shading_column,
                         bf_shading_new(image, style)};
}

/* Other starts are drawn only where they end up somewhere else. */
static BfDiagram *finish(BfDiagram *diagram)
{
    if (diagram->origins[0] == BF_FROM_SEVERAL && diagram->images[1] != NULL)
        bf_shading_subtract(diagram->images[0], diagram->images[1]);
    return diagram;
}

/* Columns that run away are left out, unless all do. */
static void measure(const BfSweep *sweep, const GPtrArray *kept, BfExtent *tame, BfExtent *all)
{
    for (guint column = 0; column < kept->len; column++) {
        const GArray *states = kept->pdata[column];

        for (guint i = sweep->variable; i < states->len; i += sweep->setup.system->n_variables) {
            double value = g_array_index(states, double, i);

            bf_extent_add(all, value);
            if (!bf_is_runaway(&sweep->setup, sweep->variable, 5 * value))
                bf_extent_add(tame, value);
        }
    }
}

static void choose_heights(Job *job, BfExtent tame, BfExtent all)
{
    BfPanel panel = job->request->panel;
    BfExtent extent = tame.low < tame.high ? tame : all;
    BfInterval home;

    job->plan.is_blank = !(all.low <= all.high);
    if (extent.low > 0 && extent.low < 0.6 * extent.high)
        bf_extent_add(&extent, 0);
    extent.least_positive = MAX(extent.least_positive, extent.high * 1e-12);
    if (!bf_axis_stated(panel, BF_Y, "zoom", &job->y))
        job->y = bf_axis_fit_variable(job->request, BF_Y, job->sweep.variable,
                                      bf_axis_stated(panel, BF_Y, "range", &home) ? BF_NO_EXTENT
                                                                                  : extent);
    home = bf_axis_home(panel, BF_Y, job->sweep.setup.min[job->sweep.variable],
                        job->sweep.setup.max[job->sweep.variable]);
    job->y_zoom = bf_panel_text(panel, "y-zoom") ? bf_interval_zoom(home, job->y) : 1;
}

/* Keeps the points, and so can fit the axis to them before it draws. NULL if cancelled. */
static BfDiagram *draw_from_points(Job *job, const BfSweep *sweep, guint n_columns,
                                   guint runs_per_column, gboolean wants_images)
{
    g_autoptr(GPtrArray) layers = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    BfExtent tame = BF_NO_EXTENT, all = BF_NO_EXTENT;
    BfDiagram *diagram;

    for (guint i = 0; i < job->plan.n_layers; i++) {
        g_auto(Layout) layout = lay_out(job, job->plan.origins[i], n_columns, runs_per_column);
        GPtrArray *kept = bf_sweep_run(sweep, &layout.columns, &job->request->monitor);

        if (kept == NULL)
            return NULL;
        measure(sweep, kept, &tame, &all);
        g_ptr_array_add(layers, kept);
    }
    choose_heights(job, tame, all);
    diagram = g_memdup2(&job->plan, sizeof job->plan);
    for (guint i = 0; wants_images && i < layers->len; i++) {
        const GPtrArray *kept = layers->pdata[i];
        BfHistogram histogram = begin_layer(job, i, &(Layout){{kept->len}, kept->len / n_columns});

        bf_histogram_count_kept(&histogram, sweep, kept);
        if (job->plan.origins[i] != BF_FROM_SEVERAL)
            bf_shading_join_runs(histogram.data, sweep, kept);
        diagram->images[i] = bf_shading_finish(histogram.data);
    }
    return finish(diagram);
}

static void offer(const Job *job, BfDiagram *sketch)
{
    if (bf_request_wants_sketches(job->request) && sketch->images[0] != NULL)
        bf_request_publish(job->request, sketch);
    else
        free_diagram(sketch);
}

static BfDiagram *draw_flow(Job *job)
{
    guint n_columns = bf_request_columns(job->request);
    BfSweep sweep = job->sweep;
    BfDiagram *sketch;

    if (bf_request_wants_sketches(job->request)) {
        sweep.transient = ceil(sweep.transient / 3);
        sweep.keep = ceil(sweep.keep / 3);
        sweep.tolerance *= 30;
        if (!(sketch = draw_from_points(job, &sweep, MIN(n_columns, SCOUT_COLUMNS), 1, TRUE)))
            return NULL;
        offer(job, sketch);
    }
    sweep = job->sweep;
    sweep.transient *= floor(CLAMP(sqrt(job->x_zoom), 1, MOST_FLOW_EFFORT));
    sweep.keep *= floor(CLAMP(job->y_zoom, 1, MOST_FLOW_EFFORT));
    sweep.tolerance =
        CLAMP(TOLERANCE * 100 / MAX(job->x_zoom, job->y_zoom), FINEST_TOLERANCE, TOLERANCE);
    return draw_from_points(job, &sweep, n_columns, n_columns < 800 ? 2 : 1, TRUE);
}

static BfDiagram *bin_map(const Job *job, const BfPass *pass, BfPassResult *result)
{
    BfDiagram *diagram = g_memdup2(&job->plan, sizeof job->plan);
    BfSweep sweep = job->sweep;
    gboolean done = TRUE;

    sweep.transient = pass->transient;
    sweep.keep = pass->keep;
    *result = (BfPassResult){0};
    for (guint i = 0; done && i < diagram->n_layers; i++) {
        g_auto(Layout) layout = lay_out(job, diagram->origins[i], bf_request_columns(job->request),
                                        pass->runs_per_column);
        BfHistogram histogram = begin_layer(job, i, &layout);
        gboolean is_starved;

        histogram.echoes = pass->echoes;
        done = bf_histogram_sweep_map(&histogram, &sweep, &layout.columns, pass->patience,
                                      &is_starved, &job->request->monitor);
        result->is_starved |= is_starved;
        result->has_bands |= bf_shading_has_bands(histogram.data);
        result->points_per_run = bf_shading_typical_points(histogram.data) / layout.runs_per_column;
        diagram->images[i] = bf_shading_finish(histogram.data);
    }
    if (done)
        return finish(diagram);
    free_diagram(diagram);
    return NULL;
}

static BfDiagram *draw_map(Job *job)
{
    BfPassPlan plan = {&job->sweep, bf_request_columns(job->request), bf_request_rows(job->request),
                       job->plan.n_layers, job->x_zoom};
    BfPass pass = bf_passes_begin(&plan);
    BfSweep scout = job->sweep;
    BfPassResult result;
    BfDiagram *diagram;

    /* During a drag the next frame matters more than smooth branches, which a later pass brings. */
    if (job->request->is_moving)
        pass.runs_per_column = 1;
    scout.keep = MIN(scout.keep, SCOUT_KEEP);
    if (!(diagram = draw_from_points(job, &scout, SCOUT_COLUMNS, 1, bf_pass_is_slow(&plan, &pass))))
        return NULL;
    plan.y_zoom = job->y_zoom;
    do {
        offer(job, diagram);
        diagram = bin_map(job, &pass, &result);
    } while (diagram != NULL && bf_passes_advance(&plan, &result, &pass));
    return diagram;
}

/* FALSE if cancelled. */
static gboolean begin_job(Job *job, BfRequest *request)
{
    BfPanel panel = request->panel;
    BfQuantity varied = bf_scene_quantity(panel.scene, bf_panel_text(panel, "vary"));
    BfInterval home = bf_axis_home(panel, BF_X, varied.min, varied.max);
    BfInterval x = bf_axis_over(panel, BF_X, varied.name);
    BfInterval up = x, down = {up.to, up.from, up.log};
    GCancellable *cancellable = request->monitor.cancellable;

    *job = (Job){request, bf_panel_sweep(panel), x, .x_zoom = bf_interval_zoom(home, x),
                 .plan = {1, {BF_FROM_START}}};
    job->sweep.room = MOST_NUMBERS;
    if (g_str_equal(bf_panel_text(panel, "from"), "start"))
        return TRUE;
    if (!bf_is_counted(panel))
        job->sweep.transient *= COMPARING_PATIENCE;
    job->plan = g_str_equal(bf_panel_text(panel, "from"), "several")
                    ? (BfDiagram){2, {BF_FROM_SEVERAL, BF_FROM_START}}
                    : (BfDiagram){2, {BF_FROM_BELOW, BF_FROM_ABOVE}};
    return (job->hysteresis[0] =
                bf_hysteresis_sweep_run(&job->sweep, home.from, up, cancellable)) &&
           (job->hysteresis[1] = bf_hysteresis_sweep_run(&job->sweep, home.to, down, cancellable));
}

static void clear_job(Job *job)
{
    g_clear_pointer(&job->hysteresis[0], bf_hysteresis_sweep_free);
    g_clear_pointer(&job->hysteresis[1], bf_hysteresis_sweep_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, clear_job)

static gpointer run_diagram(BfRequest *request, GError **error)
{
    g_auto(Job) job = {0};

    if (!begin_job(&job, request))
        return NULL;
    return bf_is_map(request->panel) ? draw_map(&job) : draw_flow(&job);
}

void bf_diagram_add_numbers(BfRequest *request, BfInterval heights)
{
    static const char *const names[] = {"diagram", "other starts", "swept up", "swept down"};
    guint n = request->setup.system->n_variables;
    g_auto(Job) job = {0};

    if (!begin_job(&job, request))
        return;
    if (bf_is_counted(request->panel))
        job.sweep.keep = MIN(job.sweep.keep, MOST_LISTED);
    for (guint layer = 0; layer < job.plan.n_layers; layer++) {
        g_auto(Layout) layout = lay_out(&job, job.plan.origins[layer], LISTED_COLUMNS, 1);
        g_autoptr(GPtrArray) kept = bf_sweep_run(&job.sweep, &layout.columns, &request->monitor);

        for (guint run = 0; kept != NULL && run < kept->len; run++) {
            const GArray *states = kept->pdata[run];

            for (guint i = job.sweep.variable; i < states->len; i += n) {
                double y = g_array_index(states, double, i);

                if (y >= heights.from && y <= heights.to)
                    bf_request_add_number(request, names[job.plan.origins[layer]],
                                          layout.columns.values[run], y, NAN);
            }
        }
    }
}

static const BfStudy DIAGRAM = {
    BF_STUDY_START | BF_STUDY_SIZE | BF_STUDY_PANEL,
    "variable x-log y-log",
    "from turns settle keep x-range y-range x-zoom y-zoom",
    "vary",
    run_diagram,
    free_diagram,
};

const BfDiagram *bf_ask_diagram(BfRequest *request)
{
    return bf_request_ask(request, &DIAGRAM);
}
