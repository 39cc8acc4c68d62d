/* Single runs against closed forms and values computed with SciPy and mpmath. */
#include "base/error.h"
#include "engine/stepper.h"
#include "model/method.h"
#include "support/fixtures.h"

#include <math.h>

typedef struct {
    const char *model, *assignments;
    double until, expected[3], tolerance;
} Reference;

static const Reference REFERENCES[] = {
    {"geometric", "", 20, {383.375999245}, 4e-6},
    {"logistic-map", "", 25, {0.500788228969}, 5e-9},
    {"logistic-map", "R=2.8", 200, {0.642857142857143}, 1e-13},
    {"seasonal-logistic", "", 25, {122.499616902}, 1e-6},
    {"ricker", "", 25, {0.407845028546}, 4e-9},
    {"maternal", "", 100, {1.61492168076, 1.10667255752}, 1e-8},
    {"maternal-competition", "", 500, {0.876049717724, 0.123950282276, 2}, 1e-9},
    {"leslie", "", 30, {5.22620323536, 40.4265545065}, 5e-8},
    {"lotka-volterra-map", "", 50, {0.643071600992, 0.480826084152}, 5e-9},
    {"verhulst-trapezoid", "", 4, {703.875223093}, 7e-6},
    {"malthus", "", 10, {100.427684616}, 1e-6},
    {"verhulst", "", 8, {74.1841337161}, 1e-6},
    {"birth-death", "", 6, {65.8262529555}, 1e-6},
    {"allee", "", 8, {85.6231251098}, 1e-6},
    {"generalized-logistic", "", 50, {80.5443403001}, 1e-6},
    {"bertalanffy", "", 20, {18.4944347101}, 1e-6},
    {"richards", "", 7, {24.059992317}, 1e-6},
    {"gompertz", "", 8, {65.8512606429}, 1e-6},
    {"mitscherlich", "", 5, {77.6869839852}, 1e-6},
    {"budworm", "", 10, {0.733045869496}, 1e-8},
    {"lotka-volterra", "", 100, {1.59893239966, 0.367893524233}, 1e-7},
    {"two-species", "", 6, {0.741880482008, 0.481175154507}, 1e-8},
    {"food-supply", "", 10, {3.07660663057, 6.3397877829}, 1e-7},
    {"seasonal-food", "", 500, {2.53785269277, 38.821499994}, 1e-6},
    {"gallopin", "", 10, {2.31833813324, 1.40798013737}, 1e-7},
    {"saddle-node", "", 2, {0.628183454905}, 1e-8},
    {"transcritical", "", 5, {0.376409655715}, 1e-8},
    {"pitchfork", "", 5, {0.613102599847}, 1e-8},
    {"linear", "", 5, {0.10435348627, 0.352768526289}, 1e-8},
    {"forced-decay", "", 5, {-0.611186309565}, 1e-8},
    {"delayed-logistic", "", 30, {475.190101}, 1e-5},
    {"delayed-logistic", "tau=6", 60, {109.363185}, 1e-5},
    {"delayed-logistic", "tau=0", 15, {238.118975}, 1e-5},
    /* At ρ = 0 nothing is eaten. */
    {"food-supply", "rho=0", 10, {0, 40.1}, 1e-9},
    {"food-supply", "rho=0 f=0", 10, {0, 40}, 1e-9},
    /* With γ < 1 the run reaches K in a finite time, and rounding must not push it past. */
    {"generalized-logistic", "gamma=0.5 r=1", 100, {100}, 1e-8},
    /* Fibonacci from 1, 1. */
    {"x[n+1] = x[n] + x[n-1]\nx(0) = 1", "", 9, {89}, 1e-12},
    /* By the method of steps: 1 − t + (t − 1)²/2 − (t − 2)³/6. */
    {"x' = -x(t - 1)\nx(0) = 1", "", 3, {-1. / 6}, 1e-9},
    {"x' = -x(t - 1)\nx(0) = 1\nhistory x = 0", "", 3, {-0.5}, 1e-8},
    /* cos t solves this for all time. */
    {"x' = -x(t - pi/2)\nx(0) = 1\nhistory x = cos(t)", "", 20, {0.408082061813392}, 1e-8},
    /* Stiff: it follows cos t within 1e-7 sin t. */
    {"x' = -1e7 (x - cos(t))\nx(0) = 0", "", 100, {0.862318872287684 - 5.0636564e-8}, 1e-8},
};

static void assert_reaches(const BfSetup *setup, double until, const double *expected,
                           guint n_variables, double tolerance)
{
    g_autoptr(BfStepper) stepper = bf_stepper_new(setup);
    g_autoptr(GError) error = NULL;

    bf_stepper_advance(stepper, until, NULL, &error);
    g_assert_no_error(error);
    for (guint i = 0; i < n_variables; i++)
        assert_close(bf_stepper_state(stepper)[i], expected[i], tolerance);
}

static void test_reference(gconstpointer data)
{
    const Reference *reference = data;
    g_autoptr(BfModel) model = fixture_model(reference->model);
    BfSetup setup = fixture_setup(model, reference->assignments);

    assert_reaches(&setup, reference->until, reference->expected, model->n_variables,
                   reference->tolerance);
}

