/* Collects the roots of a residual, each once. It can be used again with other parameters. */
#pragma once

#include "dynamics/equilibria/eigensystem.h"

typedef enum {
    BF_SEARCH_QUICK,    /* Newton's method from a few starts */
    BF_SEARCH_THOROUGH, /* more starts, the ends of runs, and for one variable every sign change */
} BfSearchEffort;

typedef struct {
    BfResidual *wide, *single;
    BfEigensystem *eigensystem; /* on `single` */
    BfSearchEffort effort;
    guint period, n_starts;
    double *starts;
    GPtrArray *roots;        /* BfRoot of that least period, from the last run */
    gboolean is_full;        /* it stopped at the most roots that it keeps */
    gboolean drops_outliers; /* there seemed no end to those beyond the ranges */
} BfSearch;

/* Whether cycles of this period can be looked for at these parameters. */
gboolean bf_search_check(const BfSetup *setup, guint period, GError **error);

BfSearch *bf_search_new(const BfSetup *setup, guint period, BfSearchEffort effort,
                        GCancellable *cancellable);
void bf_search_free(BfSearch *search);
void bf_search_set_parameter(BfSearch *search, guint parameter, double value);
void bf_search_run(BfSearch *search);
/* Looks only where the last roots were, after a small change of the parameters. Returns how far
 * they moved in all, in parts of the ranges; NaN if one is lost. */
double bf_search_follow(BfSearch *search);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfSearch, bf_search_free)
