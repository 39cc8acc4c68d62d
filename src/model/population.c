/* A population is a variable whose own equation has it as a factor, so that zero stays zero. */
#include "model/population.h"

#include "model/symmetry.h"

#include <math.h>

/* Added to a divisor. It changes no bit of a population above 1e-84, and its square is in range. */
#define VANISHING 1e-100
/* The floor where a delayed value makes the rate jump. Such a jump cannot be foreseen, and no step
 * is short enough to cross it from 0 more finely. */
#define JUMP_FLOOR_FRACTION 1.0

/* A harvest is looked for in formulas of blackboard size only. */
#define MOST_TERMS 100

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

static gboolean jumps_after_delay(const BfExpr *rule)
{
    g_autoptr(GPtrArray) nodes = bf_expr_collect(&rule, 1);

    for (guint i = 0; i < nodes->len; i++) {
        const BfExpr *node = nodes->pdata[i];

        if ((node->op == BF_OP_LESS || node->op == BF_OP_LESS_EQUAL || node->op == BF_OP_FLOOR) &&
            (node->uses & BF_USES_DELAYED))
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

/* A rule as a sum, sorted by what its terms depend on. */
typedef struct {
    const BfExpr *own; /* the terms that have the variable as a factor */
    gboolean grows;    /* one of those is added */
    gboolean explodes; /* and is a power above the first */
    gboolean removes;  /* a term that is free of the state is subtracted */
    gboolean removes_in_time;
    guint n_visited;
    gboolean is_drained; /* one that depends on the state, without the factor, is subtracted */
} Balance;

static void add_terms(const BfSystem *system, guint variable, const BfExpr *term, gboolean is_added,
                      Balance *balance)
{
    /* Shared parts are visited once for each use, which could double at every level. */
    if (++balance->n_visited > MOST_TERMS) {
        balance->is_drained = TRUE;
    } else if (term->op == BF_OP_ADD || term->op == BF_OP_SUB || term->op == BF_OP_NEG) {
        add_terms(system, variable, term->args[0], is_added != (term->op == BF_OP_NEG), balance);
        if (term->op != BF_OP_NEG)
            add_terms(system, variable, term->args[1], is_added == (term->op == BF_OP_ADD),
                      balance);
    } else if (!(term->uses & BF_USES_STATE)) {
        balance->removes |= !is_added;
        balance->removes_in_time |= !is_added && (term->uses & BF_USES_TIME);
    } else if (has_factor(term, variable)) {
        balance->own = bf_expr_add(system->pool, balance->own, term);
        balance->grows |= is_added;
        balance->explodes |= is_added && bf_symmetry_of(system, term, variable).degree > 1;
    } else {
        balance->is_drained |= !is_added;
    }
}

/* Stopping a run wrongly is worse than letting it go below zero, so the evidence must be plain: as
 * in r N (1 − N/K) − H or r N − H, and not in r − x², r x − x³ − h or y − t². */
static gboolean is_harvested(const BfSystem *system, guint variable, const Balance *balance)
{
    BfSymmetry own = bf_symmetry_of(system, balance->own, variable);

    return balance->removes && balance->grows && !balance->explodes &&
           (own.parity == BF_PARITY_NONE || (own.degree == 1 && !balance->removes_in_time));
}

/* Signs can be read off the terms only if no value is negative. */
static void find_harvests(BfModel *model)
{
    BfSystem *system = model->system;
    Balance balances[BF_MAX_VARIABLES];

    for (guint i = 0; i < model->n_parameters; i++)
        if (model->parameters[i].value < 0)
            return;
    for (guint i = 0; i < model->n_variables; i++) {
        balances[i] = (Balance){bf_expr_number(system->pool, 0)};
        add_terms(system, i, system->rules[i].rule, TRUE, &balances[i]);
        if (balances[i].is_drained || model->variables[i].min < 0)
            return;
    }
    for (guint i = 0; i < model->n_variables; i++)
        system->rules[i].can_run_out =
            model->variables[i].value > 0 && is_harvested(system, i, &balances[i]);
}

void bf_model_find_populations(BfModel *model)
{
    BfSystem *system = model->system;

    for (guint i = 0; i < system->n_variables; i++) {
        BfRule *rule = &system->rules[i];

        rule->is_mirrored = bf_system_mirrors(system, i);
        if (!has_factor(rule->rule, i))
            rule->floor = jumps_after_delay(rule->rule) ? JUMP_FLOOR_FRACTION : BF_FLOOR_FRACTION;
    }
    find_harvests(model);
    bf_system_rewrite(system, take_limit, system);
    for (guint i = 0; i < model->n_helpers; i++)
        bf_expr_rewrite(system->pool, &model->helpers[i].expr, 1, take_limit, system,
                        &model->helpers[i].expr);
}
