#include "dynamics/continuation/continuation.h"
#include "dynamics/continuation/node.h"
#include "model/method.h"
#include "models.h"
#include "support/fixtures.h"

#include <math.h>

static BfContinuation *run(const BfSetup *setup, guint parameter, BfInterval span)
{
    g_autoptr(GError) error = NULL;
    BfContinuation *result =
        bf_continuation_run(setup, &(BfContinuationRequest){parameter, span}, NULL, &error);

    g_assert_no_error(error);
    g_assert_null(result->omission);
    return result;
}

static BfContinuation *follow(const char *id_or_text, const char *assignments, const char *name,
                              BfInterval span)
{
    g_autoptr(BfModel) model = fixture_model(id_or_text);
    BfSetup setup = fixture_setup(model, assignments);

    return run(&setup, fixture_parameter(model, name), span);
}

typedef struct {
    const char *type;
    guint period;
    double value;
} Point;

/* The list ends with an empty point. */
static void assert_points(const BfContinuation *result, const Point *points, double tolerance)
{
    guint count = 0;

    while (points[count].type != NULL)
        count++;
    g_assert_cmpuint(result->bifurcations->len, ==, count);
    for (guint i = 0; i < count; i++) {
        const BfBifurcation *found = result->bifurcations->pdata[i];

        g_assert_cmpstr(bf_bifurcation_type_keyword(found->type), ==, points[i].type);
        g_assert_cmpuint(found->period, ==, points[i].period);
        assert_close(found->value, points[i].value, tolerance);
    }
}

typedef struct {
    const char *model, *assignments, *parameter;
    BfInterval span;
    guint n_branches;
    double tolerance;
    Point points[8];
} Case;

#define CURVED(rate) "dx/dt = u*(" rate ")\nu = x - r^2 - 1\nx(0) = 0 in -1..3\nr = 0"

