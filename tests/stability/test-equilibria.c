#include "base/error.h"
#include "dynamics/equilibria/equilibria.h"
#include "dynamics/equilibria/matrix.h"
#include "model/method.h"
#include "models.h"
#include "support/fixtures.h"

#include <math.h>

static GPtrArray *find(const char *id_or_text, const char *assignments, guint period, guint count)
{
    g_autoptr(BfModel) model = fixture_model(id_or_text);
    g_autoptr(GError) error = NULL;
    BfSetup setup = fixture_setup(model, assignments);
    GPtrArray *found = bf_equilibria_find(&setup, period, NULL, NULL, &error);

    g_assert_no_error(error);
    g_assert_cmpuint(found->len, ==, count);
    return found;
}

static const BfEquilibrium *at(const GPtrArray *found, guint index)
{
    return found->pdata[index];
}

typedef struct {
    const char *model, *assignments;
    guint period, count, index;
    const char *stability, *type;
    double state[3];
    BfEigenvalue dominant;
    double tolerance;
} Case;

/* Closed forms, or from SciPy. */
static const Case cases[] = {
    {"logistic-map", "R=2.8", 1, 2, 0, "unstable", "node", {0}, {2.8}, 1e-14},
    {"logistic-map", "R=2.8", 1, 2, 1, "stable", "node", {1 - 1 / 2.8}, {-0.8}, 1e-14},
    {"logistic-map", "R=0.5", 1, 1, 0, "stable", "node", {0}, {0.5}, 1e-14},
    {"logistic-map", "R=3.25", 2, 1, 0, "stable", "node", {0.495265168246}, {-0.0625}, 1e-11},
    {"maternal", "", 1, 2, 1, "neutral", "centre", {2, 2}, {0.888888889, 0.458122847}, 1e-9},
    {"verhulst-trapezoid", "", 1, 2, 1, "stable", "node", {1700}, {0.3 / 3.7}, 1e-10},
    {"verhulst", "K=1e7", 1, 2, 1, "stable", "node", {1e7}, {-0.5}, 1e-12},
    {"birth-death", "", 1, 2, 1, "stable", "node", {100}, {-0.6}, 1e-12},
    {"allee", "", 1, 3, 1, "unstable", "node", {20}, {0.24}, 1e-12},
    {"richards", "beta=0.5", 1, 2, 0, "unstable", "node", {0}, {0.5}, 1e-12},
    {"budworm", "", 1, 4, 2, "unstable", "node", {2}, {0.14}, 1e-12},
    {"food-supply",
     "",
     1,
     1,
     0,
     "stable",
     "spiral",
     {2.67667075, 5.59616212},
     {-0.37423472, 0.34912201},
     1e-8},
    {"food-supply", "kappa=0.01", 1, 2, 0, "unstable", "saddle", {0, 400}, {0.2}, 1e-12},
    {"lotka-volterra", "", 1, 2, 0, "unstable", "saddle", {0, 0}, {1}, 1e-14},
    {"lotka-volterra", "", 1, 2, 1, "neutral", "centre", {1, 1}, {0, G_SQRT2 / 2}, 1e-14},
    {"two-species", "", 1, 4, 3, "unstable", "saddle", {1, 0}, {0.4}, 1e-14},
    {"linear", "a=0.2 d=0.2", 1, 1, 0, "unstable", "spiral", {0, 0}, {0.2, 1}, 1e-14},
    {"delayed-logistic",
     "",
     1,
     2,
     1,
     "stable",
     "spiral",
     {500},
     {-0.130477508707176, 0.42411252406319},
     1e-12},
    {"delayed-logistic", "tau=0", 1, 2, 1, "stable", "node", {500}, {-0.3}, 1e-12},
    {"delayed-logistic", "tau=1e-9", 1, 2, 1, "stable", "node", {500}, {-0.3}, 1e-9},
    {"forced-decay", "", 1, 1, 0, "stable", "node", {-0.5}, {0.0018674427317}, 1e-9},
    {"seasonal-food",
     "",
     1,
     1,
     0,
     "unstable",
     "saddle",
     {0.244965965, 40.6411783},
     {-4.779576},
     1e-5},
    {LORENZ, "r=2.5", 1, 3, 1, "unstable", "saddle", {0, 0, 0}, {1.22681202353686}, 1e-12},
    {HENON, "a=0.3675", 1, 2, 1, "neutral", "degenerate", {1 / 1.05, 0.3 / 1.05}, {-1}, 1e-12},
    {MACKEY_GLASS,
     "",
     1,
     2,
     1,
     "unstable",
     "spiral",
     {1},
     {0.0412907345433867, 0.139066373590132},
     1e-12},
    {DELAYED_LOGISTIC_MAP,
     "r=1.5",
     1,
     2,
     1,
     "stable",
     "spiral",
     {1 / 3.0, 1 / 3.0},
     {0.5, 0.5},
     1e-14},
    {"dx/dt = -x(t - 1) - x(t - 3)/2\nx(0) = 1 in -1..1",
     "",
     1,
     1,
     0,
     "stable",
     "spiral",
     {0},
     {-0.0360369842, 0.97636136584},
     1e-10},
};

