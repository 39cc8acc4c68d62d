/* Which attractor each start in a plane reaches. */
#pragma once

#include "base/interval.h"
#include "base/parallel.h"
#include "dynamics/longrun/fate.h"
#include "engine/setup.h"

#define BF_MAX_BASINS 24

/* Labels other than the index of an attractor. */
enum {
    BF_BASIN_UNDECIDED = -1,
    BF_BASIN_DIVERGES = -2,
    /* It stays on an orbit or at a point that does not attract its neighbours. */
    BF_BASIN_NEUTRAL = -3,
    BF_BASIN_OTHER = -4, /* an attractor beyond the first BF_MAX_BASINS */
};

typedef struct {
    guint variable;
    BfInterval span;
    guint n_cells; /* cell i starts at bf_interval_cell(span, i, n_cells) */
} BfBasinAxis;

typedef struct {
    BfOutcome outcome;
    gsize n_cells;
    /* Points to mark, each of the system's n_variables values: the equilibrium, a cycle's steps or
     * seasons, or else points along the orbit. */
    guint n_points;
    double *points;
} BfBasin;

typedef struct {
    guint width, height;
    int *labels; /* labels[row * width + column]; row 0 is at the `from` end of y */
    /* Ordered by the attractors themselves (kind, period, place), whatever the grid. */
    guint n_basins;
    BfBasin basins[BF_MAX_BASINS];
    /* Most bounded runs are neutral, as in a conservative system or on a line of equilibria: there
     * are no basins to speak of. */
    gboolean is_neutral;
} BfBasins;

/* Other variables keep the setup's start. `effort` is that of bf_period_map. NULL if cancelled. */
BfBasins *bf_basins_find(const BfSetup *setup, BfBasinAxis x, BfBasinAxis y, double effort,
                         const BfMonitor *monitor);
void bf_basins_free(BfBasins *basins);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfBasins, bf_basins_free)
