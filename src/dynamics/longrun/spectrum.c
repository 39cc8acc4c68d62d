#include "dynamics/longrun/spectrum.h"

#include "base/elementary.h"
#include "base/error.h"
#include "engine/failure.h"

#include <glib/gi18n-lib.h>
#include <gsl/gsl_fft_real.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The next length up that has no prime factor above 5: GSL takes quadratic time on the others. */
static gsize fast_length(gsize n)
{
    for (;; n++) {
        gsize rest = n;

        for (gsize factor = 2; factor <= 5; factor++)
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return n;
    }
}

/* GSL packs the constant term, then pairs of real and imaginary parts. Each frequency but the
 * constant and the highest of an even length stands also for its negative. */
static void add_power(double *power, const double *packed, gsize length)
{
    for (gsize i = 0; i < length; i++) {
        gboolean is_alone = i == 0 || (i == length - 1 && length % 2 == 0);

        power[(i + 1) / 2] += (is_alone ? 1 : 2) * packed[i] * packed[i];
    }
}

static void add_segments(BfSpectrum *spectrum, const double *samples, gsize n_samples,
                         gsize segment, guint n_segments)
{
    gsize length = fast_length(segment);
    double mean = gsl_stats_mean(samples, 1, n_samples);
    gsl_fft_real_wavetable *table = gsl_fft_real_wavetable_alloc(length);
    gsl_fft_real_workspace *workspace = gsl_fft_real_workspace_alloc(length);
    g_autofree double *window = g_new(double, segment), *values = g_new(double, length);

    for (gsize i = 0; i < segment; i++)
        window[i] = 1 - bf_cos(2 * G_PI * i / segment);
    for (guint k = 0; k < n_segments; k++) {
        const double *first = samples + k * (n_samples - segment) / MAX(n_segments - 1, 1);

        for (gsize i = 0; i < length; i++)
            values[i] = i < segment ? (first[i] - mean) * window[i] : 0;
        gsl_fft_real_transform(values, 1, length, table, workspace);
        add_power(spectrum->power, values, length);
    }
    gsl_fft_real_workspace_free(workspace);
    gsl_fft_real_wavetable_free(table);
}

static void normalise(BfSpectrum *spectrum, double variance)
{
    double total = 0;

    for (gsize k = 0; k < spectrum->n; k++)
        total += spectrum->power[k];
    for (gsize k = 0; k < spectrum->n && total > 0; k++)
        spectrum->power[k] = spectrum->power[k] / total * variance / spectrum->resolution;
}

BfSpectrum *bf_spectrum_new(const double *samples, gsize n_samples, double interval,
                            guint n_segments, GError **error)
{
    BfSpectrum *spectrum;
    gsize segment, length;
    double variance;

    if (n_samples < BF_SPECTRUM_MIN_SAMPLES)
        return BF_FAIL(error, _("A spectrum needs at least %d values."), BF_SPECTRUM_MIN_SAMPLES);
    if (!(interval > 0 && isfinite(interval)))
        return BF_FAIL(error, _("A spectrum needs a positive time between its values."));
    variance = gsl_stats_tss(samples, 1, n_samples) / n_samples;
    if (!isfinite(variance * n_samples * n_samples * 16))
        return BF_FAIL(error,
                       _("There is no spectrum, because some values are missing or too large."));
    bf_failure_silence_gsl();
    n_segments = CLAMP(n_segments, 1, 2 * n_samples / BF_SPECTRUM_MIN_SAMPLES - 1);
    segment = 2 * n_samples / (n_segments + 1);
    length = fast_length(segment);
    spectrum = g_new(BfSpectrum, 1);
    *spectrum =
        (BfSpectrum){length / 2 + 1, 1 / (length * interval), g_new0(double, length / 2 + 1)};
    add_segments(spectrum, samples, n_samples, segment, n_segments);
    normalise(spectrum, variance);
    return spectrum;
}

void bf_spectrum_free(BfSpectrum *spectrum)
{
    g_free(spectrum->power);
    g_free(spectrum);
}
