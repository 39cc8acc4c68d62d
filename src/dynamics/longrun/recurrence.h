/* Whether and how the samples of one run come back to where they were. */
#pragma once

#include "dynamics/longrun/staged-run.h"

/* One lane's latest stage, with a measure of distance: the largest weighted difference. */
typedef struct {
    const BfStagedRun *staged;
    guint lane;
    double weights[BF_MAX_VARIABLES + 1]; /* per column; 0 for a variable that vanishes */
    double amplitude;                     /* the widest weighted range */
} BfRecurrence;

/* The least number of samples after which the run repeats, or 0. Going on at the present pace for
 * as long again must move it by less than the criteria's closure times the gap that tells this
 * period from a shorter one. A transient on its way to a shorter period never passes, however small
 * it is. */
guint bf_recurrence_period(const BfRecurrence *record);

/* Whether the run stays near a cycle no longer than this, of which it may be a transient. */
gboolean bf_recurrence_lingers(const BfRecurrence *record, guint longest_period);

/* Whether the samples still lie all round an old one, as on a torus but not in a transient. */
gboolean bf_recurrence_revisits(const BfRecurrence *record);

/* In counts: the time of the last `n` maxima, or the mean spacing of the samples' oscillations. */
double bf_recurrence_duration(const BfRecurrence *record, guint n);
double bf_recurrence_mean_period(const BfRecurrence *record);
