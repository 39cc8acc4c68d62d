/* For every analysis, a command's table against the numbers that the window draws of the same
 * scene. The program's path is the first argument. */
#include "cli/program.h"
#include "scene/document.h"
#include "scene/scenes.h"
#include "support/fixtures.h"

#include <math.h>

#define FORCED "dN/dt = -N + N^2 * (1 + 0.1 * cos(2*pi*t)) - N^3/5\nN(0) = 3\nperiod 1"
#define DELAYED "dN/dt = -N + 3 * N(t - 1)^2 / (1 + N(t - 1)^2)\nN(0) = 2"

/* The rows that a command prints of a scene, without the header. */
static GStrv rows_of(const char *command, const BfScene *scene, const char *options)
{
    g_autoptr(BfDocument) document = bf_document_new(scene);
    g_autoptr(GFile) file = scratch_file("scene.bifurca");
    g_autofree char *line = g_strjoin(" ", command, "scene.bifurca", options, NULL);
    g_autofree char *output = NULL;
    g_auto(GStrv) lines = NULL;

    g_assert_true(bf_document_save(document, file, NULL));
    output = output_of(line);
    lines = g_strsplit(g_strchomp(output), "\n", -1);
    return g_strdupv(lines + 1);
}

static GArray *drawn(const BfScene *scene, const char *view, const char *series)
{
    g_auto(Drawing) drawing = draw_scene(scene, view);
    GArray *numbers = numbers_in(&drawing, series);

    g_assert_cmpuint(numbers->len, >, 0);
    return numbers;
}

static BfNumber at(const GArray *numbers, guint index)
{
    g_assert_cmpuint(index, <, numbers->len);
    return g_array_index(numbers, BfNumber, index);
}

/* Of a kick's two points, the later. */
static double height_at(const GArray *numbers, double x)
{
    for (guint i = numbers->len; i-- > 0;)
        if (fabs(at(numbers, i).x - x) < 1e-9)
            return at(numbers, i).y;
    g_error("Nothing is drawn at %g.", x);
}

static void test_series(void)
{
    static const char *const cases[][2] = {
        {"logistic-map", "length=9 kicks=t:2.6,x:0.9;t:5.4,x:0.2"},
        {"logistic-map", "length=9 kicks=t:0,x:0.9;t:3.9,x:0.3;t:4.1,x:0.6"},
        {"verhulst", "method=euler step=0.25 length=3 kicks=t:0.7,N:40"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfScene) scene = scene_of(cases[i][0], cases[i][1]);
        g_autoptr(GArray) curve = drawn(scene, "series", bf_scene_model(scene)->variables->name);
        g_auto(GStrv) rows = rows_of("series", scene, "");

        g_assert_cmpuint(g_strv_length(rows), >=, 10);
        for (char **row = rows; *row != NULL; row++)
            g_assert_cmpfloat(cell(*row, 1), ==, height_at(curve, cell(*row, 0)));
    }
}

static void test_series_of_flow(void)
{
    g_autoptr(BfScene) scene = scene_of("verhulst", "length=10 kicks=t:5,N:7");
    g_autofree char *text =
        export_text(scene, (BfExport){BF_EXPORT_CSV, panel_of(scene, "series").view, -1});
    g_auto(GStrv) exported = g_strsplit(g_strchomp(text), "\n", -1);
    g_autofree char *every = g_strdup_printf("--every %g", cell(exported[2], 0));
    g_auto(GStrv) rows = rows_of("series", scene, every);

    g_assert_cmpuint(g_strv_length(rows), ==, g_strv_length(exported) - 1);
    for (guint i = 0; rows[i] != NULL; i++)
        assert_close(cell(rows[i], 1), cell(exported[i + 1], 1), 1e-9);
}