static void test_case(gconstpointer data)
{
    const Case *c = data;
    g_autoptr(GPtrArray) found = find(c->model, c->assignments, c->period, c->count);
    const BfEquilibrium *equilibrium = at(found, c->index);

    g_assert_cmpstr(bf_stability_keyword(equilibrium->stability), ==, c->stability);
    g_assert_cmpstr(bf_equilibrium_type_keyword(equilibrium->type), ==, c->type);
    for (guint i = 0; i < equilibrium->n_variables; i++) {
        if (c->state[i] == 0)
            g_assert_cmpfloat(equilibrium->points[i], ==, 0);
        assert_close(equilibrium->points[i], c->state[i], c->tolerance);
    }
    assert_close(equilibrium->eigenvalues[0].re, c->dominant.re, c->tolerance);
    assert_close(equilibrium->eigenvalues[0].im, c->dominant.im, c->tolerance);
}

static void test_interior(void)
{
    g_autoptr(GPtrArray) budworm = find("budworm", "", 1, 4);
    g_autoptr(GPtrArray) leslie = find("leslie", "", 1, 2);
    g_autoptr(GPtrArray) chain = find(HASTINGS_POWELL, "", 1, 4);
    g_autoptr(GPtrArray) hosts = find(NICHOLSON_BAILEY, "", 1, 2);
    g_autoptr(GPtrArray) flies = find(BLOWFLIES, "", 1, 2);

    assert_close(at(budworm, 1)->points[0], 4 - sqrt(11), 1e-13);
    assert_close(at(budworm, 3)->points[0], 4 + sqrt(11), 1e-13);
    g_assert_true(bf_equilibrium_attracts(at(budworm, 1)) &&
                  bf_equilibrium_attracts(at(budworm, 3)));
    assert_close(at(leslie, 1)->points[0], log(22) / 0.2, 1e-12);
    assert_close(at(chain, 2)->points[2], 9.808199707903613, 1e-11);
    assert_close(at(chain, 2)->eigenvalues[0].re, 0.03868705532527447, 1e-12);
    assert_close(at(hosts, 1)->points[0], 2 * G_LN2 / 0.068, 1e-12);
    assert_close(at(flies, 1)->points[0], 1000 * log(8 / 0.175), 1e-9);
}

static void test_cycles(void)
{
    g_autoptr(GPtrArray) logistic = find("logistic-map", "R=3.83", 3, 2);
    g_autoptr(GPtrArray) leslie = find("leslie", "", 3, 2);
    g_autoptr(GPtrArray) seasons = find("seasonal-food", "", 2, 1);

    g_assert_cmpint(at(logistic, 0)->stability, ==, BF_STABILITY_STABLE);
    g_assert_cmpint(at(logistic, 1)->stability, ==, BF_STABILITY_UNSTABLE);
    assert_close(at(logistic, 0)->points[2], 0.957416597519, 1e-11);
    g_assert_cmpint(at(leslie, 0)->stability, ==, BF_STABILITY_STABLE);
    assert_close(at(leslie, 0)->points[2], 40.4265568734, 1e-9);
    assert_close(at(leslie, 0)->points[3], 5.2261968292, 1e-9);
    assert_close(at(seasons, 0)->points[0], 0.02655117005, 1e-9);
    assert_close(at(seasons, 0)->points[2], 2.5378526942, 1e-7);

    /* At R = 4 there is a cycle for every necklace of two colours. */
    g_ptr_array_unref(find("logistic-map", "R=4", 6, 9));
    g_ptr_array_unref(find("logistic-map", "R=4", 10, 99));
    g_ptr_array_unref(find("logistic-map", "R=3", 2, 0));
    g_ptr_array_unref(find(HENON, "", 3, 0));
    g_ptr_array_unref(find(HENON, "", 7, 4));
}

