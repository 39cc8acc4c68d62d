/* Evaluates expressions of a system at one point at a time, to the same bits as the lanes. Making
 * one compiles, which takes some microseconds; each thread needs its own. */
#pragma once

#include "model/system.h"

typedef struct BfEvaluator BfEvaluator;

BfEvaluator *bf_evaluator_new(const BfSystem *system, const BfExpr *const *exprs, guint n_exprs,
                              const double *parameters);

/* Gives the n rules. */
BfEvaluator *bf_evaluator_new_rules(const BfSystem *system, const double *parameters);

/* Gives the rules' derivatives with respect to n_leaves variables, delays, parameters or time
 * (`leaf`) from `first` on: n rows of n_leaves columns. */
BfEvaluator *bf_evaluator_new_jacobian(const BfSystem *system, BfOp leaf, guint first,
                                       guint n_leaves, const double *parameters);

void bf_evaluator_free(BfEvaluator *evaluator);
void bf_evaluator_set_parameters(BfEvaluator *evaluator, const double *parameters);

/* Delayed values are taken equal to the present ones, as at an equilibrium. The results last until
 * the next call. */
const double *bf_evaluator_run(BfEvaluator *evaluator, double time, const double *state);

const double *bf_evaluator_run_delayed(BfEvaluator *evaluator, double time, const double *state,
                                       const double *delayed);

/* The value of an expression of parameters alone, such as a lag or the period. */
double bf_evaluate_constant(const BfSystem *system, const BfExpr *expr, const double *parameters);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfEvaluator, bf_evaluator_free)
