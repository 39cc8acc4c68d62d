/* Many runs of one system from different starts. */
#pragma once

#include "base/parallel.h"
#include "engine/setup.h"

typedef struct {
    guint n_runs, n_samples;
    const double *starts; /* n_runs states */
    double skip;          /* before the first sample; steps of a map, else time */
    double spacing;       /* between samples; likewise */
    guint n_recorded;
    const guint *recorded; /* variables; from n_variables on, delays */
} BfEnsemble;

/* Values by run, then sample, then what is recorded. NaN from where a run fails. NULL if
 * cancelled. */
double *bf_ensemble_run(const BfSetup *setup, const BfEnsemble *ensemble, const BfMonitor *monitor);

/* The index-th of a sequence of starts that spreads evenly over the model's ranges. */
void bf_ensemble_spread_start(const BfSetup *setup, guint index, double *start);
