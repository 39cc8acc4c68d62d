/* Properties of random formulas, from fixed seeds. */
#include "engine/evaluator.h"
#include "model/language/builtin.h"
#include "model/language/syntax.h"
#include "support/fixtures.h"

#include <math.h>

#define N_FORMULAS 1500
#define NUDGE 1e-4

typedef struct {
    GRand *random;
    GPtrArray *nodes, *operations;
    gboolean looks_back;
} Grower;

static void clear_grower(Grower *grower)
{
    g_rand_free(grower->random);
    g_ptr_array_unref(grower->nodes);
    g_ptr_array_unref(grower->operations);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Grower, clear_grower)

static Grower new_grower(guint32 seed, gboolean looks_back)
{
    static const char *const signs[] = {
        "+", "-",  "*", "/",  "^",  "neg", "+",   "-",  "*",   "/",
        "<", "<=", ">", ">=", "==", "!=",  "and", "or", "not", "if"};
    Grower grower = {g_rand_new_with_seed(seed), g_ptr_array_new_with_free_func(g_free),
                     g_ptr_array_new(), looks_back};

    bf_builtin_list(grower.operations);
    for (guint i = 0; i < 3 * G_N_ELEMENTS(signs); i++)
        g_ptr_array_add(grower.operations, (gpointer)signs[i % G_N_ELEMENTS(signs)]);
    return grower;
}

static guint pick(Grower *grower, guint count)
{
    return g_rand_int_range(grower->random, 0, (int)count);
}

static const BfSyntax *keep(Grower *grower, BfSyntax node)
{
    g_ptr_array_add(grower->nodes, g_memdup2(&node, sizeof node));
    return grower->nodes->pdata[grower->nodes->len - 1];
}

static const BfSyntax *grow_leaf(Grower *grower)
{
    static const struct {
        BfSyntaxKind kind;
        const char *name;
        double value;
    } leaves[] = {
        {BF_SYNTAX_VARIABLE, "x"},     {BF_SYNTAX_VARIABLE, "y"},
        {BF_SYNTAX_VARIABLE, "x"},     {BF_SYNTAX_PARAMETER, "lambda"},
        {BF_SYNTAX_TIME, "t"},         {BF_SYNTAX_CONSTANT, "pi", G_PI},
        {BF_SYNTAX_DEFINED, "h"},      {BF_SYNTAX_NUMBER, NULL, 2},
        {BF_SYNTAX_NUMBER, NULL, 0.5},
    };
    guint i;

    if (pick(grower, 8) == 0)
        return keep(grower, (BfSyntax){BF_SYNTAX_NUMBER,
                                       .value = exp(g_rand_double_range(grower->random, -12, 2))});
    i = pick(grower, G_N_ELEMENTS(leaves));
    return keep(grower, (BfSyntax){leaves[i].kind, leaves[i].name, .value = leaves[i].value});
}

static const BfSyntax *grow(Grower *grower, guint depth)
{
    const BfBuiltin *builtin =
        bf_builtin_find(grower->operations->pdata[pick(grower, grower->operations->len)]);
    BfSyntax node = {BF_SYNTAX_BUILTIN, builtin->name, .n_args = builtin->n_args};

    if (depth == 0 || pick(grower, 8) == 0)
        return grow_leaf(grower);
    if (grower->looks_back && pick(grower, 20) == 0) {
        BfSyntax lag = {BF_SYNTAX_BUILTIN, pick(grower, 2) ? "+" : "*", .n_args = 2};

        lag.args[0] = lag.args[1] = keep(grower, (BfSyntax){BF_SYNTAX_PARAMETER, "lambda"});
        return keep(grower,
                    (BfSyntax){BF_SYNTAX_PAST, "x", .n_args = 1, .args = {keep(grower, lag)}});
    }
    if (pick(grower, 12) == 0)
        node = (BfSyntax){BF_SYNTAX_DEFINED, "f", .n_args = 2};
    for (guint i = 0; i < node.n_args; i++)
        node.args[i] = grow(grower, depth - 1);
    return keep(grower, node);
}

static BfModel *model_around(const BfSyntax *formula)
{
    g_autofree char *printed = bf_syntax_print(formula);
    g_autofree char *text =
        g_strdup_printf("x' = %s\ny' = 1\nlambda = 1.3\nh = x y\nf(a, b) = a - b^2 y", printed);

    return fixture_model(text);
}

static gboolean same_syntax(const BfSyntax *a, const BfSyntax *b)
{
    gboolean same = a->kind == b->kind && g_strcmp0(a->name, b->name) == 0 &&
                    a->value == b->value && a->n_args == b->n_args;

    for (guint i = 0; same && i < a->n_args; i++)
        same = same_syntax(a->args[i], b->args[i]);
    return same;
}

