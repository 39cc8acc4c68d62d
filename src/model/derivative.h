/* Symbolic derivatives. The expressions must belong to the pool that is given. */
#pragma once

#include "model/expr.h"

/* How fast a parameter, variable, delayed value or time changes; NULL for not at all. */
typedef const BfExpr *(*BfLeafSlope)(BfExprPool *pool, const BfExpr *leaf, gpointer data);

/* The derivative along a direction, by the chain rule. `results` may be `roots`. */
void bf_expr_differentiate_along(BfExprPool *pool, const BfExpr *const *roots, guint n_roots,
                                 BfLeafSlope slope, gpointer data, const BfExpr **results);

/* The partial derivative with respect to one leaf. */
void bf_expr_differentiate(BfExprPool *pool, const BfExpr *const *roots, guint n_roots,
                           const BfExpr *leaf, const BfExpr **results);
