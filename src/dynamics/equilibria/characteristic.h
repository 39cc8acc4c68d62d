/* The characteristic roots of a delay equation at an equilibrium: the λ with
 * det(λ I − A − Σ B_d exp(−λ τ_d)) = 0. */
#pragma once

#include "dynamics/equilibria/equilibria.h"

typedef struct BfCharacteristic BfCharacteristic;

BfCharacteristic *bf_characteristic_new(const BfSetup *setup);
void bf_characteristic_free(BfCharacteristic *characteristic);

/* Appends BfEigenvalue in no order: those in the right half-plane, and about n_further beyond them.
 * Where a delay is negative there is one, NaN. Returns the size of the matrix that it took. */
guint bf_characteristic_solve(BfCharacteristic *characteristic, const double *parameters,
                              const double *state, guint n_further, GArray *roots);
