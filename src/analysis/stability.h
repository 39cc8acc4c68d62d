/* Equilibria and cycles, and their branches along a parameter. */
#pragma once

#include "analysis/analysis.h"
#include "dynamics/continuation/continuation.h"

BF_BEGIN_PLAIN
typedef struct {
    guint period;             /* of the cycles that are wanted; 1 for equilibria */
    gboolean with_equilibria; /* as well, before the cycles */
    BfSetup setup;
} BfEquilibriaInput;

typedef struct {
    gsize parameter;
    BfSetup setup;
    BfInterval values;
} BfBranchesInput;
BF_END_PLAIN

typedef struct {
    GPtrArray *all; /* BfEquilibrium */
    char *omission; /* what the search left out, or NULL */
} BfEquilibria;

/* Gives BfEquilibria. */
BfEquilibriaInput bf_equilibria_input(const BfScene *scene);
extern const BfAnalysis bf_equilibria_analysis;
void bf_equilibria_free(BfEquilibria *equilibria);

/* Gives a BfContinuation. */
BfBranchesInput bf_branches_input(const BfScene *scene, BfVaried varied);
extern const BfAnalysis bf_branches_analysis;

/* The bifurcation's place in a cascade, or NULL; and its ratio in any, or NaN. */
const BfDoubling *bf_doubling_find(const GArray *cascade, const BfBifurcation *bifurcation);
double bf_doubling_ratio(const BfContinuation *continuation, const BfBifurcation *bifurcation);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfEquilibria, bf_equilibria_free)
