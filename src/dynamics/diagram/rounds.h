/* Runs a sweep's columns again, with ever longer transients, until they have settled. */
#pragma once

#include "dynamics/diagram/drift.h"

typedef struct {
    const BfSweep *sweep;
    BfColumns columns;   /* those that are left */
    const guint *places; /* of each among all the columns */
    BfDrift *drifts;     /* of each; bf_round_settle sets them */
    guint8 *is_spent;    /* of each: it may not run again; likewise */
} BfRound;

/* Runs all the round's columns, each through bf_round_settle. FALSE if cancelled. */
typedef gboolean (*BfRoundFunc)(const BfRound *round, gpointer data);

/* Columns run again in whole groups of `group` neighbours. A column's last round is its result.
 * The entry of `is_unsettled` is set for each group that never settles. FALSE if cancelled. */
gboolean bf_sweep_in_rounds(const BfSweep *sweep, const BfColumns *columns, guint group,
                            BfRoundFunc func, gpointer data, guint8 *is_unsettled);

/* Gives the lanes the columns from `first` on, and runs them through the transient. */
gboolean bf_round_settle(const BfRound *round, guint first, BfLanes *lanes, guint n_lanes,
                         GCancellable *cancellable);

/* Whether these columns, which have been through bf_round_settle, will have another round. */
gboolean bf_round_repeats(const BfRound *round, guint first, guint n);