/* Closed forms, or from SciPy and mpmath. */
static const Case cases[] = {
    {"logistic-map",
     "",
     "R",
     {0.5, 3.5695},
     13,
     1e-11,
     {{"transcritical", 1, 1},
      {"flip", 1, 3},
      {"flip", 2, 3.44948974278},
      {"flip", 4, 3.54409035955},
      {"flip", 8, 3.56440726610},
      {"flip", 16, 3.56875941954}}},
    {"logistic-map",
     "",
     "R",
     {3.82, 3.845},
     6,
     1e-11,
     {{"fold", 3, 1 + 2 * G_SQRT2}, {"flip", 3, 3.84149900754}}},
    {"logistic-map", "", "R", {3.000001, 2.999999}, 4, 1e-14, {{"flip", 1, 3}}},
    {"ricker",
     "",
     "r",
     {1, 2.67},
     8,
     1e-6,
     {{"flip", 1, 2}, {"flip", 2, 2.526468}, {"flip", 4, 2.656353}}},
    {"leslie",
     "",
     "r",
     {8, 15},
     7,
     1e-10,
     {{"fold", 3, 8.94380877113},
      {"neimark-sacker", 1, G_E *G_E *G_E / 2},
      {"flip", 3, 14.1044289396}}},
    {"leslie", "", "r", {0.1, 2, TRUE}, 3, 1e-13, {{"transcritical", 1, 0.5}}},
    {"lotka-volterra-map", "", "c2", {1, 1.5}, 4, 1e-13, {{"neimark-sacker", 1, 4 / 3.0}}},
    {"verhulst-trapezoid", "", "A", {0.1, 1.9}, 2},
    {"maternal", "", "R", {1, 5}, 2},
    {"maternal", "", "M", {1, 12}, 2},
    {"lotka-volterra", "", "a", {0, 2}, 2},
    {"generalized-logistic", "", "K", {10, 200}, 2},
    {"generalized-logistic", "gamma=0.5", "K", {10, 200}, 2},
    {"bertalanffy", "", "K", {1, 50}, 2},
    {"food-supply", "", "lambda", {0.001, 20, TRUE}, 1},
    {"linear", "b=0.1 c=0.1 d=1", "a", {-2, -0.5}, 1}, /* a neutral saddle at −1 */
    {"budworm",
     "",
     "R",
     {0.1, 1},
     4,
     1e-11,
     {{"fold", 1, 0.38397073163}, {"fold", 1, 0.55952501245}}},
    /* Just past the cusp at (3√3, 3√3/8). */
    {"budworm", "Q=5.1962", "R", {0, 1}, 4, 1e-5, {{"fold", 1, 0.649519}, {"fold", 1, 0.649519}}},
    {"saddle-node", "", "r", {-1, 1}, 2, 1e-14, {{"fold", 1, 0}}},
    {"transcritical", "", "r", {-1, 1}, 4, 1e-14, {{"transcritical", 1, 0}}},
    {"pitchfork", "", "r", {-1, 1}, 3, 1e-14, {{"pitchfork", 1, 0}}},
    {"delayed-logistic", "", "tau", {1, 8}, 3, 1e-12, {{"hopf", 1, G_PI / 0.6}}},
    {"delayed-logistic",
     "",
     "tau",
     {0, 30},
     3,
     1e-12,
     {{"hopf", 1, G_PI / 0.6}, {"hopf", 1, G_PI / 0.12}}},
    {"seasonal-food",
     "",
     "lambda",
     {0.038, 0.1},
     5,
     1e-7,
     {{"flip", 2, 0.0382193}, {"flip", 1, 0.0813865}}},
    {LORENZ,
     "",
     "r",
     {0, 30},
     5,
     1e-11,
     {{"pitchfork", 1, 1}, {"hopf", 1, 470 / 19.0}, {"hopf", 1, 470 / 19.0}}},
    {HENON,
     "",
     "a",
     {-0.2, 1},
     7,
     1e-12,
     {{"fold", 1, -0.1225}, {"flip", 1, 0.3675}, {"flip", 2, 0.9125}}},
    {MACKEY_GLASS, "", "tau", {0, 17}, 3, 1e-11, {{"hopf", 1, 4.708196289360752}}},
    {BLOWFLIES, "", "P", {0.1, 0.3}, 3, 1e-12, {{"transcritical", 1, 0.175}}},
    {ROSENZWEIG_MACARTHUR,
     "",
     "K",
     {0.1, 5},
     5,
     1e-12,
     {{"transcritical", 1, 2 / 3.0}, {"hopf", 1, 7 / 3.0}}},
    {HASTINGS_POWELL, "", "b", {2, 6.2}, 5, 1e-11, {{"hopf", 1, 2.113786520614079}}},
    {NICHOLSON_BAILEY, "", "R", {1.1, 3}, 2},
    {DELAYED_LOGISTIC_MAP,
     "",
     "r",
     {0.5, 2.1},
     4,
     1e-13,
     {{"transcritical", 1, 1}, {"neimark-sacker", 1, 2}}},
    {CURVED("sin(r - 0.3) - u"), "", "r", {-1, 1}, 4, 1e-9, {{"transcritical", 1, 0.3}}},
    {CURVED("r - 0.3 - u^2"), "", "r", {-1, 1}, 3, 1e-9, {{"pitchfork", 1, 0.3}}},
    {"dx/dt = 1 - x^2 - r^2\nx(0) = 0 in -2..2\nr = 0",
     "",
     "r",
     {-2, 2},
     3,
     1e-13,
     {{"fold", 1, -1}, {"fold", 1, 1}}},
    {"dN/dt = N*(r + sin(t) - N)\nperiod 2*pi\nN(0) = 1 in 0..3\nr = 1",
     "",
     "r",
     {-0.5, 1},
     3,
     1e-7,
     {{"transcritical", 1, 0}}},
};

static void test_case(gconstpointer data)
{
    const Case *c = data;
    g_autoptr(BfContinuation) result = follow(c->model, c->assignments, c->parameter, c->span);

    assert_points(result, c->points, c->tolerance);
    g_assert_cmpuint(result->branches->len, ==, c->n_branches);
}