static double oscillation_of_last(const char *id, const char *assignments, guint count)
{
    g_autoptr(GPtrArray) found = find(id, assignments, 1, count);
    return at(found, count - 1)->oscillation;
}

static void test_oscillation(void)
{
    assert_close(oscillation_of_last("maternal", "", 2), 13.203235, 1e-6);
    assert_close(oscillation_of_last("maternal", "R=2.25", 2), 10.16, 0.005);
    assert_close(oscillation_of_last("lotka-volterra", "", 2), 2 * G_PI * G_SQRT2, 1e-12);
    assert_close(oscillation_of_last("logistic-map", "R=2.8", 2), 2, 1e-12);
    g_assert_true(isfinite(oscillation_of_last("food-supply", "lambda=10.22", 1)));
    g_assert_true(isnan(oscillation_of_last("food-supply", "lambda=10.23", 1)));
    /* Overshoot begins at r τ = 1/e. */
    g_assert_true(isnan(oscillation_of_last("delayed-logistic", "tau=1.22", 2)));
    g_assert_true(isfinite(oscillation_of_last("delayed-logistic", "tau=1.23", 2)));
}

/* They are the branches of Lambert's function: λ = W(−r τ)/τ. */
static void test_characteristic_roots(void)
{
    static const BfEigenvalue roots[] = {{-0.1304775087071759, 0.4241125240631903},
                                         {-0.7232134009250736, 2.5250098723369945},
                                         {-0.9198210904727558, 4.6472548802305}};
    g_autoptr(GPtrArray) found = find("delayed-logistic", "", 1, 2);

    g_assert_cmpuint(at(found, 0)->n_eigenvalues, ==, 1);
    g_assert_cmpuint(at(found, 1)->n_eigenvalues, ==, 6);
    for (guint i = 0; i < 6; i++) {
        assert_close(at(found, 1)->eigenvalues[i].re, roots[i / 2].re, 1e-12);
        assert_close(at(found, 1)->eigenvalues[i].im, (i % 2 ? -1 : 1) * roots[i / 2].im, 1e-12);
    }
}

static void test_multiple_roots(void)
{
    static const struct {
        const char *model, *assignments;
        guint count;
        BfSides sides;
        double state;
    } roots[] = {
        {"saddle-node", "r=0", 1, BF_SIDES_ATTRACT_FROM_ABOVE, 0},
        {"transcritical", "r=0", 1, BF_SIDES_ATTRACT_FROM_ABOVE, 0},
        {"pitchfork", "r=0", 1, BF_SIDES_ATTRACT, 0},
        {"logistic-map", "R=1", 1, BF_SIDES_ATTRACT, 0},
        {"logistic-map", "R=3", 2, BF_SIDES_ATTRACT, 2 / 3.0},
        {"generalized-logistic", "", 2, BF_SIDES_ATTRACT_FROM_BELOW, 100},
        {"generalized-logistic", "gamma=2.5", 2, BF_SIDES_ATTRACT, 100},
        {"dx/dt = 0.3*x*(1 - x/7) - 0.525\nx(0) = 2 in 0..10", "", 1, BF_SIDES_ATTRACT_FROM_ABOVE,
         3.5},
        {"dx/dt = (x - 1)^3\nx(0) = 2 in 0..10", "", 1, BF_SIDES_REPEL, 1},
    };

    for (guint i = 0; i < G_N_ELEMENTS(roots); i++) {
        g_autoptr(GPtrArray) found = find(roots[i].model, roots[i].assignments, 1, roots[i].count);
        const BfEquilibrium *last = at(found, roots[i].count - 1);

        assert_close(last->points[0], roots[i].state, 1e-12);
        g_assert_cmpint(last->stability, ==, BF_STABILITY_NEUTRAL);
        g_assert_cmpint(last->type, ==, BF_EQUILIBRIUM_DEGENERATE);
        g_assert_cmpint(last->sides, ==, roots[i].sides);
    }
}

