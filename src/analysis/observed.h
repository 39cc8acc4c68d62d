/* A scene's data, arranged as runs are. Points are arrays of BfPoint, and are empty where there is
 * no data or a variable has no column. */
#pragma once

#include "observations/fit/observations.h"
#include "scene/scene.h"

typedef struct {
    const BfObservations *observations; /* or NULL */
    double stretch;                     /* from the run's time to the data's */
    double count;                       /* the time of a step or a season; 0 for another flow */
    gboolean is_map;                    /* the model itself */
    gboolean is_forced;
} BfObserved;

BfObserved bf_observed_input(const BfScene *scene);
/* For each row, what the variable was `lag` of the run's time before it; NaN where that is unknown.
 * A flow is read between rows, and a map only at them. NULL if it has no column. */
double *bf_observed_earlier(const BfObserved *data, guint variable, double lag);

GArray *bf_observed_in_time(const BfObserved *data, guint variable);
GArray *bf_observed_against(const BfObserved *data, guint x, double x_lag, guint y, double y_lag);
/* The rate of change from each value to the next, against their mean. */
GArray *bf_observed_rates(const BfObserved *data, guint variable, gboolean per_capita);
/* Each step, season or maximum against the one before. */
GArray *bf_observed_returns(const BfObserved *data, guint variable);
