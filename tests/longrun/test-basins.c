#include "dynamics/longrun/basins.h"
#include "models.h"
#include "support/fixtures.h"

#include <math.h>

/* In the plane of the first two variables. */
static BfBasins *find(const char *text, const char *values, BfInterval span, guint n)
{
    g_autoptr(BfModel) model = fixture_model(text);
    BfSetup setup = fixture_setup(model, values);

    return bf_basins_find(&setup, (BfBasinAxis){0, span, n}, (BfBasinAxis){1, span, n}, 1, NULL);
}

static int label_at(const BfBasins *basins, guint column, guint row)
{
    return basins->labels[row * basins->width + column];
}

static void test_equilibrium_beside_a_cycle(void)
{
    g_autoptr(BfBasins) coarse = find("leslie", "r=9.5", (BfInterval){0, 60}, 20);
    g_autoptr(BfBasins) fine = find("leslie", "r=9.5", (BfInterval){0, 60}, 60);
    const BfBasin *rest = &fine->basins[0], *cycle = &fine->basins[1];

    g_assert_cmpuint(fine->n_basins, ==, 2);
    g_assert_false(fine->is_neutral);
    g_assert_cmpint(rest->outcome.fate, ==, BF_FATE_EQUILIBRIUM);
    assert_close(rest->points[0], log(19) / 0.2, 1e-3);
    g_assert_cmpuint(cycle->outcome.period, ==, 3);
    g_assert_cmpuint(cycle->n_points, ==, 3);
    assert_close(MAX(MAX(cycle->points[0], cycle->points[2]), cycle->points[4]), 32.552077, 1e-3);
    g_assert_cmpuint(rest->n_cells + cycle->n_cells, ==, 60 * 60);
    g_assert_cmpint(label_at(fine, 14, 14), ==, 0);
    for (guint i = 0; i < 20 * 20; i++)
        g_assert_cmpint(coarse->labels[i], ==, label_at(fine, i % 20 * 3 + 1, i / 20 * 3 + 1));
}

static void test_founder_control(void)
{
    g_autoptr(BfBasins) basins = find("two-species", "a2=1 c1=-2 c2=-2", (BfInterval){0, 1}, 16);

    g_assert_cmpuint(basins->n_basins, ==, 2);
    assert_close(basins->basins[0].points[1], 1, 1e-3);
    assert_close(basins->basins[1].points[0], 1, 1e-3);
    /* The species are alike, so whichever is ahead wins. */
    for (guint row = 0; row < 16; row++)
        for (guint column = 0; column < 16; column++)
            if (row != column)
                g_assert_cmpint(label_at(basins, column, row), ==, column > row);
}

static void test_chaos_is_one_attractor(void)
{
    g_autoptr(BfBasins) henon = find(HENON, "", (BfInterval){-2, 2}, 60);
    g_autoptr(BfBasins) lorenz = find(LORENZ, "", (BfInterval){1, 20}, 6);

    g_assert_cmpuint(henon->n_basins, ==, 1);
    g_assert_cmpint(henon->basins[0].outcome.fate, ==, BF_FATE_CHAOTIC);
    g_assert_cmpint(label_at(henon, 30, 30), ==, 0);
    g_assert_cmpint(label_at(henon, 0, 0), ==, BF_BASIN_DIVERGES);
    for (guint i = 0; i < 60 * 60; i++)
        g_assert_true(henon->labels[i] == 0 || henon->labels[i] == BF_BASIN_DIVERGES);
    g_assert_cmpuint(lorenz->n_basins, ==, 1);
    g_assert_cmpuint(lorenz->basins[0].n_cells, ==, 36);
}

/* Below a = 3√3/2 the map keeps the sign of x, so the two halves are mirror images. */
static void test_two_chaotic_attractors(void)
{
    g_autoptr(BfBasins) basins = find("x[t+1] = 2.5 x (1 - x^2)\ny[t+1] = y/2\nx(0) = 0\ny(0) = 0",
                                      "", (BfInterval){-1, 1}, 30);

    g_assert_cmpuint(basins->n_basins, ==, 2);
    g_assert_cmpint(basins->basins[1].outcome.fate, ==, BF_FATE_CHAOTIC);
    for (guint i = 0; i < 30 * 30; i++)
        g_assert_cmpint(basins->labels[i], ==, i % 30 >= 15);
}

static void test_closed_curves_attract(void)
{
    g_autoptr(BfBasins) flow = find(VAN_DER_POL, "", (BfInterval){-3, 3}, 9);
    g_autoptr(BfBasins) map = find("lotka-volterra-map", "", (BfInterval){0.1, 1}, 20);
    double widest = 0;

    g_assert_cmpuint(flow->n_basins, ==, 1);
    g_assert_cmpuint(flow->basins[0].n_cells, ==, 80);
    g_assert_cmpint(label_at(flow, 4, 4), ==, BF_BASIN_NEUTRAL);
    for (guint i = 0; i < flow->basins[0].n_points; i++)
        widest = MAX(widest, flow->basins[0].points[2 * i]);
    assert_close(widest, 2.00862, 1e-3);
    g_assert_cmpuint(map->n_basins, ==, 1);
    g_assert_cmpint(map->basins[0].outcome.fate, ==, BF_FATE_QUASIPERIODIC);
    g_assert_cmpuint(map->basins[0].n_cells, ==, 400);
}

static void test_conservative_systems_have_none(void)
{
    static const char *const models[] = {"lotka-volterra", "maternal", "maternal-competition",
                                         STANDARD_MAP};

    for (guint i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autoptr(BfBasins) basins = find(models[i], "", (BfInterval){0.1, 1}, 12);

        g_assert_true(basins->is_neutral);
        g_assert_cmpuint(basins->n_basins, ==, 0);
    }
}

static void test_too_many_attractors(void)
{
    g_autoptr(BfBasins) basins = find("x' = -sin(2 pi x)\ny' = -sin(2 pi y)\nx(0) = 0\ny(0) = 0",
                                      "", (BfInterval){0.5, 6.5}, 12);
    guint n_other = 0;

    g_assert_cmpuint(basins->n_basins, ==, BF_MAX_BASINS);
    for (guint i = 0; i < 12 * 12; i++)
        n_other += basins->labels[i] == BF_BASIN_OTHER;
    g_assert_cmpuint(n_other, ==, 4 * (36 - BF_MAX_BASINS));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/basins/leslie", test_equilibrium_beside_a_cycle);
    g_test_add_func("/basins/founder-control", test_founder_control);
    g_test_add_func("/basins/chaos/one", test_chaos_is_one_attractor);
    g_test_add_func("/basins/chaos/two", test_two_chaotic_attractors);
    g_test_add_func("/basins/closed-curves", test_closed_curves_attract);
    g_test_add_func("/basins/conservative", test_conservative_systems_have_none);
    g_test_add_func("/basins/too-many", test_too_many_attractors);
    return g_test_run();
}
