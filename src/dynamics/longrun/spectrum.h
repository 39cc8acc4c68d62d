/* The power spectrum of an evenly sampled series. */
#pragma once

#include <glib.h>

#define BF_SPECTRUM_MIN_SAMPLES 8

/* One-sided: power[k] is the density at k × resolution cycles per unit of time, from 0 up to half
 * the sampling rate. The sum of power × resolution is the variance of the series. */
typedef struct {
    gsize n;
    double resolution;
    double *power;
} BfSpectrum;

/* Removes the mean and applies a Hann window. With n_segments above 1 it averages so many segments
 * that overlap by half (Welch 1967), which trades resolution for less noise. `interval` is the time
 * between samples. It is an error if they are too few or not finite. */
BfSpectrum *bf_spectrum_new(const double *samples, gsize n_samples, double interval,
                            guint n_segments, GError **error);
void bf_spectrum_free(BfSpectrum *spectrum);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfSpectrum, bf_spectrum_free)
