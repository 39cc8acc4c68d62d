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

/* Gives a GPtrArray of BfEquilibrium. */
BfEquilibriaInput bf_equilibria_input(const BfScene *scene);
extern const BfAnalysis bf_equilibria_analysis;

/* Gives a BfContinuation. */
BfBranchesInput bf_branches_input(const BfScene *scene, BfVaried varied);
extern const BfAnalysis bf_branches_analysis;

/* The bifurcation's place in a cascade, or NULL; and its ratio in any, or NaN. */
const BfDoubling *bf_doubling_find(const GArray *cascade, const BfBifurcation *bifurcation);
double bf_doubling_ratio(const BfContinuation *continuation, const BfBifurcation *bifurcation);
