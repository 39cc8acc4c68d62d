#include "dynamics/diagram/histogram.h"
#include "dynamics/diagram/hysteresis-sweep.h"
#include "engine/simd.h"
#include "support/fixtures.h"

#include <math.h>

#define N_COLUMNS 150 /* more than a block of lanes, and not a multiple of one */
#define HEIGHT 64

typedef struct {
    const char *model, *parameter;
    BfInterval span;
    double transient, keep;
    guint per_landing;
} Case;

static const Case CASES[] = {
    {"logistic-map", "R", {3.4, 4}, 300, 50},         {"ricker", "r", {2, 4}, 300, 50},
    {"seasonal-food", "lambda", {0.015, 0.05}, 3, 3}, {"lotka-volterra", "a", {0.5, 2}, 10, 20},
    {"delayed-logistic", "tau", {0, 9}, 30, 60},
};

static BfSweep sweep_of(const BfModel *model, const Case *sample)
{
    return (BfSweep){fixture_setup(model, ""),
                     fixture_parameter(model, sample->parameter),
                     0,
                     sample->transient,
                     sample->keep,
                     .tolerance = 1e-6};
}

static BfColumns spread(BfInterval span, guint n, double *values)
{
    for (guint i = 0; i < n; i++)
        values[i] = bf_interval_node(span, i, n);
    return (BfColumns){n, values};
}

static GPtrArray *keep_states(const BfSweep *sweep, const BfColumns *columns)
{
    g_autoptr(BfKept) kept = bf_sweep_run(sweep, columns, NULL);

    return g_ptr_array_ref(kept->states);
}

static GPtrArray *run(const Case *sample)
{
    g_autoptr(BfModel) model = fixture_model(sample->model);
    BfSweep sweep = sweep_of(model, sample);
    double values[N_COLUMNS];
    BfColumns columns = spread(sample->span, N_COLUMNS, values);

    return keep_states(&sweep, &columns);
}

static void assert_same_column(const GArray *a, const GArray *b)
{
    g_assert_cmpuint(a->len, >, 0);
    g_assert_cmpmem(a->data, a->len * sizeof(double), b->data, b->len * sizeof(double));
}

static void assert_same_again(const Case *sample, const GPtrArray *expected)
{
    g_autoptr(GPtrArray) kept = run(sample);

    for (guint i = 0; i < N_COLUMNS; i++)
        assert_same_column(expected->pdata[i], kept->pdata[i]);
}

static void test_same_bits(gconstpointer sample)
{
    static const char *const kernels[] = {"generic", "avx2", "avx512"};
    g_autoptr(GPtrArray) expected = NULL;

    bf_parallel_set_threads(1);
    g_assert_true(bf_simd_force("generic", NULL));
    expected = run(sample);
    for (guint i = 0; i < G_N_ELEMENTS(kernels); i++) {
        if (!bf_simd_force(kernels[i], NULL))
            continue;
        for (guint n_threads = 2 + i; n_threads < 10; n_threads += 5) {
            bf_parallel_set_threads(n_threads);
            assert_same_again(sample, expected);
        }
    }
}

static void keep_bins(guint column, const BfBin *bins, gpointer all)
{
    memcpy((BfBin *)all + column * HEIGHT, bins, HEIGHT * sizeof *bins);
}

static BfBin *count(const Case *sample, BfInterval window, double max_steps, gboolean *starved)
{
    g_autoptr(BfModel) model = fixture_model(sample->model);
    BfSweep sweep = sweep_of(model, sample);
    double values[N_COLUMNS];
    BfColumns columns = spread(sample->span, N_COLUMNS, values);
    BfBin *bins = g_new0(BfBin, N_COLUMNS * HEIGHT);
    BfHistogram histogram = {
        window, HEIGHT, 1, keep_bins, bins, (guint8[N_COLUMNS]){0}, sample->per_landing};

    g_assert_true(bf_histogram_sweep_map(&histogram, &sweep, &columns, max_steps, starved, NULL));
    return bins;
}

static guint points_in(const BfBin *bins, guint column)
{
    guint total = 0;

    for (guint row = 0; row < HEIGHT; row++)
        total += bf_bin_count(bins[column * HEIGHT + row]);
    return total;
}

