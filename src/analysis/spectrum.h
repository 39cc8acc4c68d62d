/* The power of a variable's oscillations at each frequency, after the transient; or of the series
 * that the scene examines for chaos. */
#pragma once

#include "analysis/samples.h"
#include "base/point.h"
#include "scene/panel.h"

BF_BEGIN_PLAIN
typedef struct {
    /* Whether it is of the samples as an observer would take them. Else only their setup and
     * variable count: the run is sampled finely, which gives a sharper spectrum. */
    BfFlag is_sampled;
    BfSamplesInput samples;
    double transient, keep; /* counts */
    BfFlag in_own_time;     /* they are in units of the model's time */
} BfSpectrumInput;
BF_END_PLAIN

typedef struct {
    GArray *points; /* BfPoint: frequency and power, which is held above a floor */
    BfPoint peak;
    double peak_frequency; /* between the points, if it is sampled */
} BfPowers;

/* Gives BfPowers. */
BfSpectrumInput bf_spectrum_input(BfPanel panel);
extern const BfAnalysis bf_spectrum_analysis;
