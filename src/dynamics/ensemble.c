#include "dynamics/ensemble.h"

#include "engine/lanes.h"

#include <gsl/gsl_qrng.h>
#include <math.h>

#define TOLERANCE 1e-8
#define LANES 32

typedef struct {
    const BfSetup *setup;
    const BfEnsemble *ensemble;
    double *values;
    GCancellable *cancellable;
} EnsembleJob;

static void run_block(gsize first, guint n_lanes, gpointer *unused, gpointer data)
{
    const EnsembleJob *job = data;
    const BfEnsemble *ensemble = job->ensemble;
    guint n = job->setup->system->n_variables, n_recorded = ensemble->n_recorded;
    g_autoptr(BfLanes) lanes = bf_lanes_new(job->setup->system, n_lanes, TOLERANCE);

    bf_lanes_fill(lanes, job->setup);
    for (guint i = 0; i < n * n_lanes; i++)
        bf_lanes_variable(lanes, i % n)[i / n] = ensemble->starts[first * n + i];
    bf_lanes_start(lanes);
    for (guint k = 0; k < ensemble->n_samples; k++) {
        if (!bf_lanes_advance_to_time(lanes, ensemble->skip + k * ensemble->spacing,
                                      job->cancellable))
            return;
        for (guint r = 0; r < n_recorded; r++) {
            guint which = ensemble->recorded[r];
            const double *row =
                which < n ? bf_lanes_variable(lanes, which) : bf_lanes_delayed(lanes, which - n);

            for (gsize run = first; run < first + n_lanes; run++)
                job->values[(run * ensemble->n_samples + k) * n_recorded + r] = row[run - first];
        }
    }
}

double *bf_ensemble_run(const BfSetup *setup, const BfEnsemble *ensemble, const BfMonitor *monitor)
{
    g_autofree double *values =
        g_new(double, (gsize)ensemble->n_runs * ensemble->n_samples * ensemble->n_recorded);
    EnsembleJob job = {setup, ensemble, values, bf_monitor_cancellable(monitor)};
    gboolean done = bf_parallel_blocks(ensemble->n_runs, LANES, run_block, &job, g_free, monitor);

    return done ? g_steal_pointer(&values) : NULL;
}

void bf_ensemble_spread_start(const BfSetup *setup, guint index, double *start)
{
    guint n = setup->system->n_variables;
    gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_halton, n);
    double fractions[BF_MAX_VARIABLES];

    for (guint i = 0; i <= index; i++)
        gsl_qrng_get(sequence, fractions);
    gsl_qrng_free(sequence);
    /* Round fractions are special too often: the logistic map from 0.5 at R = 4 lands on 0. */
    for (guint i = 0; i < n; i++)
        start[i] = setup->min[i] + (setup->max[i] - setup->min[i]) *
                                       fmod(fractions[setup->remembers[i]] + G_SQRT2 / 100, 1);
}
