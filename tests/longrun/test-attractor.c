/* The verdict against closed forms, published exponents and periods found with SciPy. */
#include "dynamics/longrun/attractor.h"
#include "model/method.h"
#include "models.h"
#include "support/fixtures.h"

#include <math.h>

typedef struct {
    const char *model, *values;
    double expected, tolerance;
} Case;

static BfAttractor *expect(BfFate fate, const char *text, const char *values)
{
    g_autoptr(BfModel) model = fixture_model(text);
    BfSetup setup = fixture_setup(model, values);
    BfAttractor *attractor = bf_attractor_find(&setup, NULL, NULL, NULL);

    if (attractor->fate != fate)
        g_error("%s with “%s” is %s, not %s", text, values, bf_fate_name(attractor->fate),
                bf_fate_name(fate));
    return attractor;
}

static void test_equilibria_and_their_places(void)
{
    static const Case cases[] = {
        {"logistic-map", "R=2.8", 1 - 1 / 2.8, 1e-9},
        {"logistic-map", "R=2.9999", 1 - 1 / 2.9999, 1e-9},
        {"logistic-map", "R=3", 2. / 3, 1e-7},
        {"leslie", "r=9.5 x=14.7 y=14.8", 14.722195, 1e-5},
        {"generalized-logistic", "", 100, 1e-6},
        {"generalized-logistic", "gamma=0.5", 100, 1e-6},
        {"food-supply", "", 2.67667075, 1e-7},
        {"delayed-logistic", "tau=5.2", 500, 1e-5},
        {"verhulst", "r=1e-9", 100, 1e-6},
        {"verhulst", "K=1e-20", 1e-20, 1e-26},
        {"x' = r (1 - x) + 0 sin(t)\nperiod 2 pi\nr = 1\nx(0) = 0", "", 1, 1e-7},
        {LORENZ, "r=10", 4.898979486, 1e-7},
    };

    for (const Case *each = cases; each < cases + G_N_ELEMENTS(cases); each++) {
        g_autoptr(BfAttractor) found = expect(BF_FATE_EQUILIBRIUM, each->model, each->values);

        assert_close(fabs(found->state[0]), each->expected, each->tolerance);
        g_assert_cmpfloat(found->min[0], ==, found->max[0]);
        g_assert_false(found->dies_out || found->is_unstable);
        g_assert_true(isnan(found->period));
    }
}

static void test_exponents_of_equilibria(void)
{
    static const Case cases[] = {
        {"logistic-map", "R=2.8", -0.2231435513, 1e-9},
        {"food-supply", "", -0.37423472, 1e-7},
        {"delayed-logistic", "", -0.1304775, 1e-4},
        {"verhulst", "r=1e6", -1e6, 1},
        {"maternal", "N=2 X=2", 0, 1e-12},
        {"maternal-competition", "", 0, 1e-12},
        {"maternal-competition", "R=1.5 r=1.9", 0, 1e-12},
    };
    g_autoptr(BfAttractor) flat = expect(BF_FATE_EQUILIBRIUM, "logistic-map", "R=2");

    for (const Case *each = cases; each < cases + G_N_ELEMENTS(cases); each++) {
        g_autoptr(BfAttractor) found = expect(BF_FATE_EQUILIBRIUM, each->model, each->values);

        assert_close(found->lyapunov, each->expected, each->tolerance);
    }
    g_assert_cmpfloat(flat->lyapunov, ==, -INFINITY);
}

