/* How far one run is from the observations. Immutable, so threads share it freely. */
#pragma once

#include "observations/fit/observations.h"

typedef struct {
    guint n_values;   /* that have a residual */
    double rss, rms;  /* the sum of their squares, and the root of its mean */
    double explained; /* R²: 1 less rss over that of each column's mean; NaN if they are constant */
    guint n_rows;
    /* At [match × n_rows + row]; NaN where there is none. A residual is observed less predicted. */
    double *predicted, *residuals;
} BfMisfit;

/* One run through the observations: quick enough to follow a slider. It is an error if the run
 * cannot reach them all. */
BfMisfit *bf_misfit_new(const BfObservations *observations, const BfSetup *setup,
                        BfResidualRule rule, GCancellable *cancellable, GError **error);
BfMisfit *bf_misfit_ref(const BfMisfit *misfit);
void bf_misfit_unref(BfMisfit *misfit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfMisfit, bf_misfit_unref)
