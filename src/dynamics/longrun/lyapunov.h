/* The largest Lyapunov exponent of many runs: per step of a map, or else per unit of time. It can
 * be −∞, and is NaN where a run fails. These return FALSE if cancelled. */
#pragma once

#include "base/interval.h"
#include "base/parallel.h"
#include "dynamics/longrun/points.h"

/* In counts: steps of a map, periods of a forced flow, or else time. */
typedef struct {
    double transient, length;
} BfExponentLengths;

/* Enough for a smooth curve. A tenth of it gives a first sketch. */
BfExponentLengths bf_exponent_lengths(const BfSetup *setup);

gboolean bf_lyapunov_at_points(const BfSetup *setup, const BfPoints *points,
                               BfExponentLengths lengths, double *exponents,
                               const BfMonitor *monitor);

/* Column i has the parameter at bf_interval_node(span, i, n_columns). */
gboolean bf_lyapunov_sweep(const BfSetup *setup, guint parameter, BfInterval span, guint n_columns,
                           BfExponentLengths lengths, double *exponents, const BfMonitor *monitor);