static void test_periods_of_cycles(void)
{
    static const Case cases[] = {
        {"logistic-map", "", 4, 1e-12},
        {"logistic-map", "R=3.0001", 2, 1e-12},
        {"logistic-map", "R=3.4494", 2, 1e-12},
        {"logistic-map", "R=3.5699", 128, 1e-12},
        {"logistic-map", "R=3.8285", 3, 1e-12},
        {"leslie", "r=16", 12, 1e-12},
        {"lotka-volterra", "", 9.870133, 1e-6},
        {"linear", "a=0 d=0", 2 * G_PI, 1e-6},
        {"delayed-logistic", "tau=6", 25.10, 0.02},
        {"forced-decay", "", 1, 1e-12},
        {"seasonal-food", "lambda=0.6", 1, 1e-12},
        {"seasonal-food", "lambda=0.038", 4, 1e-12},
        {"seasonal-food", "lambda=0.0377", 8, 1e-12},
        {"seasonal-food", "lambda=0.034675", 3, 1e-12},
        {"seasonal-food", "lambda=0.03566", 10, 1e-12},
        {"seasonal-food", "lambda=0.035715", 24, 1e-12},
        {"seasonal-food", "lambda=0.0765 kappa=0.02", 1, 1e-12},
        {"x' = sin(t) - x(t - 0.5)\nperiod 2 pi\nx(0) = 0", "", 1, 1e-12},
        {"x[t+1] = x / 2 + cos(2 pi t / 12)\nx(0) = 0", "", 12, 1e-12},
        {VAN_DER_POL, "", 6.66328686, 1e-6},
        {ROSSLER, "c=3.5", 11.54521829, 1e-6},
        {HASTINGS_POWELL, "b=2.2", 57.7923028, 1e-5},
        {CIRCLE_MAP, "w=0.5", 2, 1e-12},
    };

    for (const Case *each = cases; each < cases + G_N_ELEMENTS(cases); each++) {
        g_autoptr(BfAttractor) found = expect(BF_FATE_CYCLE, each->model, each->values);

        assert_close(found->period, each->expected, each->tolerance);
        g_assert_cmpfloat(found->lyapunov, <=, 0);
    }
}

static void test_extremes_and_exponents_of_cycles(void)
{
    g_autoptr(BfAttractor) logistic = expect(BF_FATE_CYCLE, "logistic-map", "");
    g_autoptr(BfAttractor) leslie = expect(BF_FATE_CYCLE, "leslie", "r=9.5");
    g_autoptr(BfAttractor) delayed = expect(BF_FATE_CYCLE, "delayed-logistic", "tau=6");
    g_autoptr(BfAttractor) seasonal = expect(BF_FATE_CYCLE, "seasonal-food", "");
    g_autoptr(BfAttractor) forced = expect(BF_FATE_CYCLE, "forced-decay", "");
    g_autoptr(BfAttractor) duffing = expect(BF_FATE_CYCLE, DUFFING, "g=0.1");

    assert_close(logistic->lyapunov, -0.872507, 1e-6);
    assert_close(leslie->max[0], 32.552077, 1e-5);
    assert_close(delayed->min[0], 98.627, 0.01);
    assert_close(delayed->max[0], 1149.27, 0.05);
    g_assert_cmpfloat(seasonal->period, ==, 2);
    assert_close(seasonal->min[0], 0.00313, 2e-5);
    assert_close(seasonal->max[0], 3.3889, 0.002);
    /* (sin t − cos t)/2 */
    assert_close(forced->max[0], G_SQRT2 / 2, 1e-7);
    assert_close(forced->state[0], -0.5, 1e-7);
    assert_close(forced->lyapunov, -1, 1e-6);
    /* Complex multipliers share the damping equally. */
    assert_close(duffing->lyapunov, -0.125, 1e-3);
}

static void test_exponents_of_chaos(void)
{
    static const Case cases[] = {
        {"logistic-map", "R=3.65", 0.2556, 0.005},
        {"logistic-map", "R=4", G_LN2, 0.001},
        {"leslie", "r=17", 0.117, 0.006},
        {"seasonal-food", "lambda=0.0178", 0.0021, 0.0004},
        {TENT_MAP, "", G_LN2, 1e-6},
        {TENT_MAP, "m=1.5", 0.4054651, 1e-6},
        {HENON, "", 0.4192, 0.003},
        {LORENZ, "", 0.9056, 0.02},
        {ROSSLER, "", 0.0714, 0.005},
        {MACKEY_GLASS, "", 0.0052, 0.001},
    };

    for (const Case *each = cases; each < cases + G_N_ELEMENTS(cases); each++) {
        g_autoptr(BfAttractor) found = expect(BF_FATE_CHAOTIC, each->model, each->values);

        assert_close(found->lyapunov, each->expected, each->tolerance);
    }
}

