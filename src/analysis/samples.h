/* The one series that "chaos or noise?" is asked of: a column of the data, or samples of the run.
 */
#pragma once

#include "observations/forecast/forecast.h"
#include "scene/settings/settings.h"

/* The scene's options that choose it: as a study lists them, and as a view's menu does. */
#define BF_SOURCE_KEYS "data-identity source sampled samples sample-every logarithms"
#define BF_NOISE_KEYS "noise seed"
extern const char *const bf_source_options[];

void bf_list_sources(const BfScene *scene, GArray *choices);
/* −1 for the run. */
int bf_source_column(BfPanel panel);
/* Plain text: the name of the column or variable. */
char *bf_source_name(BfPanel panel);

/* With logarithms and noise as the scene asks. `variable` counts only for the run. */
BfSamples *bf_source_samples_of(const BfScene *scene, const char *variable,
                                GCancellable *cancellable, GError **error);
BfSamples *bf_source_samples(const BfScene *scene, GCancellable *cancellable, GError **error);
BfForecast *bf_source_forecast(const BfScene *scene, const BfMonitor *monitor, GError **error);
