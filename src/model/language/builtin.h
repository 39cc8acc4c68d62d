/* The operators and functions of the language. */
#pragma once

#include "model/expr.h"

typedef const BfExpr *(*BfBuildFunc)(BfExprPool *pool, const BfExpr *const *args);

typedef struct {
    const char *name;
    guint n_args;
    BfOp op;             /* when it is one operation of the engine */
    BfBuildFunc build;   /* otherwise */
    gboolean is_swapped; /* a > b is b < a */
} BfBuiltin;

/* By name, another name (sen for sin) or sign; "neg" is the unary minus. NULL if there is none. */
const BfBuiltin *bf_builtin_find(const char *name);
const BfExpr *bf_builtin_build(const BfBuiltin *builtin, BfExprPool *pool,
                               const BfExpr *const *args);

/* Appends the names that can be called. */
void bf_builtin_list(GPtrArray *names);
