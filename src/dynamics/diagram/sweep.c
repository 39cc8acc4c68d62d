#include "dynamics/diagram/sweep.h"

#include <math.h>

/* Turns this many tolerances apart, or less, are the solver's noise at an equilibrium. */
#define NOISE 30
#define MAX_TURNS 100000
/* A map without tangents has few rows, so a larger block still fits the cache. */
#define MAP_LANES (2 * BF_MAP_LANES)

typedef struct {
    const BfSweep *sweep;
    const BfColumns *columns;
    guint n_lanes;
    GPtrArray *kept;
    GCancellable *cancellable;
} SweepJob;

typedef struct {
    GArray **kept;
    guint n_columns, n_variables;
    double most_states; /* of each column */
} SweepBlock;

gboolean bf_sweep_settle(const BfSweep *sweep, const BfColumns *columns, guint first,
                         BfLanes *lanes, guint n_lanes, GCancellable *cancellable)
{
    guint n = sweep->setup.system->n_variables;

    g_return_val_if_fail(
        sweep->parameter < sweep->setup.system->n_parameters && sweep->variable < n, FALSE);
    bf_lanes_fill(lanes, &sweep->setup);
    for (guint lane = 0; lane < n_lanes; lane++) {
        gsize column = MIN(first + lane, columns->n - 1);

        bf_lanes_parameter(lanes, sweep->parameter)[lane] = columns->values[column];
        for (guint i = 0; columns->starts != NULL && i < n; i++)
            bf_lanes_variable(lanes, i)[lane] = columns->starts[column * n + i];
    }
    bf_lanes_start(lanes);
    return bf_lanes_advance_to(lanes, sweep->transient, cancellable);
}

static void keep_state(const SweepBlock *block, BfLanes *lanes, guint lane)
{
    for (guint i = 0; i < block->n_variables; i++)
        g_array_append_vals(block->kept[lane], &bf_lanes_variable(lanes, i)[lane], 1);
}

static void keep_samples(const SweepJob *job, const SweepBlock *block, BfLanes *lanes)
{
    guint n = block->n_variables, n_samples = (guint)MIN(job->sweep->keep, block->most_states);

    for (guint lane = 0; lane < block->n_columns; lane++)
        g_array_set_size(block->kept[lane], n_samples * n);
    for (guint k = 0; k < n_samples; k++) {
        if (!bf_lanes_advance_to(lanes, job->sweep->transient + k + 1, job->cancellable))
            return;
        for (guint i = 0; i < n; i++) {
            const double *row = bf_lanes_variable(lanes, i);

            for (guint lane = 0; lane < block->n_columns; lane++)
                g_array_index(block->kept[lane], double, k *n + i) = row[lane];
        }
    }
}

static void keep_turn(const BfTurn *turn, gpointer data)
{
    const SweepBlock *block = data;

    if (turn->lane < block->n_columns &&
        block->kept[turn->lane]->len < MIN(MAX_TURNS, block->most_states) * block->n_variables)
        g_array_append_vals(block->kept[turn->lane], turn->state, block->n_variables);
}

static gboolean oscillates(const BfSweep *sweep, const GArray *turns, double last)
{
    const BfSystem *system = sweep->setup.system;
    double noise = NOISE * sweep->tolerance * MAX(fabs(last), system->rules[sweep->variable].floor);

    for (guint i = sweep->variable; i < turns->len; i += system->n_variables)
        if (fabs(g_array_index(turns, double, i) - last) > noise)
            return TRUE;
    return FALSE;
}

static void keep_turns(const SweepJob *job, const SweepBlock *block, BfLanes *lanes)
{
    const BfSweep *sweep = job->sweep;

    bf_lanes_watch_turns(lanes, sweep->variable, 1, keep_turn, (gpointer)block);
    bf_lanes_advance_to(lanes, sweep->transient + sweep->keep, job->cancellable);
    bf_lanes_watch_turns(lanes, 0, 0, NULL, NULL);
    for (guint lane = 0; lane < block->n_columns; lane++) {
        if (!oscillates(sweep, block->kept[lane],
                        bf_lanes_variable(lanes, sweep->variable)[lane])) {
            g_array_set_size(block->kept[lane], 0);
            keep_state(block, lanes, lane);
        }
    }
}

static void run_block(gsize first, guint n, gpointer *workspace, gpointer data)
{
    const SweepJob *job = data;
    const BfSweep *sweep = job->sweep;
    const BfSystem *system = sweep->setup.system;
    SweepBlock block = {(GArray **)job->kept->pdata + first, n, system->n_variables, INFINITY};
    BfLanes *lanes = *workspace;

    if (sweep->room > 0)
        block.most_states = ceil(sweep->room / job->columns->n / system->n_variables);
    if (lanes == NULL)
        lanes = *workspace = bf_lanes_new(system, job->n_lanes, sweep->tolerance);
    if (!bf_sweep_settle(sweep, job->columns, first, lanes, job->n_lanes, job->cancellable))
        return;
    if (system->kind != BF_KIND_MAP && (sweep->turns || system->period == NULL))
        keep_turns(job, &block, lanes);
    else
        keep_samples(job, &block, lanes);
    for (guint lane = 0; lane < block.n_columns; lane++)
        if (bf_lanes_status(lanes, lane) != BF_LANE_RUNNING)
            g_array_set_size(block.kept[lane], 0);
}

GPtrArray *bf_sweep_run(const BfSweep *sweep, const BfColumns *columns, const BfMonitor *monitor)
{
    g_autoptr(GPtrArray) kept = g_ptr_array_new_full(columns->n, (GDestroyNotify)g_array_unref);
    guint n_threads = bf_parallel_get_threads();
    /* A lane's result does not depend on its block, so a small sweep is cut to suit the threads. */
    guint share = (columns->n + n_threads - 1) / n_threads;
    guint most = sweep->setup.system->kind == BF_KIND_MAP ? MAP_LANES : BF_FLOW_LANES;
    SweepJob job = {sweep, columns, CLAMP(share, 1, most), kept, bf_monitor_cancellable(monitor)};

    for (guint i = 0; i < columns->n; i++)
        g_ptr_array_add(kept, g_array_new(FALSE, FALSE, sizeof(double)));
    if (!bf_parallel_blocks(columns->n, job.n_lanes, run_block, &job, (GDestroyNotify)bf_lanes_free,
                            monitor))
        return NULL;
    return g_steal_pointer(&kept);
}