/* exp(st) solves x′ = s exp(sτ) x(t − τ), however short the delay is beside the steps. */
static void test_short_delays(void)
{
    g_autoptr(BfModel) model =
        fixture_model("x' = s exp(s tau) x(t - tau)\nx(0) = 1\nhistory x = exp(s t)\n"
                      "s = -0.3\ntau = 1");

    for (int power = 0; power <= 12; power++) {
        BfSetup setup = bf_setup_for_model(model);

        setup.parameters[fixture_parameter(model, "tau")] = pow(0.2, power);
        assert_reaches(&setup, 10, &(double){exp(-3)}, 1, 1e-9);
    }
}

static void test_dying_population_keeps_its_digits(void)
{
    g_autoptr(BfModel) model = fixture_model("malthus");
    BfSetup setup = fixture_setup(model, "r=-1 N=1");

    assert_reaches(&setup, 500, &(double){exp(-500)}, 1, 1e-7 * exp(-500));
    assert_reaches(&setup, 5000, &(double){0}, 1, G_MINDOUBLE);
}

static void test_methods(void)
{
    static const struct {
        const char *model, *assignments;
        BfMethod method;
        double expected, tolerance;
    } cases[] = {
        {"verhulst", "r=1.7 K=1700 N=0.2", BF_METHOD_EULER, 406.512595187, 1e-6},
        {"verhulst", "r=1.7 K=1700 N=0.2", BF_METHOD_TRAPEZOID, 628.881623288, 1e-6},
        {"forced-decay", "", BF_METHOD_HEUN, -0.610333866297, 1e-10},
        {"forced-decay", "", BF_METHOD_RK4, -0.611185995766, 1e-10},
        /* The rule turns a centre by 2 atan(h/2) a step: cos(100 atan 0.05). */
        {"linear", "a=0 d=0", BF_METHOD_TRAPEZOID, 0.27967020678310556, 1e-12},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfModel) model = fixture_model(cases[i].model);
        g_autoptr(BfSystem) map = bf_system_discretise(model->system, cases[i].method, NULL);
        BfSetup setup = fixture_setup(model, cases[i].assignments);

        setup.system = map;
        setup.parameters[model->n_parameters] = 0.1;
        assert_reaches(&setup, 50, &cases[i].expected, 1, cases[i].tolerance);
    }
}

static void assert_stops(const BfSetup *setup, const char *message)
{
    g_autoptr(BfStepper) stepper = bf_stepper_new(setup);
    g_autoptr(GError) error = NULL;

    g_assert_false(bf_stepper_advance(stepper, 200, NULL, &error));
    g_assert_error(error, BF_ERROR, BF_ERROR_RUN);
    assert_contains(error->message, message);
}

static void test_failures_say_when_and_why(void)
{
    static const char *const cases[][3] = {
        {"logistic-map", "R=4.5", "diverges"},
        {"saddle-node", "r=-1", "diverges at t = 1.5708"},
        {"generalized-logistic", "gamma=2.5 N=110", "t = 0: the formula raises a negative number"},
        {"x[t+1] = ln(x)\nx(0) = 2", "", "t = 3: the formula takes the logarithm"},
        {"x[t+1] = 1/(x - 1)\nx(0) = 2", "", "t = 2: the formula divides by zero"},
        {"x' = -1\ny' = sqrt(x)\nx(0) = 2", "", "t = 2: the formula takes the square root"},
        {"x' = x^2 + x(t - 1)\nx(0) = 1", "", "diverges at t = 0.785"},
        {"delayed-logistic", "tau=-1", "delay cannot be negative"},
        {"seasonal-food", "T=0", "period must be positive"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfModel) model = fixture_model(cases[i][0]);
        BfSetup setup = fixture_setup(model, cases[i][1]);

        assert_stops(&setup, cases[i][2]);
    }
}

/* y = 1 + (2 + 1 + y²)/2 has no real root. */
static void test_failed_implicit_step(void)
{
    g_autoptr(BfModel) model = fixture_model("x' = 1 + x^2\nx(0) = 1");
    g_autoptr(BfSystem) map = bf_system_discretise(model->system, BF_METHOD_TRAPEZOID, NULL);
    BfSetup setup = bf_setup_for_model(model);

    setup.system = map;
    setup.parameters[0] = 1;
    assert_stops(&setup, "t = 1: the implicit step found no solution");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(REFERENCES); i++) {
        const char *model = REFERENCES[i].model;
        g_autofree char *path =
            g_strdup_printf("/runs/reference/%u-%s", i, strchr(model, '=') ? "own" : model);

        g_test_add_data_func(path, &REFERENCES[i], test_reference);
    }
    g_test_add_func("/runs/short-delays", test_short_delays);
    g_test_add_func("/runs/dying-population", test_dying_population_keeps_its_digits);
    g_test_add_func("/runs/methods", test_methods);
    g_test_add_func("/runs/failures", test_failures_say_when_and_why);
    g_test_add_func("/runs/failed-implicit-step", test_failed_implicit_step);
    return g_test_run();
}
