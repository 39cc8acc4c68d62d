/* Symbolic derivatives against central differences. */
#include "engine/evaluator.h"
#include "model/catalogue.h"
#include "support/fixtures.h"

#include <math.h>

#define NUDGE 1e-6

static void assert_jacobian(const BfModel *model)
{
    const BfSystem *system = model->system;
    guint n = system->n_variables;
    BfSetup setup = bf_setup_for_model(model);
    g_autoptr(BfEvaluator) rules = bf_evaluator_new_rules(system, setup.parameters);
    g_autoptr(BfEvaluator) jacobian =
        bf_evaluator_new_jacobian(system, BF_OP_VARIABLE, 0, n, setup.parameters);
    const double *matrix = bf_evaluator_run(jacobian, 1, setup.start);

    for (guint i = 0; i < n * n; i++) {
        BfSetup above = setup, below = setup;
        double rise;

        above.start[i % n] += NUDGE;
        below.start[i % n] -= NUDGE;
        rise = bf_evaluator_run(rules, 1, above.start)[i / n];
        rise -= bf_evaluator_run(rules, 1, below.start)[i / n];
        assert_close(matrix[i], rise / (2 * NUDGE), 1e-6 * (1 + fabs(matrix[i])));
    }
}

static void test_catalogue(void)
{
    g_auto(GStrv) ids = bf_catalogue_list();

    for (char **id = ids; *id != NULL; id++) {
        g_autoptr(BfModel) model = fixture_model(*id);

        if (model->system->kind != BF_KIND_DELAY)
            assert_jacobian(model);
    }
}

static void test_every_function(void)
{
    static const char *const formulas[] = {
        "sqrt(x y)",       "log10(x) log2(y)",
        "tan(x) / cos(y)", "asin(x) acos(y)",
        "atan(x / y)",     "atan2(x, y)",
        "sinh(x) cosh(y)", "tanh(x - y)",
        "erf(x y)",        "x^y + y^-3",
        "abs(x - y)",      "min(x, y) max(x^2, y)",
        "mod(5 x, y)",     "if(x < y, sin(x y), x)",
    };

    for (guint i = 0; i < G_N_ELEMENTS(formulas); i++) {
        g_autofree char *text =
            g_strdup_printf("x' = %s\ny' = 1\nx(0) = 0.3\ny(0) = 0.7", formulas[i]);
        g_autoptr(BfModel) model = fixture_model(text);

        assert_jacobian(model);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/derivative/catalogue", test_catalogue);
    g_test_add_func("/derivative/every-function", test_every_function);
    return g_test_run();
}