static void test_mean_periods(void)
{
    static const Case cases[] = {
        {"maternal", "", 13.55, 0.005},
        {"maternal", "R=2.25", 11, 0.005},
        {CIRCLE_MAP, "", 2.643089, 1e-3},
    };
    g_autoptr(BfAttractor) sheared =
        expect(BF_FATE_QUASIPERIODIC, "maternal", "R=3 M=10 N=400 X=500");
    g_autoptr(BfAttractor) alone = expect(BF_FATE_QUASIPERIODIC, "maternal-competition", "Nl=0");
    g_autoptr(BfAttractor) driven =
        expect(BF_FATE_QUASIPERIODIC, "x' = sin(t) + sin(sqrt(2) * t) - x\nx(0) = 0", "");

    for (const Case *each = cases; each < cases + G_N_ELEMENTS(cases); each++) {
        g_autoptr(BfAttractor) found = expect(BF_FATE_QUASIPERIODIC, each->model, each->values);

        assert_close(found->period, each->expected, each->tolerance);
        assert_close(found->lyapunov, 0, 1e-4);
    }
    assert_close(sheared->lyapunov, 0, 1e-4);
    g_assert_true(alone->vanishes[1]);
    assert_close(driven->lyapunov, -1, 1e-3);
}

static void test_dying_out(void)
{
    static const Case cases[] = {
        {"geometric", "lambda=0.9"}, {"logistic-map", "R=1"}, {"allee", "N=19"},
        {"pitchfork", "r=0"},        {"linear", ""},          {"bertalanffy", "N=0"},
    };
    g_autoptr(BfAttractor) maternal_wins =
        expect(BF_FATE_QUASIPERIODIC, "maternal-competition", "R=1.1 r=2.1 M=2.1");
    g_autoptr(BfAttractor) maternal_loses =
        expect(BF_FATE_CYCLE, "maternal-competition", "R=1.1 r=2.1 M=1.9");
    g_autoptr(BfAttractor) crash = expect(BF_FATE_CYCLE, "delayed-logistic", "r=0.5 tau=10");
    g_autoptr(BfAttractor) underflow = expect(BF_FATE_EQUILIBRIUM, "ricker", "r=8");

    for (const Case *each = cases; each < cases + G_N_ELEMENTS(cases); each++) {
        g_autoptr(BfAttractor) found = expect(BF_FATE_EQUILIBRIUM, each->model, each->values);

        g_assert_true(found->dies_out && found->vanishes[0]);
        g_assert_null(found->message);
    }
    g_assert_true(maternal_wins->vanishes[1] && !maternal_wins->vanishes[0]);
    g_assert_true(maternal_loses->vanishes[0] && !maternal_loses->vanishes[1]);
    g_assert_false(maternal_loses->dies_out);
    g_assert_true(crash->min[0] > 0 && crash->min[0] < 1e-30);
    assert_contains(underflow->message, "too near it");
}

static void test_starts_on_repellers(void)
{
    static const Case cases[] = {
        {"logistic-map", "R=4 x=0.5", 2 * G_LN2, 1e-9},
        {"logistic-map", "R=4 x=0.75", G_LN2, 1e-9},
        {TENT_MAP, "x=0.25", G_LN2, 1e-9},
        {"allee", "N=20", 0.24, 1e-9},
        {"lotka-volterra", "N=0", 1, 1e-9},
    };
    g_autoptr(BfAttractor) beside = expect(BF_FATE_EQUILIBRIUM, "pitchfork", "x=1e-200");

    for (const Case *each = cases; each < cases + G_N_ELEMENTS(cases); each++) {
        g_autoptr(BfAttractor) found = expect(BF_FATE_EQUILIBRIUM, each->model, each->values);

        g_assert_true(found->is_unstable);
        assert_close(found->lyapunov, each->expected, each->tolerance);
    }
    assert_close(beside->state[0], G_SQRT2 / 2, 1e-7);
}