static void test_print_then_parse(void)
{
    g_auto(Grower) grower = new_grower(1976, TRUE);

    for (guint i = 0; i < N_FORMULAS; i++) {
        const BfSyntax *formula = grow(&grower, 1 + i % 6);
        g_autoptr(BfModel) model = model_around(formula);

        if (!same_syntax(formula, model->equations[0].right))
            g_error("This reads back as another formula: %s", model->text);
    }
}

static void test_printing_is_sparing(void)
{
    static const char *const cases[][2] = {
        {"((x) + (y x))", "x + y * x"},
        {"x - (y - 1)", "x - (y - 1)"},
        {"(-x)² - (x^2)", "(-x)^2 - x^2"},
        {"2^(3^x) (2^3)^x", "2^3^x * (2^3)^x"},
        {"if(x < 1, 2, 3) + 1", "(if x < 1 then 2 else 3) + 1"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf("x' = %s\ny' = 1", cases[i][0]);
        g_autoptr(BfModel) model = fixture_model(text);
        g_autofree char *printed = bf_syntax_print(model->equations[0].right);

        g_assert_cmpstr(printed, ==, cases[i][1]);
    }
}

/* `point` is x, y, the parameter and time. */
static double value_at(BfEvaluator *evaluator, const double *point, guint axis, double shift)
{
    double moved[4];

    memcpy(moved, point, sizeof moved);
    moved[axis] += shift;
    bf_evaluator_set_parameters(evaluator, &moved[2]);
    return *bf_evaluator_run(evaluator, moved[3], moved);
}

/* Richardson's extrapolation. NAN where the formula is not smooth enough to tell. */
static double numerical_slope(BfEvaluator *rules, const double *point, guint axis)
{
    double here = value_at(rules, point, axis, 0), slopes[2], bend = 0;

    for (guint i = 0; i < 2; i++) {
        double nudge = NUDGE * (i + 1);
        double above = value_at(rules, point, axis, nudge);
        double below = value_at(rules, point, axis, -nudge);

        slopes[i] = (above - below) / (2 * nudge);
        bend = fabs(above + below - 2 * here) / nudge;
    }
    return fabs(here) < 1e4 &&
                   fabs(slopes[0] - slopes[1]) + 1e-3 * bend < 1e-5 * (1 + fabs(slopes[0]))
               ? (4 * slopes[0] - slopes[1]) / 3
               : NAN;
}

static void test_symbolic_against_numerical(void)
{
    static const BfOp leaves[] = {BF_OP_VARIABLE, BF_OP_VARIABLE, BF_OP_PARAMETER, BF_OP_TIME};
    g_auto(Grower) grower = new_grower(1963, FALSE);
    guint n_sloping = 0;

    for (guint i = 0; i < N_FORMULAS; i++) {
        g_autoptr(BfModel) model = model_around(grow(&grower, 1 + i % 4));
        double point[4];
        g_autoptr(BfEvaluator) rules = NULL;

        for (guint axis = 0; axis < G_N_ELEMENTS(point); axis++)
            point[axis] = g_rand_double_range(grower.random, axis == 1 ? -1.5 : 0.1, 1.5);
        rules = bf_evaluator_new_rules(model->system, &point[2]);
        for (guint axis = 0; axis < G_N_ELEMENTS(point); axis++) {
            g_autoptr(BfEvaluator) jacobian =
                bf_evaluator_new_jacobian(model->system, leaves[axis], axis == 1, 1, &point[2]);
            double numerical = numerical_slope(rules, point, axis);
            double symbolic = value_at(jacobian, point, axis, 0);

            /* A flat stretch, as in sqrt(max(x, 0)), is allowed the chain rule's ∞ × 0. */
            if (isnan(numerical) || (numerical == 0 && !isfinite(symbolic)))
                continue;
            n_sloping += numerical != 0;
            if (!(fabs(symbolic - numerical) <= 1e-6 * (1 + fabs(numerical))))
                g_test_fail_printf("Slope %u is %g, not %g, for %s", axis, symbolic, numerical,
                                   model->text);
        }
    }
    g_test_message("%u slopes other than zero", n_sloping);
    g_assert_cmpuint(n_sloping, >, N_FORMULAS / 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/properties/print-then-parse", test_print_then_parse);
    g_test_add_func("/properties/printing-is-sparing", test_printing_is_sparing);
    g_test_add_func("/properties/derivatives", test_symbolic_against_numerical);
    return g_test_run();
}
