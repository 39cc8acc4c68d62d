/* Equilibria and cycles followed as one parameter changes, and the points where they bifurcate. */
#pragma once

#include "base/interval.h"
#include "dynamics/equilibria/equilibria.h"

/* A stretch of a family along which its stability does not change: draw it in one style. Stretches
 * that meet share their end point. */
typedef struct {
    guint period; /* 1 for an equilibrium */
    BfStability stability;
    GArray *values; /* double: the parameter at each node; it may turn back */
    GArray *states; /* double: for each node, `period` states of n_variables */
} BfBranch;

typedef enum {
    BF_BIFURCATION_FOLD,
    BF_BIFURCATION_TRANSCRITICAL,
    BF_BIFURCATION_PITCHFORK,
    BF_BIFURCATION_FLIP,
    BF_BIFURCATION_HOPF,
    BF_BIFURCATION_NEIMARK_SACKER,
} BfBifurcationType;

typedef struct {
    BfBifurcationType type;
    double value;
    guint period;   /* of the branch that it happens to */
    double *points; /* `period` states; in a result, from the least */
    /* Whether nothing but the critical eigenvalues is unstable, so that runs show the change. */
    gboolean is_visible;
} BfBifurcation;

typedef struct {
    double value;
    guint period; /* that doubles here */
    /* The gap before the previous doubling over the gap since; NaN for the first two. */
    double ratio;
} BfDoubling;

/* Immutable, so threads share it freely. */
typedef struct {
    guint n_variables;
    BfInterval ranges[BF_MAX_VARIABLES]; /* of the variables along the span, stated or learned */
    GPtrArray *branches;                 /* BfBranch */
    GPtrArray *bifurcations;             /* BfBifurcation, by ascending value */
    GPtrArray *cascades; /* GArray of two or more successive BfDoubling; the longest first */
    char *omission;      /* what was not followed as the allowance of work ran out, or NULL */
} BfContinuation;

/* Called in the thread of bf_continuation_run. Take a reference to keep the result. */
typedef void (*BfContinuationFunc)(BfContinuation *so_far, gpointer data);

typedef struct {
    guint parameter;
    BfInterval span;
    guint max_period;              /* 0 for the default: 64 steps of a map, or 16 seasons */
    BfContinuationFunc on_partial; /* or NULL; short periods come first */
    gpointer data;
} BfContinuationRequest;

/* Points right at an end of the span are left out. The monitor only cancels. NULL with an error,
 * which is G_IO_ERROR_CANCELLED after a cancellation. */
BfContinuation *bf_continuation_run(const BfSetup *setup, const BfContinuationRequest *request,
                                    const BfMonitor *monitor, GError **error);
BfContinuation *bf_continuation_ref(BfContinuation *continuation);
void bf_continuation_unref(BfContinuation *continuation);

/* One state of a branch. */
static inline const double *bf_branch_state(const BfBranch *branch, guint n_variables, guint node,
                                            guint point)
{
    return &g_array_index(branch->states, double, (node * branch->period + point) * n_variables);
}

/* The keyword for tables, in English: "neimark-sacker". */
const char *bf_bifurcation_type_keyword(BfBifurcationType type);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfContinuation, bf_continuation_unref)
