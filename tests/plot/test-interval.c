#include "plot/figure.h"

#include <float.h>
#include <math.h>

static void assert_valid(BfInterval scale)
{
    g_assert_true(isfinite(scale.from) && isfinite(scale.to));
    g_assert_cmpfloat(scale.from, <, scale.to);
    g_assert_true(!scale.log || scale.from > 0);
}

static void test_fraction(void)
{
    BfInterval linear = {2, 6}, logarithmic = {1, 1e4, TRUE}, vast = {-1e308, 1e308};
    g_assert_cmpfloat(bf_interval_fraction(linear, 3), ==, 0.25);
    g_assert_cmpfloat(bf_interval_at(linear, 1.5), ==, 8);
    g_assert_cmpfloat_with_epsilon(bf_interval_fraction(logarithmic, 10), 0.25, 1e-15);
    g_assert_cmpfloat_with_epsilon(bf_interval_at(logarithmic, 0.5), 100, 1e-12);
    g_assert_true(isnan(bf_interval_fraction(logarithmic, 0)));
    g_assert_cmpfloat(bf_interval_fraction(vast, 0), ==, 0.5);
    g_assert_cmpfloat(bf_interval_at(vast, 0.5), ==, 0);
}

static void test_zoom_stops(void)
{
    for (int log = 0; log < 2; log++) {
        BfInterval in = {1e100, 3e100, log}, out = in;
        for (int i = 0; i < 3000; i++) {
            assert_valid(in = bf_interval_part(in, 0.3, 0.6));
            assert_valid(out = bf_interval_part(out, -1, 2));
        }
        for (int pixel = 0; pixel < 1000; pixel++)
            g_assert_cmpfloat_with_epsilon(
                bf_interval_fraction(in, bf_interval_at(in, pixel / 1000.0)) * 1000, pixel, 0.5);
        g_assert_cmpfloat(out.to, >, 1e307);
    }
    g_assert_true(
        bf_interval_equal(bf_interval_part((BfInterval){0, 8}, 0.5, 0.25), (BfInterval){2, 4}));
    assert_valid(bf_interval_part((BfInterval){0, 8}, NAN, INFINITY));
}

static void test_around(void)
{
    g_assert_true(bf_interval_equal(bf_interval_around(0, 0.93, FALSE), (BfInterval){0, 0.95}));
    g_assert_true(bf_interval_equal(bf_interval_around(-13, 87, FALSE), (BfInterval){-20, 90}));
    g_assert_true(
        bf_interval_equal(bf_interval_around(0.03, 700, TRUE), (BfInterval){0.02, 1000, TRUE}));

    const double ends[] = {0,     1,       -1,       0.3,      1 + 1e-15, 5e-324, 1e-300,
                           1e308, DBL_MAX, -DBL_MAX, INFINITY, -INFINITY, NAN};
    for (guint i = 0; i < G_N_ELEMENTS(ends); i++)
        for (guint j = 0; j < G_N_ELEMENTS(ends); j++) {
            BfInterval scale = bf_interval_around(ends[i], ends[j], FALSE);
            assert_valid(scale);
            assert_valid(bf_interval_around(ends[i], ends[j], TRUE));
            g_assert_true(!isfinite(ends[i]) || (scale.from <= ends[i] && ends[i] <= scale.to));
        }
}

static void test_colour_key(void)
{
    BfColourKey key = {BF_RAMP_DIVERGING, {-4, 1}};
    g_assert_cmpint(bf_colour_key_cell(&key, 0), ==, 120);
    g_assert_cmpint(bf_colour_key_cell(&key, -INFINITY), ==, 1);
    g_assert_cmpint(bf_colour_key_cell(&key, -1), ==, 90);
    g_assert_cmpint(bf_colour_key_cell(&key, 0.25), ==, 150);
    g_assert_cmpint(bf_colour_key_cell(&key, 7), ==, BF_RAMP_CELLS);
    g_assert_cmpint(bf_colour_key_cell(&key, NAN), ==, 0);
    key = (BfColourKey){BF_RAMP_SEQUENTIAL, {1, 100, TRUE}};
    g_assert_cmpint(bf_colour_key_cell(&key, 10), ==, 120);
    g_assert_cmpint(bf_colour_key_cell(&key, -1), ==, 1);
    g_assert_cmpint(bf_colour_key_cell(&key, INFINITY), ==, BF_RAMP_CELLS);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scale/fraction", test_fraction);
    g_test_add_func("/scale/zoom-stops", test_zoom_stops);
    g_test_add_func("/scale/around", test_around);
    g_test_add_func("/scale/colour-key", test_colour_key);
    return g_test_run();
}