/* Euler's method turns Verhulst's equation into the logistic map with R = 1 + r h. */
static void test_step(void)
{
    g_autoptr(BfModel) model = fixture_model("verhulst");
    g_autoptr(BfSystem) euler = bf_system_discretise(model->system, BF_METHOD_EULER, NULL);
    g_autoptr(BfContinuation) result = NULL;
    BfSetup setup = fixture_setup(model, "r=1");

    setup.system = euler;
    result = run(&setup, model->n_parameters, (BfInterval){1, 2.5});
    assert_points(result, (Point[]){{"flip", 1, 2}, {"flip", 2, sqrt(6)}, {0}}, 1e-12);
}

/* Halfway between nodes the polyline is within a pixel of the exact 2-cycle. */
static void assert_two_cycle(const BfBranch *branch, BfInterval span)
{
    const double *values = (double *)branch->values->data;

    g_assert_cmpuint(branch->values->len, >, 8);
    for (guint i = 1; i < branch->values->len; i++) {
        double r = (values[i - 1] + values[i]) / 2;
        double x = (*bf_branch_state(branch, 1, i - 1, 0) + *bf_branch_state(branch, 1, i, 0)) / 2;
        double excess = r * r * x * x - r * (r + 1) * x + r + 1; /* its slope in r is about −1/3 */

        assert_close(excess, 0, (span.to - span.from) / 1000);
        g_assert_cmpint(branch->stability, ==,
                        r < 1 + sqrt(6) ? BF_STABILITY_STABLE : BF_STABILITY_UNSTABLE);
    }
}

static void test_smooth(void)
{
    static const BfInterval spans[] = {{2.5, 4}, {2.99999, 3.00001}};

    for (guint s = 0; s < G_N_ELEMENTS(spans); s++) {
        g_autoptr(BfContinuation) result = follow("logistic-map", "", "R", spans[s]);
        guint count = 0;

        for (guint i = 0; i < result->branches->len; i++) {
            const BfBranch *branch = result->branches->pdata[i];

            if (branch->period == 2)
                assert_two_cycle(branch, spans[s]);
            count += branch->period == 2;
        }
        g_assert_cmpuint(count, ==, 2 - s);
        g_assert_cmpuint(result->branches->len, <, 100);
    }
}

static void test_cascades(void)
{
    g_autoptr(BfContinuation) whole = follow("logistic-map", "", "R", (BfInterval){2.5, 4});
    g_autoptr(BfContinuation) zoom = follow("logistic-map", "", "R", (BfInterval){3.56, 3.57});
    const GArray *cascade = whole->cascades->pdata[0];
    const BfDoubling *doublings = (BfDoubling *)cascade->data;

    g_assert_cmpuint(cascade->len, ==, 7);
    for (guint i = 0; i < cascade->len; i++)
        g_assert_cmpuint(doublings[i].period, ==, 1U << i);
    g_assert_true(isnan(doublings[1].ratio));
    assert_close(doublings[2].ratio, 4.7514, 1e-4);
    assert_close(doublings[6].ratio, 4.6692, 1e-4);

    g_assert_cmpuint(zoom->cascades->len, ==, 1);
    cascade = zoom->cascades->pdata[0];
    g_assert_cmpuint(cascade->len, ==, 4);
    assert_close(g_array_index(cascade, BfDoubling, 3).value, doublings[6].value, 1e-12);
}

/* The logistic map with R = 3.5 − c²: each doubled cycle is born at one flip and dies at another.
 */
static void test_bubbles(void)
{
    g_autoptr(BfContinuation) result = follow(
        "x[t+1] = (3.5 - c^2)*x*(1 - x)\nx(0) = 0.2 in 0..1\nc = 0", "", "c", (BfInterval){-1, 1});
    double outer = sqrt(0.5), inner = sqrt(2.5 - sqrt(6));
    const BfBranch *fours = result->branches->pdata[result->branches->len - 1];

    assert_points(
        result,
        (Point[]){
            {"flip", 1, -outer}, {"flip", 2, -inner}, {"flip", 2, inner}, {"flip", 1, outer}, {0}},
        1e-12);
    g_assert_cmpuint(result->branches->len, ==, 1 + 3 + 3 + 1);
    g_assert_cmpuint(result->cascades->len, ==, 2);
    assert_close(fabs(g_array_index(fours->values, double, 0) -
                      g_array_index(fours->values, double, fours->values->len - 1)),
                 2 * inner, 1e-12);
}

