/* The one series that "chaos or noise?" is asked of, a column of the data or samples of the run,
 * and the skill of its forecasts. */
#pragma once

#include "analysis/analysis.h"
#include "observations/table/dataset.h"

BF_BEGIN_PLAIN
typedef struct {
    const BfDataset *dataset; /* NULL for the run */
    guint column;             /* or the run's variable */
    guint n;                  /* of the run */
    BfFlag logarithms;
    BfSetup setup;
    double transient, spacing; /* of the run: steps of a map, or else time */
    double noise;              /* in standard deviations of the series */
    gsize seed;                /* of the noise and of a forecast's shuffles */
} BfSamplesInput;

typedef struct {
    BfSamplesInput samples;
    guint dimensions[2], horizons[2]; /* the first and the last; zeros for those that suit */
} BfForecastInput;
BF_END_PLAIN

/* Gives BfSamples. `source` is a column of the scene's data, or BF_SOURCE_RUN. */
BfSamplesInput bf_samples_input_for(const BfScene *scene, int source);
/* The same for the scene's own choice. */
BfSamplesInput bf_samples_input(const BfScene *scene);
extern const BfAnalysis bf_samples_analysis;

/* Gives a BfForecast. */
extern const BfAnalysis bf_forecast_analysis;
