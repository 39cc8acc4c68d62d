/* What the skills of a forecast suggest, and how to say it. */
#pragma once

#include "observations/forecast/forecast.h"

/* Fills in the best dimension, the verdict and the conclusion. `values` are the samples that were
 * used, out of `n_given`. */
void bf_forecast_conclude(BfForecast *forecast, const double *values, guint n_given);
