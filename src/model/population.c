/* Special care for populations: variables whose own equation has them as a factor, so that zero
 * stays zero and is never crossed. */
#include "model/language/parser-state.h"

#include <math.h>

/* Added to a divisor. It changes no bit of a population above 1e-84, and its square is in range. */
#define VANISHING 1e-100
/* Of a variable's range: below this, errors are no longer held relative to its value. */
#define FLOOR_FRACTION 1e-6
/* The same where the rate can jump. No step is short enough to cross a jump from 0 more finely. */
#define JUMP_FLOOR_FRACTION 1.0

/* Whether the node has the factor, given the nodes before it that do. */
static gboolean inherits_factor(const BfExpr *node, GHashTable *having)
{
    gboolean has[3];

    for (guint i = 0; i < G_N_ELEMENTS(has); i++)
        has[i] = g_hash_table_contains(having, node->args[i]);
    switch (node->op) {
    case BF_OP_NUMBER:
        return node->value == 0;
    case BF_OP_MUL:
        return has[0] || has[1];
    case BF_OP_ADD:
    case BF_OP_SUB:
        return has[0] && has[1];
    case BF_OP_SELECT:
        return has[1] && has[2];
    case BF_OP_NEG:
        return has[0];
    case BF_OP_DIV:
        return has[0] && !has[1];
    default:
        return FALSE;
    }
}

static gboolean has_factor(const BfExpr *rule, guint variable)
{
    g_autoptr(GPtrArray) nodes = bf_expr_collect(&rule, 1);
    g_autoptr(GHashTable) having = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < nodes->len; i++) {
        const BfExpr *node = nodes->pdata[i];

        if (node->op == BF_OP_VARIABLE ? node->index == variable : inherits_factor(node, having))
            g_hash_table_add(having, (gpointer)node);
    }
    return g_hash_table_contains(having, rule);
}

static gboolean can_jump(const BfExpr *rule)
{
    g_autoptr(GPtrArray) nodes = bf_expr_collect(&rule, 1);

    for (guint i = 0; i < nodes->len; i++) {
        const BfExpr *node = nodes->pdata[i];

        if ((node->op == BF_OP_LESS || node->op == BF_OP_LESS_EQUAL || node->op == BF_OP_FLOOR) &&
            (node->uses & ~BF_USES_PARAMETER))
            return TRUE;
    }
    return FALSE;
}

static const BfExpr *take_limit(BfExprPool *pool, const BfExpr *node, const BfExpr *const *args,
                                gpointer data)
{
    const BfSystem *system = data;

    if (node->op != BF_OP_DIV || args[1]->op != BF_OP_VARIABLE ||
        !bf_system_is_population(system, args[1]->index))
        return NULL;
    return bf_expr_div(pool, args[0], bf_expr_add(pool, args[1], bf_expr_number(pool, VANISHING)));
}

void bf_model_protect_populations(BfModel *model)
{
    BfSystem *system = model->system;
    guint n = system->n_variables;
    g_autofree const BfExpr **exprs =
        g_renew(const BfExpr *, bf_system_list_rules(system), n + model->n_helpers);

    for (guint i = 0; i < n; i++) {
        const BfQuantity *variable = &model->variables[model->remembers[i]];
        gboolean jumps = system->kind != BF_KIND_MAP && can_jump(exprs[i]);

        if (!has_factor(exprs[i], i))
            system->rules[i].floor = (jumps ? JUMP_FLOOR_FRACTION : FLOOR_FRACTION) *
                                     MAX(fabs(variable->min), fabs(variable->max));
    }
    for (guint i = 0; i < model->n_helpers; i++)
        exprs[n + i] = model->helpers[i].expr;
    bf_expr_rewrite(system->pool, exprs, n + model->n_helpers, take_limit, system, exprs);
    for (guint i = 0; i < n; i++)
        system->rules[i].rule = exprs[i];
    for (guint i = 0; i < model->n_helpers; i++)
        model->helpers[i].expr = exprs[n + i];
}
