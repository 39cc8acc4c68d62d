/* Pulses and switches that error control alone would step over, against closed forms. */
#include "engine/lanes.h"
#include "engine/stepper.h"
#include "support/fixtures.h"

#include <math.h>

#define UNTIL 1000
#define ROOT_PI 1.7724538509055160

/* The first variable's value at the end. */
static const struct {
    const char *rules;
    double expected;
} CASES[] = {
    {"x' = if 500 < t < 500.01 then 1 else 0", 1.01},
    {"x' = if mod(t - 3, 100) < 0.01 then 1 else 0", 1.1},
    {"x' = heav(t - 500) - heav(t - 500.5)", 1.5},
    {"x' = max(0, 1 - abs(t - 500)/0.01)", 1.01},
    {"x' = exp(-((t - 500)/0.01)^2)", 1 + 0.01 * ROOT_PI},
    {"x' = 1/cosh((t - 500)/2)^2", 5},
    {"x' = 1/(1 + ((t - 500)/0.01)^2)", 1 + 0.01 * G_PI - 4e-7},
    {"x' = tanh((t - 500)/0.001) - tanh((t - 500.1)/0.001)", 1.2},
    {"x' = if sin(2 pi t/100) > cos(0.001) then 1 else 0", 1 + 1 / G_PI},
    {"x' = if 500 < c < 500.01 then 1 else 0\nc' = 1\nc(0) = 0", 1.01},
    {"x' = if 0.5 < y < 0.5001 then 0.01 y else 0\ny' = -0.01 y\ny(0) = 1", 1.0001},
    {"x' = 1 - (if x > 2 then 3 else 0)", 2},
    {"x' = if 500 < t < 500.01 then x(t - 5) else 0", 1.01},
};

static void test_case(gconstpointer index)
{
    g_autofree char *text = g_strconcat(CASES[GPOINTER_TO_UINT(index)].rules, "\nx(0) = 1", NULL);
    double expected = CASES[GPOINTER_TO_UINT(index)].expected;
    g_autoptr(BfModel) model = fixture_model(text);
    BfSetup setup = fixture_setup(model, "");
    g_autoptr(BfStepper) stepper = bf_stepper_new(&setup);
    g_autoptr(BfLanes) lanes = bf_lanes_new(setup.system, 8, 1e-8);

    g_assert_true(bf_stepper_advance(stepper, UNTIL, NULL, NULL));
    assert_close(*bf_stepper_state(stepper), expected, 1e-8);
    bf_lanes_fill(lanes, &setup);
    bf_lanes_start(lanes);
    bf_lanes_advance_to_time(lanes, UNTIL, NULL);
    assert_close(bf_lanes_variable(lanes, 0)[5], expected, 1e-6);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *path = g_strdup_printf("/switches/%u", i + 1);

        g_test_add_data_func(path, GUINT_TO_POINTER(i), test_case);
    }
    return g_test_run();
}
