#include "model/derivative.h"

#include <math.h>

typedef struct {
    BfLeafSlope slope;
    gpointer data;
} Direction;

static const BfExpr *square(BfExprPool *pool, const BfExpr *a)
{
    return bf_expr_mul(pool, a, a);
}

/* f′(a), where node is f(a). */
static const BfExpr *outer_slope(BfExprPool *pool, const BfExpr *node)
{
    const BfExpr *a = node->args[0], *zero = bf_expr_number(pool, 0),
                 *one = bf_expr_number(pool, 1);

    switch (node->op) {
    case BF_OP_NEG:
        return bf_expr_number(pool, -1);
    case BF_OP_ABS:
        return bf_expr_select(pool, bf_expr_binary(pool, BF_OP_LESS, a, zero),
                              bf_expr_number(pool, -1), one);
    case BF_OP_SQRT:
        return bf_expr_div(pool, bf_expr_number(pool, 0.5), node);
    case BF_OP_EXP:
        return node;
    case BF_OP_LOG:
        return bf_expr_div(pool, one, a);
    case BF_OP_LOG10:
        return bf_expr_div(pool, bf_expr_number(pool, 1 / G_LN10), a);
    case BF_OP_SIN:
        return bf_expr_unary(pool, BF_OP_COS, a);
    case BF_OP_COS:
        return bf_expr_unary(pool, BF_OP_NEG, bf_expr_unary(pool, BF_OP_SIN, a));
    case BF_OP_TAN:
        return bf_expr_add(pool, one, square(pool, node));
    case BF_OP_ASIN:
    case BF_OP_ACOS:
        return bf_expr_div(
            pool, bf_expr_number(pool, node->op == BF_OP_ASIN ? 1 : -1),
            bf_expr_unary(pool, BF_OP_SQRT, bf_expr_sub(pool, one, square(pool, a))));
    case BF_OP_ATAN:
        return bf_expr_div(pool, one, bf_expr_add(pool, one, square(pool, a)));
    case BF_OP_SINH:
        return bf_expr_unary(pool, BF_OP_COSH, a);
    case BF_OP_COSH:
        return bf_expr_unary(pool, BF_OP_SINH, a);
    case BF_OP_TANH:
        return bf_expr_sub(pool, one, square(pool, node));
    case BF_OP_ERF:
        return bf_expr_mul(
            pool, bf_expr_number(pool, 2 / sqrt(G_PI)),
            bf_expr_unary(pool, BF_OP_EXP, bf_expr_unary(pool, BF_OP_NEG, square(pool, a))));
    default:
        return zero;
    }
}

/* (a^b)′ = b a^(b−1) a′ + a^b ln(a) b′, where the last term tends to 0 with a. */
static const BfExpr *power_slope(BfExprPool *pool, const BfExpr *node, const BfExpr *const *d)
{
    const BfExpr *a = node->args[0], *b = node->args[1];
    const BfExpr *lower =
        bf_expr_binary(pool, BF_OP_POW, a, bf_expr_sub(pool, b, bf_expr_number(pool, 1)));
    const BfExpr *by_exponent =
        bf_expr_select(pool, a, bf_expr_mul(pool, node, bf_expr_unary(pool, BF_OP_LOG, a)),
                       bf_expr_number(pool, 0));

    return bf_expr_add(pool, bf_expr_mul(pool, bf_expr_mul(pool, b, lower), d[0]),
                       bf_expr_mul(pool, by_exponent, d[1]));
}

static const BfExpr *binary_slope(BfExprPool *pool, const BfExpr *node, const BfExpr *const *d)
{
    const BfExpr *a = node->args[0], *b = node->args[1];

    switch (node->op) {
    case BF_OP_ADD:
    case BF_OP_SUB:
        return bf_expr_binary(pool, node->op, d[0], d[1]);
    case BF_OP_MUL:
        return bf_expr_add(pool, bf_expr_mul(pool, d[0], b), bf_expr_mul(pool, a, d[1]));
    case BF_OP_DIV:
        return bf_expr_div(pool, bf_expr_sub(pool, d[0], bf_expr_mul(pool, node, d[1])), b);
    case BF_OP_POW:
        return power_slope(pool, node, d);
    case BF_OP_ATAN2:
        return bf_expr_div(
            pool, bf_expr_sub(pool, bf_expr_mul(pool, b, d[0]), bf_expr_mul(pool, a, d[1])),
            bf_expr_add(pool, square(pool, a), square(pool, b)));
    case BF_OP_MIN:
        return bf_expr_select(pool, bf_expr_binary(pool, BF_OP_LESS, b, a), d[1], d[0]);
    case BF_OP_MAX:
        return bf_expr_select(pool, bf_expr_binary(pool, BF_OP_LESS, a, b), d[1], d[0]);
    default:
        return bf_expr_number(pool, 0);
    }
}

static const BfExpr *chain_rule(BfExprPool *pool, const BfExpr *node, const BfExpr *const *d,
                                gpointer data)
{
    const Direction *direction = data;
    const BfExpr *slope = NULL;

    switch (bf_op_arity(node->op)) {
    case 0:
        if (node->op != BF_OP_NUMBER)
            slope = direction->slope(pool, node, direction->data);
        return slope ? slope : bf_expr_number(pool, 0);
    case 1:
        return bf_expr_mul(pool, outer_slope(pool, node), d[0]);
    case 2:
        return binary_slope(pool, node, d);
    default:
        return bf_expr_select(pool, node->args[0], d[1], d[2]);
    }
}

void bf_expr_differentiate_along(BfExprPool *pool, const BfExpr *const *roots, guint n_roots,
                                 BfLeafSlope slope, gpointer data, const BfExpr **results)
{
    bf_expr_rewrite(pool, roots, n_roots, chain_rule, &(Direction){slope, data}, results);
}

static const BfExpr *unit_slope(BfExprPool *pool, const BfExpr *leaf, gpointer chosen)
{
    return leaf == chosen ? bf_expr_number(pool, 1) : NULL;
}

void bf_expr_differentiate(BfExprPool *pool, const BfExpr *const *roots, guint n_roots,
                           const BfExpr *leaf, const BfExpr **results)
{
    bf_expr_differentiate_along(pool, roots, n_roots, unit_slope, (gpointer)leaf, results);
}
