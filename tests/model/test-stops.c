/* What a run that cannot go on says about itself. */
#include "engine/stepper.h"
#include "support/fixtures.h"

#include <math.h>

static void assert_stops(const BfSetup *setup, const char *message)
{
    g_autoptr(BfStepper) stepper = bf_stepper_new(setup);
    g_autoptr(GError) error = NULL;

    g_assert_false(bf_stepper_advance(stepper, 20, NULL, &error));
    assert_contains(error->message, message);
}

static void test_causes(void)
{
    static const char *const cases[][2] = {
        {"x' = -x/abs(x)", "t = 0.1: the rate of change jumps"},
        {"x' = 1/(1 - x)", "t = 0.405: the rate of change jumps"},
        {"x' = -x/abs(x)\ny' = y", "the rate of change jumps"},
        {"x' = x^2", "t = 10: it grows without limit"},
        {"x' = -x^2\nx(0) = -1", "t = 1: it falls without limit"},
        {"x' = exp(x)", "grows without limit"},
        {"x' = y\ny' = x^3", "grows without limit"},
        {"x' = -x(t - 1)\nhistory x = sqrt(t)", "the history has no value"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfModel) model = fixture_model(cases[i][0]);
        BfSetup setup = bf_setup_for_model(model);

        assert_stops(&setup, cases[i][1]);
    }
}

static void test_parameter_that_is_no_number(void)
{
    static const char *const ids[] = {"logistic-map", "verhulst", "delayed-logistic"};

    for (guint i = 0; i < G_N_ELEMENTS(ids); i++) {
        g_autoptr(BfModel) model = fixture_model(ids[i]);
        BfSetup setup = bf_setup_for_model(model);

        setup.parameters[fixture_parameter(model, i == 0 ? "R" : "r")] = NAN;
        assert_stops(&setup, "is not a number");
    }
}

static void test_switch_from_rest_is_crossed(void)
{
    g_autoptr(BfModel) model = fixture_model("x' = heav(t - 10) - x\nx(0) = 0");
    BfSetup setup = bf_setup_for_model(model);
    g_autoptr(BfStepper) stepper = bf_stepper_new(&setup);

    g_assert_true(bf_stepper_advance(stepper, 11, NULL, NULL));
    assert_close(*bf_stepper_state(stepper), 1 - exp(-1), 1e-8);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stops/causes", test_causes);
    g_test_add_func("/stops/not-a-number", test_parameter_that_is_no_number);
    g_test_add_func("/stops/switch-from-rest", test_switch_from_rest_is_crossed);
    return g_test_run();
}
