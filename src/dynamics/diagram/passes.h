/* A map's diagram is drawn up to three times, each better than the last. This decides how long the
 * runs of each pass are, so that the first is quick and the whole takes a bounded time. */
#pragma once

#include "dynamics/diagram/sweep.h"

typedef struct {
    const BfSweep *sweep;
    guint n_columns, n_rows, n_layers;
    double x_zoom, y_zoom;
    double work_per_step; /* of one run in every column; set by bf_passes_begin */
} BfPassPlan;

/* The counts are for each run, as bf_histogram_sweep_map takes them. */
typedef struct {
    enum { BF_PASS_FIRST, BF_PASS_LONGER, BF_PASS_LAST } kind;
    double transient, keep, max_steps;  /* the last is the most steps after the transient */
    guint runs_per_column, per_landing; /* as in BfHistogram */
} BfPass;

typedef struct {
    gboolean is_starved, has_bands;
    double points_per_run; /* in view, in a typical column */
} BfPassResult;

/* The first pass, which does not need the plan's y_zoom. */
BfPass bf_passes_begin(BfPassPlan *plan);
/* Whether a sketch should come before it. */
gboolean bf_pass_is_slow(const BfPassPlan *plan, const BfPass *pass);
/* Replaces a pass by the next. FALSE if the picture is finished. */
gboolean bf_passes_advance(const BfPassPlan *plan, const BfPassResult *result, BfPass *pass);
