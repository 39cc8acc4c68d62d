/* Chaos or noise? How well the first half of a series predicts its second half (Sugihara and May
 * 1990, Nature 344, 734). Immutable, so threads share it freely. */
#pragma once

#include "base/parallel.h"
#include "observations/forecast/samples.h"

#define BF_MAX_FORECAST_SAMPLES 2000 /* the last are used, since the cost is quadratic */
#define BF_MAX_FORECAST_DIMENSION 20
#define BF_MAX_FORECAST_HORIZON 50
/* Noise beats all of them one time in 20 (Theiler and others 1992, Physica D 58, 77). */
#define BF_FORECAST_SHUFFLES 19

typedef struct {
    guint first_dimension, last_dimension; /* how many successive values make a state */
    guint first_horizon, last_horizon;     /* how many samples ahead */
    guint32 seed;                          /* of the shuffles */
} BfForecastPlan;

/* Skill is the correlation of forecasts with what followed; NaN where there are too few. */
typedef struct {
    double simplex;
    double linear;                  /* of an autoregression with as many terms as dimensions */
    double shuffled, best_shuffled; /* simplex on shuffled copies: their mean, and their highest */
    guint n_forecasts;
} BfSkill;

typedef enum {
    BF_FORECAST_TOO_SHORT,
    BF_FORECAST_TREND,     /* the second half goes where the first never was */
    BF_FORECAST_NOISE,     /* no better than shuffled copies */
    BF_FORECAST_UNDECIDED, /* too few horizons to see whether skill falls */
    BF_FORECAST_REGULAR,   /* skill holds with the horizon */
    BF_FORECAST_LINEAR,    /* it falls, and the linear forecast does about as well */
    BF_FORECAST_NONLINEAR, /* it falls, and beats the linear forecast: as in chaos */
} BfForecastVerdict;

typedef struct {
    BfForecastPlan plan;
    guint n_samples;      /* that were used */
    guint best_dimension; /* the least that is about as good as any, at the first horizon */
    BfForecastVerdict verdict;
    char *conclusion; /* translated sentences */
    BfSkill *skills;
} BfForecast;

/* Up to 10 dimensions and horizons, fewer for a short series. */
BfForecastPlan bf_forecast_plan_for(const BfSamples *samples);

BfForecast *bf_forecast_new(const BfSamples *samples, BfForecastPlan plan, const BfMonitor *monitor,
                            GError **error);
BfForecast *bf_forecast_ref(const BfForecast *forecast);
void bf_forecast_unref(BfForecast *forecast);

static inline guint bf_forecast_plan_index(const BfForecastPlan *plan, guint dimension,
                                           guint horizon)
{
    return (dimension - plan->first_dimension) * (plan->last_horizon - plan->first_horizon + 1) +
           horizon - plan->first_horizon;
}

static inline const BfSkill *bf_forecast_skill(const BfForecast *forecast, guint dimension,
                                               guint horizon)
{
    return &forecast->skills[bf_forecast_plan_index(&forecast->plan, dimension, horizon)];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfForecast, bf_forecast_unref)