static void test_visible(void)
{
    g_autoptr(BfContinuation) result = follow(BLOWFLIES, "", "P", (BfInterval){1, 2});
    guint n_visible = 0;

    for (guint i = 0; i < result->bifurcations->len; i++) {
        const BfBifurcation *point = result->bifurcations->pdata[i];

        g_assert_cmpint(point->is_visible, ==, point->points[0] > 0);
        if (point->is_visible)
            assert_close(point->value, 1.8444693704228137, 1e-11);
        n_visible += point->is_visible;
    }
    g_assert_cmpuint(n_visible, ==, 1);
}

static void test_threads(void)
{
    g_autoptr(BfContinuation) one = NULL;
    g_autoptr(BfContinuation) three = NULL;

    bf_parallel_set_threads(1);
    one = follow("leslie", "", "r", (BfInterval){1, 55});
    bf_parallel_set_threads(3);
    three = follow("leslie", "", "r", (BfInterval){1, 55});
    bf_parallel_set_threads(0);
    g_assert_cmpuint(one->branches->len, ==, three->branches->len);
    for (guint i = 0; i < one->branches->len; i++) {
        const BfBranch *a = one->branches->pdata[i], *b = three->branches->pdata[i];

        g_assert_cmpmem(a->states->data, a->states->len * sizeof(double), b->states->data,
                        b->states->len * sizeof(double));
    }
}

static void cancel_on_partial(BfContinuation *so_far, gpointer cancellable)
{
    g_assert_cmpuint(so_far->branches->len, >, 0);
    g_cancellable_cancel(cancellable);
}

static void test_partial_and_refusals(void)
{
    g_autoptr(BfModel) model = fixture_model("logistic-map");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    BfSetup setup = fixture_setup(model, "");
    BfContinuationRequest request = {0, {2.5, 4}, 0, cancel_on_partial, cancellable};

    g_assert_null(bf_continuation_run(&setup, &request, &(BfMonitor){cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_clear_error(&error);
    g_assert_null(bf_continuation_run(&setup, &(BfContinuationRequest){0, {3, 3}}, NULL, &error));
    assert_contains(error->message, "different ends");
    g_clear_error(&error);
    request.span = (BfInterval){0, 3, TRUE};
    g_assert_null(bf_continuation_run(&setup, &request, NULL, &error));
    assert_contains(error->message, "above zero");
}

/* A node of a delay equation costs a large eigenvalue problem, and a bifurcation many nodes. */
static void test_no_node_once_cancelled(void)
{
    g_autoptr(BfModel) model = fixture_model("delayed-logistic");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autofree BfNode *before = NULL;
    BfSetup setup = bf_setup_for_model(model);
    BfCurveSpace space;
    double origin[] = {0, 1};

    bf_curve_space_init(&space, &setup, 0, (BfInterval){0.5, 2}, cancellable);
    before = bf_node_solve(&space, 1, origin, NULL);
    g_assert_nonnull(before);
    g_cancellable_cancel(cancellable);
    g_assert_null(bf_node_solve(&space, 1, origin, NULL));
    bf_curve_space_clear(&space);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strdup_printf("/continuation/case/%u", i);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/continuation/step", test_step);
    g_test_add_func("/continuation/smooth", test_smooth);
    g_test_add_func("/continuation/cascades", test_cascades);
    g_test_add_func("/continuation/bubbles", test_bubbles);
    g_test_add_func("/continuation/visible", test_visible);
    g_test_add_func("/continuation/threads", test_threads);
    g_test_add_func("/continuation/partial-and-refusals", test_partial_and_refusals);
    g_test_add_func("/continuation/no-node-once-cancelled", test_no_node_once_cancelled);
    return g_test_run();
}