static void test_infinite_slopes(void)
{
    g_autoptr(GPtrArray) gompertz = find("gompertz", "", 1, 2);
    g_autoptr(GPtrArray) bertalanffy = find("bertalanffy", "", 1, 2);
    g_autoptr(GPtrArray) edge = find("generalized-logistic", "gamma=0.5", 1, 2);

    g_assert_cmpfloat(at(gompertz, 0)->eigenvalues[0].re, ==, INFINITY);
    g_assert_cmpfloat(at(bertalanffy, 0)->eigenvalues[0].re, ==, INFINITY);
    g_assert_cmpfloat(at(edge, 1)->points[0], ==, 100);
    g_assert_cmpint(at(edge, 1)->stability, ==, BF_STABILITY_STABLE);
}

static void test_nothing_spurious(void)
{
    g_ptr_array_unref(find("dx/dt = x*exp(-x)\nx(0) = 1 in 0..2000", "", 1, 1));
    g_ptr_array_unref(find("x[t+1] = x + x*exp(-x)\nx(0) = 1 in 0..200", "", 1, 1));
    g_ptr_array_unref(find("dx/dt = 1/(x - 1)\nx(0) = 2 in 0..5", "", 1, 0));
    g_ptr_array_unref(find("dx/dt = floor(x) - 1.5\nx(0) = 2 in 0..5", "", 1, 0));
    g_ptr_array_unref(find("dx/dt = sqrt(x - 1) + 1\nx(0) = 2 in 0..5", "", 1, 0));
    g_ptr_array_unref(find("dx/dt = 1 + sin(t)\nperiod 2*pi\nx(0) = 2 in 0..5", "", 1, 0));
    g_ptr_array_unref(find("saddle-node", "r=-1e-9", 1, 0));
    g_ptr_array_unref(find("saddle-node", "r=1e-9", 1, 2));
    g_ptr_array_unref(find("food-supply", "lambda=0", 1, 0));
    g_ptr_array_unref(find("maternal-competition", "M=2.0001", 1, 3));
}

static void test_lines(void)
{
    g_autoptr(GPtrArray) found = find("maternal-competition", "", 1, 5);
    g_autoptr(GPtrArray) still = find("geometric", "lambda=1", 1, 1);
    g_autoptr(GPtrArray) ring =
        find("dx/dt = (x - y)*(1 - x^2 - y^2)\ndy/dt = (x + y)*(1 - x^2 - y^2)\n"
             "x(0) = 0 in -2..2\ny(0) = 0 in -2..2",
             "", 1, 2);
    const BfEquilibrium *absent = at(found, 1), *circle = at(ring, at(ring, 0)->line == NULL);

    /* Without Nm, any quality X stays as it is. */
    g_assert_cmpint(absent->type, ==, BF_EQUILIBRIUM_LINE);
    g_assert_cmpfloat(absent->points[0], ==, 0);
    /* Where the two share the habitat, the line is stable from Nm = 6/29 on. */
    assert_close(at(found, 3)->points[0], 6.0 / 29, 1e-9);
    for (guint side = 0; side < 2; side++) {
        const BfEquilibrium *shared = at(found, 2 + 2 * side);

        g_assert_cmpint(shared->stability, ==, side ? BF_STABILITY_NEUTRAL : BF_STABILITY_UNSTABLE);
        for (guint k = 0; k < shared->n_line_points; k++) {
            assert_close(shared->line[3 * k] + shared->line[3 * k + 1], 1, 1e-10);
            assert_close(shared->line[3 * k + 2], 2, 1e-9);
        }
        assert_close(fabs(shared->line[0] - shared->line[3 * (shared->n_line_points - 1)]),
                     (side ? 23.0 : 6.0) / 29, 1e-9);
    }
    g_assert_cmpint(at(still, 0)->type, ==, BF_EQUILIBRIUM_LINE);
    g_assert_cmpuint(circle->n_line_points, >, 50);
    for (guint k = 0; k < circle->n_line_points; k++)
        assert_close(hypot(circle->line[2 * k], circle->line[2 * k + 1]), 1, 1e-10);
    g_assert_cmpfloat(circle->line[0], ==, circle->line[2 * (circle->n_line_points - 1)]);
}