static void test_bins_match_points(void)
{
    g_autoptr(BfModel) model = fixture_model(CASES->model);
    g_autoptr(GPtrArray) kept = run(CASES);
    g_autofree BfBin *expected = g_new0(BfBin, N_COLUMNS * HEIGHT);
    BfSweep sweep = sweep_of(model, CASES);
    gboolean starved;

    bf_histogram_count_kept(
        &(BfHistogram){{0, 1}, HEIGHT, 1, keep_bins, expected, (guint8[N_COLUMNS]){0}}, &sweep,
        &(BfKept){kept, (guint8[N_COLUMNS]){0}});
    g_assert_cmpuint(points_in(expected, 100), ==, CASES->keep);
    for (guint n_threads = 1; n_threads <= 3; n_threads++) {
        g_autofree BfBin *bins = NULL;

        bf_parallel_set_threads(n_threads);
        bins = count(CASES, (BfInterval){0, 1}, CASES->keep, &starved);
        g_assert_cmpmem(bins, N_COLUMNS * HEIGHT * sizeof *bins, expected,
                        N_COLUMNS * HEIGHT * sizeof *bins);
    }
}

static void test_zoom_is_filled(void)
{
    const Case chaos = {"logistic-map", "R", {3.9, 3.900001}, 300, 50};
    BfInterval window = {0.6, 0.601};
    gboolean starved;
    g_autofree BfBin *hasty = count(&chaos, window, chaos.keep, &starved);
    g_autofree BfBin *patient = NULL;

    g_assert_true(starved);
    patient = count(&chaos, window, 1e6, &starved);
    g_assert_false(starved);
    for (guint column = 0; column < N_COLUMNS; column++) {
        g_assert_cmpuint(points_in(hasty, column), <, 10);
        g_assert_cmpuint(points_in(patient, column), >=, chaos.keep);
    }
}

static double share_below(const BfBin *bins, guint row)
{
    double below = 0, total = 0;

    for (guint i = 0; i < N_COLUMNS * HEIGHT; i++) {
        below += i % HEIGHT < row ? bf_bin_count(bins[i]) : 0;
        total += bf_bin_count(bins[i]);
    }
    return below / total;
}

/* Just before two bands of chaos merge, the window holds both edges, their folds and the gap. */
static void test_resampling_matches_long_run(void)
{
    Case merging = {"logistic-map", "R", {3.67855, 3.678550001}, 1000, 400};
    BfInterval window = {0.728, 0.7283};
    gboolean starved;
    g_autofree BfBin *plain = count(&merging, window, 1e7, &starved);
    g_autofree BfBin *resampled = NULL;
    guint n_empty = 0;

    merging.per_landing = 20;
    /* Too few steps for a plain run to fill the window. */
    g_free(count(&(Case){"logistic-map", "R", merging.span, 1000, 400}, window, 4e4, &starved));
    g_assert_true(starved);
    resampled = count(&merging, window, 4e4, &starved);
    g_assert_false(starved);
    for (guint row = 0; row < HEIGHT; row++) {
        gboolean is_empty = share_below(plain, row) == share_below(plain, row + 1);

        assert_close(share_below(resampled, row), share_below(plain, row), 0.03);
        g_assert_true(is_empty == (share_below(resampled, row) == share_below(resampled, row + 1)));
        n_empty += is_empty;
    }
    g_assert_cmpuint(n_empty, >, 3);
}

static void test_resampling_same_bits(void)
{
    const Case chaos = {"ricker", "r", {3, 3.001}, 300, 100, 25};
    const char *const kernels[] = {"generic", "avx2", "avx512"};
    g_autofree BfBin *expected = NULL;
    gboolean starved;

    for (guint i = 0; i < G_N_ELEMENTS(kernels) && bf_simd_force(kernels[i], NULL); i++) {
        g_autofree BfBin *bins = NULL;

        bf_parallel_set_threads(i + 1);
        bins = count(&chaos, (BfInterval){1.2, 1.21, TRUE}, 2e4, &starved);
        g_assert_cmpuint(points_in(bins, 0), ==, chaos.keep);
        if (expected == NULL)
            expected = g_steal_pointer(&bins);
        else
            g_assert_cmpmem(bins, N_COLUMNS * HEIGHT * sizeof *bins, expected,
                            N_COLUMNS * HEIGHT * sizeof *bins);
    }
}

static void test_cycles_are_not_resampled(void)
{
    const Case cycle = {"logistic-map", "R", {3.2, 3.2}, 1000, 2000, 100};
    gboolean starved;
    g_autofree BfBin *bins = count(&cycle, (BfInterval){0.513, 0.5131}, 1e5, &starved);
    /* The lower point of the cycle of period 2. */
    double x = (4.2 - sqrt(4.2 * 0.2)) / 6.4;

    g_assert_false(starved);
    g_assert_cmpuint(points_in(bins, 0), >, 0);
    g_assert_cmpuint(bf_bin_count(bins[(int)((x - 0.513) / 1e-4 * HEIGHT)]), ==,
                     points_in(bins, 0));
}

