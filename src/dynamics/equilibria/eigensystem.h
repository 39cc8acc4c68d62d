/* The eigenvalues of an equilibrium or cycle, and what they say. */
#pragma once

#include "dynamics/equilibria/characteristic.h"
#include "dynamics/equilibria/root.h"

typedef struct {
    BfResidual *residual;             /* borrowed; of one lane */
    BfCharacteristic *characteristic; /* of a delay equation */
    guint n_further;                  /* how many of its stable roots are wanted */
    GArray *values;                   /* BfEigenvalue, dominant first */
} BfEigensystem;

BfEigensystem *bf_eigensystem_new(BfResidual *residual, guint n_further);
void bf_eigensystem_free(BfEigensystem *eigensystem);

/* At the state where the residual was last evaluated. */
void bf_eigensystem_compute(BfEigensystem *eigensystem, const double *state, guint period);

/* On a line of roots: the growth of the dominant eigenvalue but that along the line. */
double bf_eigensystem_transverse_growth(BfEigensystem *eigensystem, const double *state,
                                        guint period);

/* Computes it for a root, and fills in the stability, type and oscillation. */
void bf_eigensystem_classify(BfEigensystem *eigensystem, const BfRoot *root,
                             BfEquilibrium *verdict);

/* Removes the BfEigenvalue that pull conserved totals back, which are not the model's own. */
void bf_eigenvalues_drop_restoring(GArray *values, const BfSystem *system, guint period);

/* How far an eigenvalue lies on the unstable side: Re λ, or |μ| − 1. */
double bf_eigenvalue_growth(const BfResidual *residual, BfEigenvalue value);

/* The sign of that, and 0 on the boundary. Where there is no derivative it is 1. */
int bf_eigenvalue_side(const BfResidual *residual, BfEigenvalue value);

BfStability bf_eigenvalue_stability(const BfResidual *residual, BfEigenvalue dominant);
