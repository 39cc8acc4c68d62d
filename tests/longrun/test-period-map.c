#include "base/interval.h"
#include "dynamics/longrun/period-map.h"
#include "models.h"
#include "support/fixtures.h"

#include <math.h>

static char *spell(BfOutcome outcome)
{
    if (outcome.fate == BF_FATE_CYCLE)
        return g_strdup_printf("%u", outcome.period);
    return g_strdup(outcome.dies_out ? "dies" : bf_fate_name(outcome.fate));
}

/* `cases` reads "value:outcome value:outcome …". */
static void expect(const char *text, const char *parameter, const char *cases)
{
    g_autoptr(BfModel) model = fixture_model(text);
    BfSetup setup = bf_setup_for_model(model);
    g_auto(GStrv) words = g_strsplit_set(cases, " :", -1);
    guint n = g_strv_length(words) / 2;
    g_autofree double *values = g_new(double, n);
    g_autofree BfOutcome *outcomes = g_new(BfOutcome, n);
    BfPoints points = {n, {fixture_parameter(model, parameter), values}};

    for (guint i = 0; i < n; i++)
        values[i] = g_ascii_strtod(words[2 * i], NULL);
    g_assert_true(bf_period_map(&setup, &points, NULL, 1, outcomes, NULL, NULL));
    for (guint i = 0; i < n; i++) {
        g_autofree char *found = spell(outcomes[i]);

        if (!g_str_equal(found, words[2 * i + 1]))
            g_error("%s at %s = %g gives %s", text, parameter, values[i], found);
    }
}

static void test_maps(void)
{
    expect("logistic-map", "R",
           "0.5:dies 2.8:equilibrium 2.9999:equilibrium 3.0001:undecided 3.3:2 3.5:4 3.566:16 "
           "3.83:3 3.9:chaotic "
           "4.5:diverges");
    expect("leslie", "r", "5:equilibrium 11:3 14.6:6 16:12 17:chaotic");
    expect("maternal", "R", "1.5:quasiperiodic 3:quasiperiodic");
    expect(CIRCLE_MAP, "w", "0.05:equilibrium 0.382:quasiperiodic 0.5:2");
}

static void test_flows(void)
{
    expect("seasonal-food", "lambda",
           "0.6:1 0.0456:2 0.038:4 0.034675:3 0.03566:10 0.0178:chaotic");
    expect(ROSSLER, "c", "2.5:1 3.5:2 4:4 5.7:chaotic");
    expect("lotka-volterra", "a", "1:1 2:1");
    expect("saddle-node", "r", "-1:diverges 1:equilibrium");
    expect("bertalanffy", "r", "-1:dies 1:equilibrium");
}

static void test_crashes_are_no_extinction(void)
{
    expect("delayed-logistic", "tau", "0:equilibrium 3:equilibrium 6:1 14:1 16:1 18:1 20:1");
}

static void test_stiff_creeping_is_no_equilibrium(void)
{
    expect(VAN_DER_POL, "m", "1:1 1500:1 5000:1");
}

static void note_progress(double fraction, gpointer last)
{
    g_assert_true(fraction >= *(double *)last && fraction <= 1);
    *(double *)last = fraction;
}

/* Hénon's equilibrium is stable below a = 3(1 − b)²/4, and its 2-cycle below (1 − b)² + (1 + b)²/4.
 */
static void test_henon_plane(void)
{
    enum { SIDE = 40, N = SIDE * SIDE };
    g_autoptr(BfModel) model = fixture_model(HENON);
    BfSetup setup = bf_setup_for_model(model);
    double as[N], bs[N], progress = 0;
    BfOutcome outcomes[N];
    BfPoints points = {N, {fixture_parameter(model, "a"), as}, {fixture_parameter(model, "b"), bs}};

    for (guint i = 0; i < N; i++) {
        as[i] = bf_interval_cell((BfInterval){0, 1.4}, i % SIDE, SIDE);
        bs[i] = bf_interval_cell((BfInterval){0, 0.3}, i / SIDE, SIDE);
    }
    g_assert_true(bf_period_map(&setup, &points, NULL, 1, outcomes, NULL,
                                &(BfMonitor){NULL, note_progress, &progress}));
    g_assert_cmpfloat(progress, >, 0.5);
    for (guint i = 0; i < N; i++) {
        double first = 0.75 * pow(1 - bs[i], 2), second = pow(1 - bs[i], 2) + pow(1 + bs[i], 2) / 4;

        if (fabs(as[i] - first) < 0.002 || fabs(as[i] - second) < 0.002)
            continue;
        g_assert_cmpint(outcomes[i].fate == BF_FATE_EQUILIBRIUM, ==, as[i] < first);
        g_assert_cmpint(outcomes[i].period == 2, ==, as[i] > first && as[i] < second);
    }
}

static void expect_same_alone(const char *text, const char *parameter, BfInterval span, guint n)
{
    g_autoptr(BfModel) model = fixture_model(text);
    BfSetup setup = bf_setup_for_model(model);
    guint index = fixture_parameter(model, parameter);
    g_autofree double *values = g_new(double, n);
    g_autofree BfOutcome *together = g_new(BfOutcome, n);

    for (guint i = 0; i < n; i++)
        values[i] = bf_interval_node(span, i, n);
    bf_parallel_set_threads(3);
    bf_period_map(&setup, &(BfPoints){n, {index, values}}, NULL, 0.25, together, NULL, NULL);
    bf_parallel_set_threads(1);
    for (guint i = 0; i < n; i += 3) {
        BfOutcome alone;

        bf_period_map(&setup, &(BfPoints){1, {index, values + i}}, NULL, 0.25, &alone, NULL, NULL);
        g_assert_cmpmem(&alone, sizeof alone, &together[i], sizeof alone);
    }
}

static void test_packing_changes_nothing(void)
{
    expect_same_alone("logistic-map", "R", (BfInterval){3.4, 3.9}, 900);
    expect_same_alone(DUFFING, "g", (BfInterval){0.2, 0.3}, 70);
}

static void test_cancelling(void)
{
    g_autoptr(BfModel) model = fixture_model("logistic-map");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    BfSetup setup = bf_setup_for_model(model);
    BfOutcome outcome;

    g_cancellable_cancel(cancellable);
    g_assert_false(
        bf_period_map(&setup, &(BfPoints){1}, NULL, 1, &outcome, NULL, &(BfMonitor){cancellable}));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/period-map/maps", test_maps);
    g_test_add_func("/period-map/flows", test_flows);
    g_test_add_func("/period-map/crashes", test_crashes_are_no_extinction);
    g_test_add_func("/period-map/stiff", test_stiff_creeping_is_no_equilibrium);
    g_test_add_func("/period-map/plane", test_henon_plane);
    g_test_add_func("/period-map/packing", test_packing_changes_nothing);
    g_test_add_func("/period-map/cancelling", test_cancelling);
    return g_test_run();
}
