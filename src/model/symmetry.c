#include "model/symmetry.h"

#include <math.h>

static const BfSymmetry CONSTANT = {BF_PARITY_EVEN, 0};

static BfSymmetry of_sum(BfSymmetry a, BfSymmetry b)
{
    return (BfSymmetry){a.parity == b.parity ? a.parity : BF_PARITY_NONE,
                        a.degree == b.degree ? a.degree : NAN};
}

static BfSymmetry of_product(BfSymmetry a, BfSymmetry b, double exponent)
{
    return (BfSymmetry){MAX(a.parity, b.parity) == BF_PARITY_NONE ? BF_PARITY_NONE
                                                                  : a.parity != b.parity,
                        a.degree + exponent * b.degree};
}

static BfSymmetry of_operation(BfOp op, const BfSymmetry *args)
{
    BfSymmetry any = of_sum(of_sum(args[0], args[1]), of_sum(args[2], CONSTANT));
    BfParity evened = args[0].parity == BF_PARITY_NONE ? BF_PARITY_NONE : BF_PARITY_EVEN;

    switch (op) {
    case BF_OP_NEG:
        return args[0];
    case BF_OP_ADD:
    case BF_OP_SUB:
        return of_sum(args[0], args[1]);
    case BF_OP_MUL:
    case BF_OP_DIV:
        return of_product(args[0], args[1], op == BF_OP_MUL ? 1 : -1);
    case BF_OP_ABS:
        return (BfSymmetry){evened, args[0].degree};
    case BF_OP_COS:
    case BF_OP_COSH:
        return (BfSymmetry){evened, any.degree};
    case BF_OP_SIN:
    case BF_OP_TAN:
    case BF_OP_ASIN:
    case BF_OP_ATAN:
    case BF_OP_SINH:
    case BF_OP_TANH:
    case BF_OP_ERF:
        return (BfSymmetry){args[0].parity, any.degree};
    default:
        return any;
    }
}

BfSymmetry bf_symmetry_of(const BfSystem *system, const BfExpr *expr, guint variable)
{
    g_autoptr(GPtrArray) nodes = bf_expr_collect(&expr, 1);
    g_autofree BfSymmetry *found = g_new0(BfSymmetry, expr->serial + 1);

    for (guint n = 0; n < nodes->len; n++) {
        const BfExpr *node = nodes->pdata[n];
        BfSymmetry args[] = {CONSTANT, CONSTANT, CONSTANT};

        for (guint i = 0; i < bf_op_arity(node->op); i++)
            args[i] = found[node->args[i]->serial];
        found[node->serial] = of_operation(node->op, args);
        if ((node->op == BF_OP_VARIABLE || node->op == BF_OP_DELAYED) &&
            (variable == BF_ALL_VARIABLES || bf_system_variable_of(system, node) == variable))
            found[node->serial] = (BfSymmetry){BF_PARITY_ODD, 1};
    }
    return found[expr->serial];
}

static gboolean mirrors_all(const BfSystem *system)
{
    gboolean is_homogeneous = TRUE;

    for (guint i = 0; i < system->n_variables; i++) {
        BfSymmetry symmetry = bf_symmetry_of(system, system->rules[i].rule, BF_ALL_VARIABLES);

        if (symmetry.parity != BF_PARITY_ODD)
            return FALSE;
        is_homogeneous &= !isnan(symmetry.degree);
    }
    return !is_homogeneous;
}

gboolean bf_system_mirrors(const BfSystem *system, guint variable)
{
    BfSymmetry own = bf_symmetry_of(system, system->rules[variable].rule, variable);
    /* An even map, such as x² + c, gives the same next value from either side. */
    gboolean mirrors = own.parity != BF_PARITY_NONE && isnan(own.degree);

    for (guint i = 0; mirrors && i < system->n_variables; i++)
        mirrors = i == variable ||
                  bf_symmetry_of(system, system->rules[i].rule, variable).parity == BF_PARITY_EVEN;
    return mirrors || mirrors_all(system);
}
