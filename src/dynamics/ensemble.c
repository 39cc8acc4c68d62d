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
} Job;

static void record(const Job *job, BfLanes *lanes, gsize first, guint n_lanes, guint sample)
{
    const BfEnsemble *ensemble = job->ensemble;
    guint n = job->setup->system->n_variables;

    for (guint r = 0; r < ensemble->n_recorded; r++) {
        guint which = ensemble->recorded[r];
        const double *row =
            which < n ? bf_lanes_variable(lanes, which) : bf_lanes_delayed(lanes, which - n);

        for (guint lane = 0; lane < n_lanes; lane++)
            job->values[((first + lane) * ensemble->n_samples + sample) * ensemble->n_recorded +
                        r] = row[lane];
    }
}

static void run_block(gsize piece, guint worker, gpointer data)
{
    const Job *job = data;
    const BfEnsemble *ensemble = job->ensemble;
    const BfSystem *system = job->setup->system;
    gsize first = piece * LANES;
    guint n = system->n_variables, n_lanes = MIN(LANES, ensemble->n_runs - first);
    g_autoptr(BfLanes) lanes = bf_lanes_new(system, n_lanes, TOLERANCE);

    bf_lanes_fill(lanes, job->setup);
    for (guint i = 0; i < n * n_lanes; i++)
        bf_lanes_variable(lanes, i % n)[i / n] = ensemble->starts[first * n + i];
    bf_lanes_start(lanes);
    for (guint sample = 0; sample < ensemble->n_samples; sample++) {
        double when = ensemble->skip + sample * ensemble->spacing;

        if (system->kind == BF_KIND_MAP ? !bf_lanes_advance_to(lanes, when, job->cancellable)
                                        : !bf_lanes_advance_to_time(lanes, when, job->cancellable))
            return;
        record(job, lanes, first, n_lanes, sample);
    }
}

double *bf_ensemble_run(const BfSetup *setup, const BfEnsemble *ensemble, const BfMonitor *monitor)
{
    g_autofree double *values =
        g_new(double, (gsize)ensemble->n_runs * ensemble->n_samples * ensemble->n_recorded);
    Job job = {setup, ensemble, values, bf_monitor_cancellable(monitor)};

    return bf_parallel_for((ensemble->n_runs + LANES - 1) / LANES, run_block, &job, monitor)
               ? g_steal_pointer(&values)
               : NULL;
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
