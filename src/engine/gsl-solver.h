/* One trajectory of a flow without delays, by GSL: Prince–Dormand 8(7), and Bader–Deuflhard once
 * the equations prove stiff. Its steps ignore the times asked for, so even a chaotic run is the
 * same however it is sampled. */
#pragma once

#include "engine/setup.h"

typedef struct BfSolver BfSolver;

/* Borrows the setup, and works on `state` in place. */
BfSolver *bf_solver_new(const BfSetup *setup, double *state, double tolerance);
void bf_solver_free(BfSolver *solver);

/* It ends early, with no error, where a population runs out. */
gboolean bf_solver_advance(BfSolver *solver, double time, GCancellable *cancellable,
                           GError **error);

/* To be called after the state was changed from outside. */
void bf_solver_resume(BfSolver *solver);

double bf_solver_time(const BfSolver *solver);

/* A time over which the run is now nearly straight, and meets no switch. */
double bf_solver_smooth_time(const BfSolver *solver);
