/* A variable is shifted, and each node of the rules asked by what multiple of the shift it moves.
 * A sine or a floor of something that moves demands that the shift be a multiple of its own turn.
 */
#include "model/angles.h"

#define MOST_MULTIPLES 12 /* of the longest demand, among which a common turn is sought */
#define ROUNDING 1e-9

typedef struct {
    double slopes[BF_MAX_VARIABLES]; /* of each rule; NaN if it is not periodic plus linear */
    double turn;                     /* the least shift that every demand allows, or 0 */
} ShiftResponse;

static gboolean is_whole(double value)
{
    return fabs(value - round(value)) < ROUNDING;
}

/* `period` is set where the node is periodic in its argument. */
static double slope_of(const BfExpr *node, const double *slopes, double *period)
{
    double a = slopes[0], b = slopes[1];

    if (a == 0 && b == 0 && slopes[2] == 0)
        return 0;
    switch (node->op) {
    case BF_OP_NEG:
        return -a;
    case BF_OP_ADD:
    case BF_OP_SUB:
        b = node->op == BF_OP_SUB ? -b : b;
        return fabs(a + b) < ROUNDING * fabs(a) ? 0 : a + b;
    case BF_OP_MUL:
        if (node->args[0]->op == BF_OP_NUMBER)
            return node->args[0]->value * b;
        return node->args[1]->op == BF_OP_NUMBER ? a * node->args[1]->value : NAN;
    case BF_OP_DIV:
        return node->args[1]->op == BF_OP_NUMBER ? a / node->args[1]->value : NAN;
    case BF_OP_SIN:
    case BF_OP_COS:
    case BF_OP_TAN:
        *period = 2 * G_PI;
        return 0 * a;
    case BF_OP_FLOOR:
        *period = 1;
        return a;
    default:
        return NAN;
    }
}

/* NaN if there is none. */
static double common_multiple(double a, double b)
{
    for (guint times = 1; a > 0 && times <= MOST_MULTIPLES; times++)
        if (is_whole(times * MAX(a, b) / MIN(a, b)))
            return times * MAX(a, b);
    return a == 0 ? b : NAN;
}

static ShiftResponse respond(const BfModel *model, const GPtrArray *nodes, guint variable)
{
    const BfSystem *system = model->system;
    g_autofree double *slopes = g_new0(double, bf_expr_pool_size(system->pool));
    ShiftResponse response = {0};

    for (guint n = 0; n < nodes->len; n++) {
        const BfExpr *node = nodes->pdata[n];
        double args[3] = {0}, period = 0;

        for (guint i = 0; i < bf_op_arity(node->op); i++)
            args[i] = slopes[node->args[i]->serial];
        slopes[node->serial] = node->op == BF_OP_VARIABLE || node->op == BF_OP_DELAYED
                                   ? bf_system_variable_of(system, node) == variable
                                   : slope_of(node, args, &period);
        if (period > 0)
            response.turn = common_multiple(response.turn, period / fabs(args[0]));
    }
    for (guint i = 0; i < system->n_variables; i++)
        response.slopes[i] = slopes[system->rules[i].rule->serial];
    return response;
}

/* a − m floor(a/m), as mod is written out. */
static gboolean is_modulo(const BfExpr *rule)
{
    const BfExpr *whole = rule->op == BF_OP_SUB ? rule->args[1] : rule;

    if (whole->op == BF_OP_MUL)
        whole = whole->args[whole->args[0]->op == BF_OP_NUMBER];
    return rule->op == BF_OP_SUB && whole->op == BF_OP_FLOOR;
}

/* A turn must leave a flow's rates alone, and move a map's values by whole turns of their own. The
 * sine map r sin(πx) is periodic too, but never goes round. */
static gboolean is_angle(const BfSystem *system, guint variable, const ShiftResponse *response)
{
    for (guint i = 0; i < system->n_variables; i++)
        if (response->slopes[i] != 0 &&
            !(system->kind == BF_KIND_MAP &&
              is_whole(response->slopes[i] * response->turn / system->rules[i].turn)))
            return FALSE;
    return system->kind != BF_KIND_MAP || response->slopes[variable] != 0 ||
           is_modulo(system->rules[variable].rule);
}

/* The turn that best covers a stated range; else from 0 for a mod, and around 0 for a sine. */
static double choose_seam(const BfRule *rule, const BfQuantity *variable)
{
    double half = rule->turn / 2;

    if (is_modulo(rule->rule))
        return 0;
    if (variable->has_range)
        return half * (round((variable->min / 2 + variable->max / 2) / half) - 1);
    return is_whole(rule->turn / G_PI) ? -half : 0;
}

void bf_model_find_angles(BfModel *model)
{
    BfSystem *system = model->system;
    guint n = system->n_variables;
    g_autofree const BfExpr **rules = bf_system_list_rules(system);
    g_autoptr(GPtrArray) nodes = bf_expr_collect(rules, n);
    g_autofree ShiftResponse *responses = g_new(ShiftResponse, n);

    for (guint i = 0; i < n; i++) {
        responses[i] = respond(model, nodes, i);
        system->rules[i].turn = isfinite(responses[i].turn) ? responses[i].turn : 0;
    }
    /* One that proves no angle may spoil those that move it. */
    for (guint round = 0; round < n; round++)
        for (guint i = 0; i < n; i++)
            if (system->rules[i].turn > 0 && !is_angle(system, i, &responses[i]))
                system->rules[i].turn = 0;
    for (guint i = 0; i < n; i++)
        if (system->rules[i].turn > 0)
            system->rules[i].seam =
                choose_seam(&system->rules[i], &model->variables[model->remembers[i]]);
}

double bf_rule_wrap_nearly(const BfRule *rule, double value)
{
    double slack = rule->seam < 0 ? -ROUNDING : ROUNDING;

    value -= rule->turn * floor((value - rule->seam) / rule->turn + slack);
    return fabs(value) < ROUNDING * rule->turn ? 0 : value;
}

BfSystem *bf_system_wrap(const BfSystem *system, double shift)
{
    BfSystem *wrapped = NULL;

    for (guint i = 0; i < system->n_variables; i++) {
        const BfExpr *turn, *turns;
        BfExprPool *pool;
        BfRule *rule;

        if (system->rules[i].turn == 0 || system->rules[i].wraps)
            continue;
        wrapped = wrapped ? wrapped : bf_system_extend(system, 1);
        pool = wrapped->pool;
        rule = &wrapped->rules[i];
        rule->seam += shift * rule->turn;
        rule->wraps = TRUE;
        if (system->kind != BF_KIND_MAP)
            continue;
        turn = bf_expr_number(pool, rule->turn);
        turns = bf_expr_div(pool, bf_expr_sub(pool, rule->rule, bf_expr_number(pool, rule->seam)),
                            turn);
        rule->rule = bf_expr_sub(pool, rule->rule,
                                 bf_expr_mul(pool, turn, bf_expr_unary(pool, BF_OP_FLOOR, turns)));
    }
    return wrapped ? wrapped : bf_system_ref((BfSystem *)system);
}