static void assert_refused(const BfSetup *setup, guint period, const char *reason)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(bf_equilibria_find(setup, period, NULL, NULL, &error));
    g_assert_cmpuint(error->domain, ==, BF_ERROR);
    assert_contains(error->message, reason);
}

static void test_refusals(void)
{
    g_autoptr(BfModel) forced = fixture_model("forced-decay");
    g_autoptr(BfModel) delayed = fixture_model("delayed-logistic");
    g_autoptr(BfSystem) stepped = bf_system_discretise(forced->system, BF_METHOD_EULER, NULL);
    BfSetup setup = fixture_setup(forced, ""), late = fixture_setup(delayed, "tau=-1");

    assert_refused(&setup, 0, "from 1 to 64");
    assert_refused(&late, 2, "Only maps");
    assert_refused(&late, 1, "delay");
    setup.system = stepped;
    assert_refused(&setup, 1, "changes with time");
}

/* The eigenvalues are −1 and −1 ± √(2a), though a column of the Jacobian sums to infinity. */
static void test_huge_jacobian(void)
{
    g_autoptr(GPtrArray) found =
        find("dx/dt = -x + y + z\ndy/dt = a*x - y\ndz/dt = a*x - z\na = 1\n"
             "x(0) = 0 in -1..1\ny(0) = 0 in -1..1\nz(0) = 0 in -1..1",
             "a=1e308", 1, 1);

    assert_close(at(found, 0)->eigenvalues[0].re / 1e154, G_SQRT2, 1e-12);
}

/* It passes by ending, with GSL's own error handler in place if it runs first. */
static void test_any_matrix(void)
{
    static const double sizes[] = {0,     5e-324, 1e-300,  1,        1e154,
                                   4e307, 8e307,  DBL_MAX, INFINITY, NAN};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (guint k = 0; k < 5000; k++) {
        guint n = 1 + k % 5, n_sizes = G_N_ELEMENTS(sizes) - (k % 7 ? 2 : 0);
        double matrix[25], vector[5];
        BfEigenvalue values[5];

        for (guint i = 0; i < n * n; i++)
            matrix[i] =
                sizes[g_rand_int_range(random, 0, n_sizes)] * (g_rand_boolean(random) ? 1 : -1);
        bf_matrix_null_vector(n, matrix, vector);
        bf_matrix_eigenvalues(n, matrix, values);
    }
}

static void test_cancelled(void)
{
    g_autoptr(BfModel) model = fixture_model("seasonal-food");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    BfSetup setup = fixture_setup(model, "");

    g_cancellable_cancel(cancellable);
    g_assert_null(bf_equilibria_find(&setup, 8, NULL, &(BfMonitor){cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/equilibria/any-matrix", test_any_matrix);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strdup_printf("/equilibria/case/%u", i);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/equilibria/interior", test_interior);
    g_test_add_func("/equilibria/cycles", test_cycles);
    g_test_add_func("/equilibria/oscillation", test_oscillation);
    g_test_add_func("/equilibria/characteristic-roots", test_characteristic_roots);
    g_test_add_func("/equilibria/multiple-roots", test_multiple_roots);
    g_test_add_func("/equilibria/infinite-slopes", test_infinite_slopes);
    g_test_add_func("/equilibria/nothing-spurious", test_nothing_spurious);
    g_test_add_func("/equilibria/lines", test_lines);
    g_test_add_func("/equilibria/refusals", test_refusals);
    g_test_add_func("/equilibria/huge-jacobian", test_huge_jacobian);
    g_test_add_func("/equilibria/cancelled", test_cancelled);
    return g_test_run();
}