/* The verdict is on the run that is drawn. */
static void test_attractor(void)
{
    static const char *const cases[][4] = {
        {"allee", "length=200", "equilibrium", "Settles at"},
        {"allee", "length=200 kicks=t:20,N:1", "equilibrium", "Dies out"},
        {"allee", "length=200 N=5 kicks=t:3,N:1;t:9,N:30", "equilibrium", "Settles at"},
        {"allee", "length=200 method=euler kicks=t:20,N:1", "equilibrium", "Dies out"},
        {FORCED, "length=200", "cycle", "Cycle of 1 season"},
        {FORCED, "length=200 kicks=t:7.3,N:0.5", "equilibrium", "Dies out"},
        {DELAYED, "length=200 kicks=t:9,N:0", "equilibrium", "Settles at"},
        {DELAYED, "length=200 N=0.3 kicks=t:0.5,N:9", "equilibrium", "Settles at"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfScene) scene = scene_of(cases[i][0], cases[i][1]);
        g_autoptr(GArray) curve = drawn(scene, "series", "N");
        g_autofree char *verdict = verdict_of(scene);
        g_auto(GStrv) rows = rows_of("attractor", scene, "");
        double end = height_at(curve, 200);

        g_assert_true(g_str_has_prefix(rows[0], cases[i][2]));
        assert_contains(verdict, cases[i][3]);
        g_assert_cmpfloat(end, >, cell(rows[0], 3) - 1e-5);
        g_assert_cmpfloat(end, <, cell(rows[0], 4) + 1e-5);
    }
}

static void test_sweep(void)
{
    g_autoptr(BfScene) scene = scene_of("ricker", "vary-range=0.5..2.6 vary-log=yes keep=4");
    g_autoptr(BfScene) linear = scene_of("ricker", "vary-range=0.5..2.6 keep=4");
    g_autoptr(GArray) points = drawn(scene, "bifurcation", "diagram");
    /* Every other one of these values is the middle of one of the diagram's 500 columns. */
    g_auto(GStrv) rows = rows_of("sweep", scene, "--columns 1001");
    g_auto(GStrv) asked_for_log = rows_of("sweep", linear, "--columns 1001 --log");

    g_assert_cmpuint(points->len, ==, 4 * 500);
    g_assert_cmpuint(g_strv_length(rows), ==, 4 * 1001);
    g_assert_cmpstrv(asked_for_log, rows);
    for (guint i = 0; i < points->len; i++) {
        const char *row = rows[4 * (2 * (i / 4) + 1) + i % 4];

        g_assert_cmpfloat(cell(row, 0), ==, at(points, i).x);
        g_assert_cmpfloat(cell(row, 1), ==, at(points, i).y);
    }
}

static void test_equilibria(void)
{
    g_autoptr(BfScene) scene = scene_of("two-species", "");
    g_auto(Drawing) drawing = draw_scene(scene, "equilibria");
    g_auto(GStrv) rows = rows_of("equilibria", scene, "");
    const GArray *eigenvalues = drawing.request->numbers;

    g_assert_cmpuint(eigenvalues->len, >=, 6);
    g_assert_cmpuint(eigenvalues->len, ==, 2 * g_strv_length(rows));
    for (guint i = 0; i < eigenvalues->len; i++) {
        g_assert_cmpfloat(cell(rows[i / 2], 5 + 2 * (i % 2)), ==, at(eigenvalues, i).x);
        g_assert_cmpfloat(cell(rows[i / 2], 6 + 2 * (i % 2)), ==, at(eigenvalues, i).y);
    }
}

static void test_bifurcations(void)
{
    g_autoptr(BfScene) scene = scene_of("logistic-map", "vary-range=2.5..3.567");
    g_autoptr(GArray) flips = drawn(scene, "bifurcations", "flip");
    g_auto(GStrv) rows = rows_of("bifurcations", scene, "");

    g_assert_cmpuint(flips->len, ==, 4);
    g_assert_cmpuint(g_strv_length(rows), ==, 4);
    for (guint i = 0; i < flips->len; i++) {
        g_assert_cmpfloat(cell(rows[i], 0), ==, at(flips, i).x);
        g_assert_cmpfloat(cell(rows[i], 2), ==, at(flips, i).y);
    }
}

