#include "dynamics/longrun/spectrum.h"
#include "support/fixtures.h"

#include <math.h>

static double power_between(const BfSpectrum *spectrum, double from, double to)
{
    double sum = 0;

    for (gsize k = 0; k < spectrum->n; k++)
        if (k * spectrum->resolution >= from && k * spectrum->resolution <= to)
            sum += spectrum->power[k] * spectrum->resolution;
    return sum;
}

/* A sine of amplitude A has variance A²/2. */
static void test_two_tones(void)
{
    static const gsize lengths[] = {4096, 3375, 4001};

    for (guint k = 0; k < 2 * G_N_ELEMENTS(lengths); k++) {
        gsize n = lengths[k / 2];
        g_autofree double *samples = g_new(double, n);
        g_autoptr(BfSpectrum) spectrum = NULL;

        for (gsize i = 0; i < n; i++)
            samples[i] = 100 + 3 * sin(2 * G_PI * 0.7 * i / 10) + cos(2 * G_PI * 3.1 * i / 10);
        spectrum = bf_spectrum_new(samples, n, 0.1, k % 2 ? 5 : 1, NULL);
        assert_close(power_between(spectrum, 0.65, 0.75), 4.5, 0.01);
        assert_close(power_between(spectrum, 3.05, 3.15), 0.5, 0.002);
        assert_close(power_between(spectrum, 1, 2.8), 0, 1e-6);
        assert_close((spectrum->n - 1) * spectrum->resolution, 5, spectrum->resolution);
    }
}

static void test_period_two_is_at_the_top(void)
{
    double samples[64];
    g_autoptr(BfSpectrum) spectrum = NULL;

    for (guint i = 0; i < 64; i++)
        samples[i] = i % 2;
    spectrum = bf_spectrum_new(samples, 64, 1, 1, NULL);
    /* The window moves a third of a line's power into its neighbours. */
    assert_close(spectrum->power[32] * spectrum->resolution, 0.25 * 2 / 3, 1e-12);
    assert_close(spectrum->power[31] * spectrum->resolution, 0.25 / 3, 1e-12);
}

/* The logistic map at R = 4 is white noise of variance 1/8. */
static void test_averaging_flattens_noise(void)
{
    enum { N = 32768 };
    g_autofree double *samples = g_new(double, N);
    g_autoptr(BfSpectrum) spectrum = NULL;

    samples[0] = 0.2;
    for (guint i = 1; i < N; i++)
        samples[i] = 4 * samples[i - 1] * (1 - samples[i - 1]);
    spectrum = bf_spectrum_new(samples, N, 1, 511, NULL);
    g_assert_cmpuint(spectrum->n, ==, 65);
    for (gsize k = 1; k < 64; k++)
        assert_close(spectrum->power[k], 0.25, 0.05);
}

static void test_constant_and_bad_series(void)
{
    double samples[10] = {0};
    g_autoptr(BfSpectrum) flat = bf_spectrum_new(samples, 10, 1, 1000, NULL);
    g_autoptr(GError) few = NULL;
    g_autoptr(GError) timeless = NULL;
    g_autoptr(GError) missing = NULL;

    g_assert_cmpfloat(power_between(flat, 0, 1), ==, 0);
    g_assert_null(bf_spectrum_new(samples, 3, 1, 1, &few));
    assert_contains(few->message, "at least 8");
    g_assert_null(bf_spectrum_new(samples, 10, 0, 1, &timeless));
    assert_contains(timeless->message, "positive time");
    samples[4] = NAN;
    g_assert_null(bf_spectrum_new(samples, 10, 1, 1, &missing));
    assert_contains(missing->message, "missing");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/spectrum/tones", test_two_tones);
    g_test_add_func("/spectrum/period-two", test_period_two_is_at_the_top);
    g_test_add_func("/spectrum/noise", test_averaging_flattens_noise);
    g_test_add_func("/spectrum/bad", test_constant_and_bad_series);
    return g_test_run();
}
