#include "model/language/builtin.h"

static const BfExpr *negated(BfExprPool *pool, const BfExpr *a)
{
    return bf_expr_unary(pool, BF_OP_NEG, a);
}

static const BfExpr *logical_not(BfExprPool *pool, const BfExpr *const *args)
{
    return bf_expr_binary(pool, BF_OP_EQUAL, args[0], bf_expr_number(pool, 0));
}

static const BfExpr *truth(BfExprPool *pool, const BfExpr *a)
{
    return bf_expr_select(pool, a, bf_expr_number(pool, 1), bf_expr_number(pool, 0));
}

static const BfExpr *logical_and(BfExprPool *pool, const BfExpr *const *args)
{
    return bf_expr_select(pool, args[0], truth(pool, args[1]), bf_expr_number(pool, 0));
}

static const BfExpr *logical_or(BfExprPool *pool, const BfExpr *const *args)
{
    return bf_expr_select(pool, args[0], bf_expr_number(pool, 1), truth(pool, args[1]));
}

static const BfExpr *unequal(BfExprPool *pool, const BfExpr *const *args)
{
    const BfExpr *equal = bf_expr_apply(pool, BF_OP_EQUAL, args);
    return logical_not(pool, &equal);
}

static const BfExpr *ceiling(BfExprPool *pool, const BfExpr *const *args)
{
    return negated(pool, bf_expr_unary(pool, BF_OP_FLOOR, negated(pool, args[0])));
}

static const BfExpr *rounded(BfExprPool *pool, const BfExpr *const *args)
{
    return bf_expr_unary(pool, BF_OP_FLOOR, bf_expr_add(pool, args[0], bf_expr_number(pool, 0.5)));
}

static const BfExpr *sign(BfExprPool *pool, const BfExpr *const *args)
{
    const BfExpr *zero = bf_expr_number(pool, 0);

    return bf_expr_sub(pool, bf_expr_binary(pool, BF_OP_LESS, zero, args[0]),
                       bf_expr_binary(pool, BF_OP_LESS, args[0], zero));
}

static const BfExpr *heaviside(BfExprPool *pool, const BfExpr *const *args)
{
    return bf_expr_binary(pool, BF_OP_LESS_EQUAL, bf_expr_number(pool, 0), args[0]);
}

static const BfExpr *modulo(BfExprPool *pool, const BfExpr *const *args)
{
    const BfExpr *whole = bf_expr_unary(pool, BF_OP_FLOOR, bf_expr_apply(pool, BF_OP_DIV, args));
    return bf_expr_sub(pool, args[0], bf_expr_mul(pool, args[1], whole));
}

static const BfExpr *binary_log(BfExprPool *pool, const BfExpr *const *args)
{
    return bf_expr_div(pool, bf_expr_apply(pool, BF_OP_LOG, args), bf_expr_number(pool, G_LN2));
}

static const BfBuiltin OPERATORS[] = {
    {"+", 2, BF_OP_ADD},
    {"-", 2, BF_OP_SUB},
    {"*", 2, BF_OP_MUL},
    {"/", 2, BF_OP_DIV},
    {"^", 2, BF_OP_POW},
    {"neg", 1, BF_OP_NEG},
    {"<", 2, BF_OP_LESS},
    {"<=", 2, BF_OP_LESS_EQUAL},
    {"==", 2, BF_OP_EQUAL},
    {">", 2, BF_OP_LESS, .is_swapped = TRUE},
    {">=", 2, BF_OP_LESS_EQUAL, .is_swapped = TRUE},
    {"!=", 2, .build = unequal},
    {"and", 2, .build = logical_and},
    {"or", 2, .build = logical_or},
    {"not", 1, .build = logical_not},
};

static const BfBuiltin FUNCTIONS[] = {
    {"exp", 1, BF_OP_EXP},         {"ln", 1, BF_OP_LOG},
    {"log10", 1, BF_OP_LOG10},     {"log2", 1, .build = binary_log},
    {"sqrt", 1, BF_OP_SQRT},       {"abs", 1, BF_OP_ABS},
    {"sin", 1, BF_OP_SIN},         {"cos", 1, BF_OP_COS},
    {"tan", 1, BF_OP_TAN},         {"asin", 1, BF_OP_ASIN},
    {"acos", 1, BF_OP_ACOS},       {"atan", 1, BF_OP_ATAN},
    {"atan2", 2, BF_OP_ATAN2},     {"sinh", 1, BF_OP_SINH},
    {"cosh", 1, BF_OP_COSH},       {"tanh", 1, BF_OP_TANH},
    {"erf", 1, BF_OP_ERF},         {"floor", 1, BF_OP_FLOOR},
    {"ceil", 1, .build = ceiling}, {"round", 1, .build = rounded},
    {"sign", 1, .build = sign},    {"heav", 1, .build = heaviside},
    {"mod", 2, .build = modulo},   {"min", 2, BF_OP_MIN},
    {"max", 2, BF_OP_MAX},         {"if", 3, BF_OP_SELECT},
};

static const char *const SYNONYMS[][2] = {
    {"log", "ln"},      {"sen", "sin"},     {"tg", "tan"},      {"senh", "sinh"},
    {"tgh", "tanh"},    {"arcsin", "asin"}, {"arcsen", "asin"}, {"arccos", "acos"},
    {"arctan", "atan"}, {"arctg", "atan"},  {"raiz", "sqrt"},   {"pow", "^"},
};

const BfBuiltin *bf_builtin_find(const char *name)
{
    for (guint i = 0; i < G_N_ELEMENTS(OPERATORS); i++)
        if (g_str_equal(name, OPERATORS[i].name))
            return &OPERATORS[i];
    for (guint i = 0; i < G_N_ELEMENTS(FUNCTIONS); i++)
        if (g_str_equal(name, FUNCTIONS[i].name))
            return &FUNCTIONS[i];
    for (guint i = 0; i < G_N_ELEMENTS(SYNONYMS); i++)
        if (g_str_equal(name, SYNONYMS[i][0]))
            return bf_builtin_find(SYNONYMS[i][1]);
    return NULL;
}

const BfExpr *bf_builtin_build(const BfBuiltin *builtin, BfExprPool *pool,
                               const BfExpr *const *args)
{
    if (builtin->is_swapped)
        return bf_expr_binary(pool, builtin->op, args[1], args[0]);
    return builtin->build ? builtin->build(pool, args) : bf_expr_apply(pool, builtin->op, args);
}

void bf_builtin_list(GPtrArray *names)
{
    for (guint i = 0; i < G_N_ELEMENTS(FUNCTIONS); i++)
        g_ptr_array_add(names, (gpointer)FUNCTIONS[i].name);
    for (guint i = 0; i < G_N_ELEMENTS(SYNONYMS); i++)
        g_ptr_array_add(names, (gpointer)SYNONYMS[i][0]);
}
