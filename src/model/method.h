/* Textbook methods with a fixed step, each of which turns a flow into a map. */
#pragma once

#include "model/system.h"

typedef enum { BF_METHOD_EULER, BF_METHOD_HEUN, BF_METHOD_TRAPEZOID, BF_METHOD_RK4 } BfMethod;

/* An explicit Runge–Kutta method that takes each slope a part of the step (its node) along the one
 * before, and adds the step times each slope over its divisor. */
typedef struct {
    guint n_stages;
    double nodes[4], divisors[4];
} BfTableau;

extern const BfTableau bf_tableaux[]; /* by method */

gboolean bf_method_suits(const BfSystem *flow, BfMethod method, GError **error);

/* The map has one more parameter than the flow: the step, last. */
BfSystem *bf_system_discretise(const BfSystem *flow, BfMethod method, GError **error);
