/* The verdict on one run: what it settles on. */
#pragma once

#include "dynamics/longrun/fate.h"
#include "engine/setup.h"

typedef struct {
    BfFate fate;
    gboolean dies_out;                          /* every variable tends to 0 */
    gboolean vanishes[BF_MAX_VARIABLES];        /* this one does */
    gboolean rotates[BF_MAX_VARIABLES];         /* this angle of a flow goes all the way round */
    gboolean can_be_negative[BF_MAX_VARIABLES]; /* and so is no population */
    /* The run sits exactly on an equilibrium or cycle that the least push would make it leave. */
    gboolean is_unstable;
    gboolean is_provisional; /* by looser tests, while the run is followed on */

    /* In counts: steps of a map, periods of a forced flow, or else time. The mean period if
     * quasi-periodic; NaN where there is none. */
    double period;
    /* The largest exponent, per step of a map or else per unit of time. It can be −∞, and is NaN
     * for a run that ends, unless it was chaotic until it diverged. */
    double lyapunov;

    /* Over the attractor; over the last stretch if undecided; NaN for a run that diverges. */
    double min[BF_MAX_VARIABLES], max[BF_MAX_VARIABLES];
    /* A point of the attractor; that of a forced flow is at a whole number of periods. */
    double state[BF_MAX_VARIABLES];

    double time_unit; /* of the learned setup */
    double count;     /* how far the run was followed */
    char *message;    /* translated: why it ends, or what rounding does to it; else NULL */
} BfAttractor;

/* Receives the undecided verdict so far, on the computing thread, after each stage that took long
 * enough to notice. Plain cases end before the first call. */
typedef void (*BfAttractorFunc)(const BfAttractor *so_far, gpointer data);

/* Runs in ever longer stages until the verdict is safe or a few seconds of work are spent.
 * `on_stage` may be NULL. Returns NULL only if cancelled. */
BfAttractor *bf_attractor_find(const BfSetup *setup, BfAttractorFunc on_stage, gpointer data,
                               GCancellable *cancellable);

BfAttractor *bf_attractor_copy(const BfAttractor *attractor);
void bf_attractor_free(BfAttractor *attractor);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfAttractor, bf_attractor_free)
