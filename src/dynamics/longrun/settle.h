/* Follows a single run until it is classified, and measures its exponent. */
#pragma once

#include "dynamics/longrun/classify.h"

typedef struct {
    BfStagedRun *staged; /* of one lane */
    BfClassification verdict;
    double period, lyapunov; /* as in BfAttractor */
    gboolean is_unstable;
} BfSettled;

typedef void (*BfSettledFunc)(const BfSettled *so_far, gpointer data);

/* `on_stage`, which may be NULL, sees each stage that ends undecided. NULL if cancelled. */
BfSettled *bf_settle(const BfSetup *setup, const BfCriteria *criteria, BfSettledFunc on_stage,
                     gpointer data, GCancellable *cancellable);
/* What looser tests make of a run that is still undecided. It borrows the stages. */
BfSettled bf_settled_guess(const BfSettled *so_far);
void bf_settled_free(BfSettled *settled);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfSettled, bf_settled_free)
