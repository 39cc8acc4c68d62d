#include "dynamics/equilibria/landmarks.h"
#include "support/fixtures.h"

#include <math.h>

#define SQUARE "\nx(0) = 0 in -2..2\ny(0) = 0 in -2..2"

static GPtrArray *trace(const char *id_or_text, const char *assignments, guint count)
{
    g_autoptr(BfModel) model = fixture_model(id_or_text);
    BfSetup setup = fixture_setup(model, assignments);
    g_autoptr(GPtrArray) equilibria = bf_equilibria_find(&setup, 1, NULL, NULL, NULL);
    GPtrArray *halves =
        bf_separatrices_trace(&setup, equilibria, (BfPlaneBox){{-2, -2}, {2, 2}}, NULL);

    g_assert_cmpuint(halves->len, ==, count);
    return halves;
}

/* The unstable manifold is y = x²/3 in both, and the flow's stable one is the y axis. */
static void test_manifolds(gconstpointer text)
{
    g_autoptr(GPtrArray) halves = trace(text, "", g_str_has_prefix(text, "dx") ? 4 : 2);

    for (guint i = 0; i < halves->len; i++) {
        const BfSeparatrix *half = halves->pdata[i];
        const BfPoint *points = (BfPoint *)half->points->data;
        BfPoint end = points[half->points->len - 1];

        g_assert_cmpint(half->is_stable, ==, i >= 2);
        g_assert_cmpfloat(MAX(fabs(end.x), fabs(end.y)), >, 2);
        for (guint k = 1; k < half->points->len; k++) {
            BfPoint a = points[k - 1], b = points[k];

            assert_close(half->is_stable ? b.x : b.y - b.x * b.x / 3, 0, 1e-6);
            if (MAX(fabs(b.x), fabs(b.y)) < 2)
                g_assert_cmpfloat(hypot(b.x - a.x, b.y - a.y), <, 0.05);
        }
    }
}

/* Under founder control the saddle's unstable halves end where one species has won. */
static void test_founder_control(void)
{
    g_autoptr(GPtrArray) halves = trace("two-species", "a2=1 c1=-2 c2=-2", 4);
    g_autoptr(GPtrArray) axes = trace("lotka-volterra", "", 2);
    g_autoptr(GPtrArray) none = trace("budworm", "", 0);

    for (guint i = 0; i < halves->len; i++) {
        const BfSeparatrix *half = halves->pdata[i];
        BfPoint end = g_array_index(half->points, BfPoint, half->points->len - 1);

        assert_close(fabs(end.x - end.y), half->is_stable ? 0 : 1, 1e-5);
    }
}

static void test_inflections(void)
{
    const struct {
        const char *model, *assignments;
        guint count;
        double last;
    } curves[] = {
        {"verhulst", "", 1, 50},
        {"gompertz", "", 1, 100 / G_E},
        {"bertalanffy", "", 1, 8 * 33.8157 / 27},
        {"richards", "", 1, 35 / sqrt(3)},
        {"generalized-logistic", "", 1, 100 / cbrt(7)},
        {"generalized-logistic", "K=30 alpha=1.5 beta=1.5 gamma=2.5", 1, 30 * pow(3.5, -1 / 1.5)},
        {"allee", "", 2, 40 + sqrt(8400) / 3},
        {"mitscherlich", "", 0},
        {"logistic-map", "", 0},
        {"dx/dt = 1/(x - 1)^2\nx(0) = 2", "", 0},
    };

    for (guint i = 0; i < G_N_ELEMENTS(curves); i++) {
        g_autoptr(BfModel) model = fixture_model(curves[i].model);
        BfSetup setup = fixture_setup(model, curves[i].assignments);
        g_autoptr(GArray) found = bf_inflections_find(&setup, 0, 150);

        g_assert_cmpuint(found->len, ==, curves[i].count);
        if (found->len == 0)
            continue;
        assert_close(g_array_index(found, BfInflection, found->len - 1).state, curves[i].last,
                     1e-10);
        g_assert_true(g_array_index(found, BfInflection, found->len - 1).is_fastest);
    }
}

static void start_beside(const char *id, const char *assignments, guint index, double *start)
{
    g_autoptr(BfModel) model = fixture_model(id);
    BfSetup setup = fixture_setup(model, assignments);
    g_autoptr(GPtrArray) equilibria = bf_equilibria_find(&setup, 1, NULL, NULL, NULL);

    bf_equilibrium_start_beside(&setup, equilibria->pdata[index], 0, start);
}

static void test_start_beside(void)
{
    double start[2] = {0};

    start_beside("linear", "a=0 b=1 c=4 d=0", 0, start);
    assert_close(start[1] / start[0], 2, 1e-9);
    g_assert_cmpfloat(fabs(start[1]), <, 0.05);
    /* The missing species invades. */
    start_beside("two-species", "", 3, start);
    g_assert_true(start[0] < 1 && start[0] > 0.95 && start[1] > 0);
    start_beside("lotka-volterra", "", 1, start);
    assert_close(hypot(start[0] - 1, start[1] - 1), 0.01, 1e-9);
    /* The formula is undefined above K. */
    start_beside("generalized-logistic", "gamma=2.5", 1, start);
    g_assert_true(start[0] < 100 && start[0] > 95);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/landmarks/flow-manifolds", "dx/dt = x\ndy/dt = x^2 - y" SQUARE,
                         test_manifolds);
    g_test_add_data_func("/landmarks/map-manifolds",
                         "x[t+1] = -2*x\ny[t+1] = y/4 + 1.25*x^2" SQUARE, test_manifolds);
    g_test_add_func("/landmarks/founder-control", test_founder_control);
    g_test_add_func("/landmarks/inflections", test_inflections);
    g_test_add_func("/landmarks/start-beside", test_start_beside);
    return g_test_run();
}
