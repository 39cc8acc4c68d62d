/* Tells a true root from a pole, a jump, or a place where the rates merely underflow. */
#pragma once

#include "dynamics/equilibria/residual.h"

typedef struct {
    guint period;
    guint nullity; /* directions in which G is level: 0 at a simple root */
    double points[];
} BfRoot;

/* How small G must be beside its values 2% away. */
#define BF_ROOT_STRICT 1e-9
#define BF_ROOT_AT_EDGE 1e-4

/* On a residual of one lane. NULL if the state is no root; free with g_free. What is zero but for
 * rounding becomes zero. */
BfRoot *bf_root_examine(BfResidual *residual, const double *state, guint period, double strictness);

/* The distance within which another root is the same one. */
double bf_root_blur(const BfResidual *residual, const BfRoot *root);

/* ∂G/∂x at a state, in units of bf_root_unit, with each row measured against how G changes further
 * away. That change goes to `changes`, which is 0 for a row that is level. The residual is left at
 * the state. FALSE where G is undefined. */
gboolean bf_root_relative_slopes(BfResidual *residual, const double *state, guint period,
                                 double *slopes, double *changes);

/* Whether the G last evaluated is as good as zero. */
gboolean bf_root_is_close(const BfResidual *residual, const double *state, guint period,
                          const double *changes, double strictness);