static void assert_gap(const Case *sample, double sound, double diverging)
{
    g_autoptr(BfModel) model = fixture_model(sample->model);
    BfSweep sweep = sweep_of(model, sample);
    g_autoptr(GPtrArray) alone = keep_states(&sweep, &(BfColumns){1, &sound});
    g_autoptr(GPtrArray) kept = NULL;

    bf_parallel_set_threads(1);
    kept = keep_states(&sweep, &(BfColumns){3, (double[]){sound, diverging, sound}});
    g_assert_cmpuint(((GArray *)kept->pdata[1])->len, ==, 0);
    assert_same_column(alone->pdata[0], kept->pdata[0]);
    assert_same_column(alone->pdata[0], kept->pdata[2]);
}

static void test_gap(void)
{
    assert_gap(CASES, 3.9, 4.5);
    assert_gap(&(Case){"dx/dt = r - x^2\nx(0) = 0\nr = 1", "r", .transient = 20, 20}, 0.5, -0.5);
    assert_gap(&(Case){"dx/dt = r*x^2 - x(t - 1)\nx(0) = 1\nr = 0", "r", .transient = 5, 20}, 0, 9);
}

static void test_gap_in_bins(void)
{
    const Case beyond = {"logistic-map", "R", {3.5, 4.5}, 300, 50};
    gboolean starved;
    g_autofree BfBin *bins = count(&beyond, (BfInterval){0, 1}, beyond.keep, &starved);

    for (guint column = 0; column < N_COLUMNS; column++)
        g_assert_cmpuint(points_in(bins, column), ==,
                         bf_interval_node(beyond.span, column, N_COLUMNS) < 4 ? beyond.keep : 0);
}

static void test_cancelled(void)
{
    g_autoptr(BfModel) model = fixture_model(CASES->model);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    BfSweep sweep = sweep_of(model, CASES);

    g_cancellable_cancel(cancellable);
    g_assert_null(bf_sweep_run(&sweep, &(BfColumns){1, &(double){3}}, &(BfMonitor){cancellable}));
}

static void test_hysteresis(void)
{
    const Case budworm = {"budworm", "R", .transient = 400};
    g_autoptr(BfModel) model = fixture_model(budworm.model);
    BfSweep sweep = sweep_of(model, &budworm);
    g_autoptr(BfHysteresisSweep) up =
        bf_hysteresis_sweep_run(&sweep, 0.1, (BfInterval){0.1, 1}, NULL);
    g_autoptr(BfHysteresisSweep) down =
        bf_hysteresis_sweep_run(&sweep, 1, (BfInterval){1, 0.1}, NULL);

    g_assert_cmpfloat(*bf_hysteresis_sweep_state(up, 0.5), <, 1);
    g_assert_cmpfloat(*bf_hysteresis_sweep_state(down, 0.5), >, 7);
    assert_close(*bf_hysteresis_sweep_state(up, 0.7), *bf_hysteresis_sweep_state(down, 0.7), 0.1);
    assert_close(*bf_hysteresis_sweep_state(up, 0.3), *bf_hysteresis_sweep_state(down, 0.3), 0.1);
}

static void test_room(void)
{
    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(BfModel) model = fixture_model(CASES[i].model);
        BfSweep sweep = sweep_of(model, &CASES[i]);
        double values[N_COLUMNS];
        BfColumns columns = spread(CASES[i].span, N_COLUMNS, values);
        g_autoptr(GPtrArray) kept = NULL;
        guint longest = 0;

        sweep.room = 2 * N_COLUMNS * model->system->n_variables;
        kept = keep_states(&sweep, &columns);
        for (guint column = 0; column < N_COLUMNS; column++)
            longest = MAX(longest, ((GArray *)kept->pdata[column])->len);
        g_assert_cmpuint(longest, ==, 2 * model->system->n_variables);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *path = g_strconcat("/sweep/same-bits/", CASES[i].model, NULL);
        g_test_add_data_func(path, &CASES[i], test_same_bits);
    }
    g_test_add_func("/sweep/bins-match-points", test_bins_match_points);
    g_test_add_func("/sweep/zoom-is-filled", test_zoom_is_filled);
    g_test_add_func("/sweep/resampling-matches-long-run", test_resampling_matches_long_run);
    g_test_add_func("/sweep/resampling-same-bits", test_resampling_same_bits);
    g_test_add_func("/sweep/cycles-are-not-resampled", test_cycles_are_not_resampled);
    g_test_add_func("/sweep/gap", test_gap);
    g_test_add_func("/sweep/gap-in-bins", test_gap_in_bins);
    g_test_add_func("/sweep/cancelled", test_cancelled);
    g_test_add_func("/sweep/hysteresis", test_hysteresis);
    g_test_add_func("/sweep/room", test_room);
    return g_test_run();
}
