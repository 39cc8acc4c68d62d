#include "analysis/diagram/sweep.h"

#include "dynamics/ensemble.h"

#define TOLERANCE 1e-6
#define MOST_NUMBERS 2e7 /* of a layer, which bounds its memory */
#define N_STARTS 8
/* Where starts are compared, a flow's slow transient would pass for another attractor. */
#define COMPARING_TRANSIENTS 4

BfSweepPlan bf_sweep_plan(BfPanel panel, BfVaried varied)
{
    return (BfSweepPlan){
        varied.parameter,
        bf_panel_choice(panel, BF_SETTING_BIFURCATION_VARIABLE).index,
        bf_setup_for_sweep(panel.scene, varied),
        varied.values,
        varied.home,
        bf_panel_number(panel, BF_SETTING_SETTLE),
        bf_panel_number(panel, BF_SETTING_KEEP),
        TOLERANCE,
        MOST_NUMBERS,
        bf_panel_switch(panel, BF_SETTING_BIFURCATION_TURNS),
        bf_panel_choice(panel, BF_SETTING_BIFURCATION_FROM).index,
    };
}

gboolean bf_sweep_layers_init(BfSweepLayers *layers, const BfSweepPlan *plan,
                              GCancellable *cancellable)
{
    const BfSystem *system = plan->setup.system;
    BfInterval up = plan->values, down = {up.to, up.from, up.log};
    gboolean is_several = plan->starts == BF_STARTS_SEVERAL;
    BfSweep *sweep = &layers->sweep;

    *layers = (BfSweepLayers){.values = up, 1, {BF_FROM_START}};
    *sweep = (BfSweep){plan->setup, plan->parameter, plan->variable,  plan->transient,
                       plan->keep,  plan->turns,     plan->tolerance, plan->room};
    if (plan->starts == BF_STARTS_OWN)
        return TRUE;
    if (system->kind != BF_KIND_MAP && system->period == NULL)
        sweep->transient *= COMPARING_TRANSIENTS;
    layers->n = 2;
    layers->origins[0] = is_several ? BF_FROM_SEVERAL : BF_FROM_BELOW;
    layers->origins[1] = is_several ? BF_FROM_START : BF_FROM_ABOVE;
    return (layers->hysteresis[0] =
                bf_hysteresis_sweep_run(sweep, plan->home.from, up, cancellable)) &&
           (layers->hysteresis[1] =
                bf_hysteresis_sweep_run(sweep, plan->home.to, down, cancellable));
}

void bf_sweep_layers_clear(BfSweepLayers *layers)
{
    g_clear_pointer(&layers->hysteresis[0], bf_hysteresis_sweep_free);
    g_clear_pointer(&layers->hysteresis[1], bf_hysteresis_sweep_free);
}

/* Runs that share a column lie at different places within it, which joins up steep branches. Among
 * several starts are the two carried ones, which keep to attractors with small basins. */
BfColumns bf_sweep_layers_lay_out(const BfSweepLayers *layers, guint layer, guint n_columns,
                                  guint runs_per_column)
{
    BfOrigin origin = layers->origins[layer];
    guint n = layers->sweep.setup.system->n_variables;
    guint n_runs = n_columns * (origin == BF_FROM_SEVERAL ? N_STARTS : runs_per_column);
    double *values = g_new(double, n_runs);
    double *starts = origin == BF_FROM_START ? NULL : g_new(double, n_runs *n);

    for (guint run = 0; run < n_runs; run++) {
        guint way = origin == BF_FROM_SEVERAL ? run % N_STARTS : origin == BF_FROM_ABOVE;

        values[run] = bf_interval_cell(layers->values, run, n_runs);
        if (starts != NULL && way < 2)
            memcpy(starts + run * n,
                   bf_hysteresis_sweep_state(layers->hysteresis[way], values[run]),
                   n * sizeof(double));
        else if (starts != NULL)
            bf_ensemble_spread_start(&layers->sweep.setup, way, starts + run * n);
    }
    return (BfColumns){n_runs, values, starts};
}

void bf_columns_clear(BfColumns *columns)
{
    g_free((gpointer)columns->values);
    g_free((gpointer)columns->starts);
}

static BfColumns lay_out_table(const BfSweepInput *input)
{
    double *values = g_new(double, input->count);

    for (guint i = 0; i < input->count; i++)
        values[i] = bf_interval_node(input->plan.values, input->first + i, input->n_columns);
    return (BfColumns){input->count, values};
}

void bf_sweep_points_free(BfSweepPoints *points)
{
    for (guint i = 0; i < points->n_layers; i++) {
        bf_columns_clear(&points->columns[i]);
        g_clear_pointer(&points->kept[i], g_ptr_array_unref);
    }
    g_free(points);
}

static gpointer keep_points(gconstpointer data, const BfProgress *progress, GError **error)
{
    const BfSweepInput *input = data;
    g_auto(BfSweepLayers) layers = {0};
    g_autoptr(BfSweepPoints) points = g_new0(BfSweepPoints, 1);

    if (!bf_sweep_layers_init(&layers, &input->plan, progress->monitor.cancellable))
        return NULL;
    points->n_layers = layers.n;
    for (guint i = 0; i < layers.n; i++) {
        points->origins[i] = layers.origins[i];
        points->columns[i] = input->is_table
                                 ? lay_out_table(input)
                                 : bf_sweep_layers_lay_out(&layers, i, input->n_columns, 1);
        if (!(points->kept[i] =
                  bf_sweep_run(&layers.sweep, &points->columns[i], &progress->monitor)))
            return NULL;
    }
    return g_steal_pointer(&points);
}

const BfAnalysis bf_sweep_analysis = {keep_points, (GDestroyNotify)bf_sweep_points_free,
                                      BF_INPUT_WITH_SUBJECT(BfSweepInput, plan.setup)};