/* Beside a doubling, where the effort decides what is still undecided. */
static void test_grid(gconstpointer measure)
{
    g_autofree char *changes = g_strconcat(
        "vary-range=1.99..2.01 map.y-range=1..2 map.measure=", (const char *)measure, NULL);
    g_autoptr(BfScene) scene = scene_of("ricker", changes);
    g_auto(Drawing) drawing = draw_scene(scene, "map");
    const GArray *cells = drawing.request->numbers;
    guint width = drawing.request->resolution.columns;
    g_autofree char *options =
        g_strdup_printf("--vary r=1.99:2.01 --vary K=%.17g:2 --size %ux1 --measure %s",
                        at(cells, 0).y, 2 * width + 1, (const char *)measure);
    g_auto(GStrv) rows = rows_of("grid", scene, options);

    for (guint i = 0; i < width; i++) {
        const char *row = rows[2 * i + 1];
        double value = at(cells, i).value;

        g_assert_cmpfloat(cell(row, 0), ==, at(cells, i).x);
        g_assert_cmpfloat(cell(row, 2), ==, isnan(value) ? 0 : value);
    }
}

static void test_fit(void)
{
    g_autoptr(BfScene) scene = scene_of("verhulst", "");
    g_autoptr(BfFit) fit = NULL;
    g_auto(GStrv) rows = NULL;

    attach_series(scene, "us-census");
    change_scene(scene, "fit-free=r,K fit-log=yes");
    fit = fit_of(scene, NULL);
    rows = rows_of("fit", scene, "");
    g_assert_cmpuint(fit->n_estimates, ==, 2);
    for (guint i = 0; i < fit->n_estimates; i++) {
        g_assert_cmpfloat(cell(rows[i], 1), ==, fit->estimates[i].value);
        g_assert_cmpfloat(cell(rows[i], 2), ==, fit->estimates[i].error);
    }
}

static void test_residuals(void)
{
    g_autoptr(BfScene) scene = scene_of("verhulst", "");
    g_autoptr(GArray) residuals = NULL;
    g_autoptr(BfFit) fit = NULL;
    g_auto(GStrv) rows = NULL;

    attach_series(scene, "us-census");
    rows = rows_of("fit", scene, "--residuals");
    fit = fit_of(scene, NULL);
    for (guint i = 0; i < fit->n_estimates; i++)
        bf_scene_set(scene, fit->estimates[i].name, fit->estimates[i].value);
    residuals = drawn(scene, "residuals", "data millions");
    g_assert_cmpuint(g_strv_length(rows), ==, residuals->len);
    for (guint i = 0; i < residuals->len; i++)
        g_assert_cmpfloat(cell(rows[i], 4), ==, at(residuals, i).y);
}

static void test_forecast(void)
{
    static const char *const cases[][3] = {
        {"logistic-map", "R=3.9 samples=200 noise=0.1 seed=7 logarithms=yes"},
        {"lorenz", "samples=200 sampled=z sample-every=0.2 kicks=t:210,x:3"},
        {"ricker", "logarithms=yes noise=0.5", "lynx"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfScene) scene = scene_of(cases[i][0], cases[i][1]);
        g_autoptr(GArray) skills = NULL;
        g_auto(GStrv) rows = NULL;

        if (cases[i][2] != NULL)
            attach_series(scene, cases[i][2]);
        skills = drawn(scene, "skill-dimension", "simplex");
        rows = rows_of("forecast", scene, "--horizon 1");
        g_assert_cmpuint(g_strv_length(rows), ==, skills->len);
        for (guint k = 0; k < skills->len; k++)
            g_assert_cmpfloat(cell(rows[k], 2), ==, at(skills, k).y);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_cmpint(argc, ==, 2);
    program_path = argv[1];
    g_test_add_func("/agreement/series", test_series);
    g_test_add_func("/agreement/series-of-flow", test_series_of_flow);
    g_test_add_func("/agreement/attractor", test_attractor);
    g_test_add_func("/agreement/sweep", test_sweep);
    g_test_add_func("/agreement/equilibria", test_equilibria);
    g_test_add_func("/agreement/bifurcations", test_bifurcations);
    g_test_add_data_func("/agreement/grid/period", "period", test_grid);
    g_test_add_data_func("/agreement/grid/lyapunov", "lyapunov", test_grid);
    g_test_add_data_func("/agreement/grid/equilibria", "equilibria", test_grid);
    g_test_add_data_func("/agreement/grid/oscillation", "oscillation", test_grid);
    g_test_add_func("/agreement/fit", test_fit);
    g_test_add_func("/agreement/residuals", test_residuals);
    g_test_add_func("/agreement/forecast", test_forecast);
    return g_test_run();
}