static void test_divergence_is_explained(void)
{
    static const char *const cases[][3] = {
        {"logistic-map", "R=4.5", "t = 15"},
        {"saddle-node", "r=-0.5", "t = 2.2214"}, /* π/√2 */
        {"geometric", "", "without limit"},
        {"malthus", "r=1e-9", "without limit"},
        {"x' = 1\nx(0) = 0", "", "without limit"},
        {"x[t+1] = x + 1\nx(0) = 0", "", "without limit"},
        {NICHOLSON_BAILEY, "", "without limit"},
        {"generalized-logistic", "gamma=2.5 N=110", "fractional power"},
        {"delayed-logistic", "tau=-1", "negative"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfAttractor) found = expect(BF_FATE_DIVERGES, cases[i][0], cases[i][1]);

        assert_contains(found->message, cases[i][2]);
        g_assert_true(isnan(found->lyapunov) && isnan(found->max[0]));
    }
}

static void test_chaos_then_overflow(void)
{
    g_autoptr(BfAttractor) found = expect(BF_FATE_DIVERGES, "maternal", "R=3 M=10 N=1000 X=1000");

    assert_contains(found->message, "without limit");
    g_assert_cmpfloat(found->lyapunov, >, 0.01);
}

static void test_slow_spiral_is_no_cycle(void)
{
    g_autoptr(BfAttractor) found = expect(BF_FATE_UNDECIDED, "linear", "a=-1e-5 d=-1e-5");

    g_assert_true(isnan(found->period));
    assert_close(found->lyapunov, -1e-5, 1e-5);
}

static void test_euler_makes_verhulst_cycle(void)
{
    g_autoptr(BfModel) model = fixture_model("verhulst");
    g_autoptr(BfSystem) map = bf_system_discretise(model->system, BF_METHOD_EULER, NULL);
    BfSetup setup = fixture_setup(model, "r=1");
    g_autoptr(BfAttractor) found = NULL;

    /* The logistic map at R = 1 + r h = 3.5. */
    setup.system = map;
    setup.parameters[model->n_parameters] = 2.5;
    found = bf_attractor_find(&setup, NULL, NULL, NULL);
    g_assert_cmpfloat(found->period, ==, 4);
    assert_close(found->lyapunov, -0.872507, 1e-6);
}

static void cancel_at_first_stage(const BfAttractor *so_far, gpointer cancellable)
{
    g_assert_cmpint(so_far->fate, ==, BF_FATE_UNDECIDED);
    g_assert_true(so_far->min[0] < 2. / 3 && so_far->max[0] > 2. / 3);
    g_cancellable_cancel(cancellable);
}

static void test_long_runs_report_and_stop(void)
{
    g_autoptr(BfModel) model = fixture_model("logistic-map");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    BfSetup plain = fixture_setup(model, "R=3.2"), slow = fixture_setup(model, "R=3.0000001");
    g_autoptr(BfAttractor) found =
        bf_attractor_find(&plain, cancel_at_first_stage, cancellable, cancellable);

    g_assert_nonnull(found);
    g_assert_null(bf_attractor_find(&slow, cancel_at_first_stage, cancellable, cancellable));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/attractor/equilibria/places", test_equilibria_and_their_places);
    g_test_add_func("/attractor/equilibria/exponents", test_exponents_of_equilibria);
    g_test_add_func("/attractor/cycles/periods", test_periods_of_cycles);
    g_test_add_func("/attractor/cycles/extremes", test_extremes_and_exponents_of_cycles);
    g_test_add_func("/attractor/chaos", test_exponents_of_chaos);
    g_test_add_func("/attractor/quasiperiodic", test_mean_periods);
    g_test_add_func("/attractor/dying-out", test_dying_out);
    g_test_add_func("/attractor/repellers", test_starts_on_repellers);
    g_test_add_func("/attractor/divergence", test_divergence_is_explained);
    g_test_add_func("/attractor/chaos-then-overflow", test_chaos_then_overflow);
    g_test_add_func("/attractor/slow-spiral", test_slow_spiral_is_no_cycle);
    g_test_add_func("/attractor/euler", test_euler_makes_verhulst_cycle);
    g_test_add_func("/attractor/stages", test_long_runs_report_and_stop);
    return g_test_run();
}
