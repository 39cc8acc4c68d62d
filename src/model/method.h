/* Textbook methods with a fixed step, each of which turns a flow into a map. */
#pragma once

#include "model/system.h"

typedef enum { BF_METHOD_EULER, BF_METHOD_HEUN, BF_METHOD_TRAPEZOID, BF_METHOD_RK4 } BfMethod;

gboolean bf_method_suits(const BfSystem *flow, BfMethod method, GError **error);

/* The map has one more parameter than the flow: the step, last. */
BfSystem *bf_system_discretise(const BfSystem *flow, BfMethod method, GError **error);
