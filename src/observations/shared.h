/* What the parts of this library have in common. Private to it. */
#pragma once

#include <glib.h>

/* Of a step: months written as 1990.083, 1990.167, 1990.25 are still evenly spaced. */
#define BF_SPACING_SLACK 0.02

/* A running mean and sum of squared deviations from it (Welford 1962, Technometrics 4, 419). */
typedef struct {
    double count, mean, squares;
} BfMoments;

/* Returns the value's offset from the mean before it. */
static inline double bf_moments_add(BfMoments *moments, double value)
{
    double offset = value - moments->mean;

    moments->mean += offset / ++moments->count;
    moments->squares += offset * (value - moments->mean);
    return offset;
}
