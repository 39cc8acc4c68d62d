/* A coarse look along one parameter, to judge what its bifurcation diagram would show. */
#pragma once

#include "base/interval.h"
#include "engine/setup.h"

#include <gio/gio.h>

typedef struct {
    double interest;           /* 0 if nothing changes; from 1 if the behaviour changes in kind */
    BfInterval span;           /* that shows those changes */
    guint variable;            /* that shows them best */
    gboolean has_alternatives; /* somewhere, an unstable equilibrium parts two fates */
    gboolean loses_stability;  /* and only the branches show it */
} BfParameterScan;

/* Unless the span `is_stated`, its upper end may move out to a change, or in from runs that fail.
 */
BfParameterScan bf_scan_parameter(const BfSetup *setup, guint parameter, BfInterval span,
                                  gboolean is_stated, GCancellable *cancellable);
