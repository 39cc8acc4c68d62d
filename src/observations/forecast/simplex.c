#include "observations/forecast/simplex.h"

#include "base/elementary.h"
#include "engine/failure.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

#define FEWEST_FORECASTS 3   /* two points always lie on a line */
#define LEAST_VARIANCE 1e-12 /* of standardised values; less is rounding */
#define MOST_TERMS (BF_MAX_FORECAST_DIMENSION + 1)
#define RIDGE 1e-10 /* keeps the regression solvable when terms repeat, as on an exact cycle */

static void add_pair(BfCorrelation *correlation, double forecast, double actual)
{
    double offset = bf_moments_add(&correlation->forecasts, forecast);

    bf_moments_add(&correlation->actuals, actual);
    correlation->products += offset * (actual - correlation->actuals.mean);
}

double bf_correlation_value(const BfCorrelation *correlation)
{
    double n = correlation->actuals.count;
    double spread = sqrt(correlation->forecasts.squares * correlation->actuals.squares);

    if (n < FEWEST_FORECASTS)
        return NAN;
    return spread > LEAST_VARIANCE * n ? CLAMP(correlation->products / spread, -1, 1) : 0;
}

typedef struct {
    const double *values;
    guint half, dimension;
    double *distances; /* squared, from the present state to the one that ends at each index */
} SimplexLibrary;

/* The nearest first, and the earliest among equals. */
typedef struct {
    guint n, indices[MOST_TERMS];
    double weights[MOST_TERMS];
} SimplexNeighbours;

static gboolean has_target(const SimplexLibrary *library, guint index, guint horizon)
{
    return index + horizon < library->half && !isnan(library->values[index + horizon]);
}

/* Among the states that have a target at `horizon`. */
static void find_neighbours(const SimplexLibrary *library, guint horizon, SimplexNeighbours *found)
{
    const double *distances = library->distances;
    guint wanted = library->dimension + 1;
    double limit = INFINITY, nearest;

    found->n = 0;
    for (guint i = library->dimension - 1; i < library->half; i++) {
        guint place;

        if (!(distances[i] < limit) || !has_target(library, i, horizon))
            continue;
        found->n = MIN(found->n + 1, wanted);
        for (place = found->n - 1; place > 0 && distances[found->indices[place - 1]] > distances[i];
             place--)
            found->indices[place] = found->indices[place - 1];
        found->indices[place] = i;
        if (found->n == wanted)
            limit = distances[found->indices[wanted - 1]];
    }
    nearest = found->n > 0 ? sqrt(distances[found->indices[0]]) : 0;
    for (guint k = 0; k < found->n; k++) {
        double distance = sqrt(distances[found->indices[k]]);

        found->weights[k] = nearest > 0 ? bf_exp(-distance / nearest) : distance == 0;
    }
}

static gboolean all_have_targets(const SimplexLibrary *library, const SimplexNeighbours *found,
                                 guint horizon)
{
    for (guint k = 0; k < found->n; k++)
        if (!has_target(library, found->indices[k], horizon))
            return FALSE;
    return TRUE;
}

static void forecast_from(const SimplexLibrary *library, guint now, guint n,
                          const BfForecastPlan *plan, BfCorrelation *correlations)
{
    SimplexNeighbours nearest, others;

    find_neighbours(library, 0, &nearest);
    for (guint horizon = plan->first_horizon; horizon <= plan->last_horizon && now + horizon < n;
         horizon++) {
        const SimplexNeighbours *found = &nearest;
        double sum = 0, total = 0;

        if (!all_have_targets(library, found, horizon)) {
            find_neighbours(library, horizon, &others);
            found = &others;
        }
        if (found->n <= library->dimension || isnan(library->values[now + horizon]))
            continue;
        for (guint k = 0; k < found->n; k++) {
            sum += found->weights[k] * library->values[found->indices[k] + horizon];
            total += found->weights[k];
        }
        add_pair(&correlations[bf_forecast_plan_index(plan, library->dimension, horizon)],
                 sum / total, library->values[now + horizon]);
    }
}

void bf_project_simplex(const double *values, guint n, const BfForecastPlan *plan,
                        BfCorrelation *correlations, GCancellable *cancellable)
{
    guint half = n / 2;
    g_autofree double *distances = g_new(double, half);

    for (guint now = half; now < n && !g_cancellable_is_cancelled(cancellable); now++) {
        memset(distances, 0, half * sizeof *distances);
        for (guint lag = 0;
             lag < plan->last_dimension && half + lag <= now && !isnan(values[now - lag]); lag++) {
            double present = values[now - lag];

            for (guint i = lag; i < half; i++)
                distances[i] += (values[i - lag] - present) * (values[i - lag] - present);
            if (lag + 1 >= plan->first_dimension)
                forecast_from(&(SimplexLibrary){values, half, lag + 1, distances}, now, n, plan,
                              correlations);
        }
    }
}

/* A constant and the state. FALSE if it or its target is missing. */
static gboolean take_terms(const double *values, guint now, guint dimension, guint horizon,
                           double *terms)
{
    double sum = values[now + horizon];

    terms[dimension] = 1;
    for (guint lag = 0; lag < dimension; lag++)
        sum += terms[lag] = values[now - lag];
    return !isnan(sum);
}

/* The normal equations, by Cholesky factorisation. */
static gboolean regress(const double *values, guint half, guint dimension, guint horizon,
                        double *coefficients)
{
    guint size = dimension + 1, count = 0;
    double terms[MOST_TERMS], products[MOST_TERMS * MOST_TERMS] = {0};
    gsl_matrix_view matrix = gsl_matrix_view_array(products, size, size);
    gsl_vector_view vector = gsl_vector_view_array(coefficients, size);

    for (guint now = dimension - 1; now + horizon < half; now++) {
        if (!take_terms(values, now, dimension, horizon, terms))
            continue;
        count++;
        for (guint i = 0; i < size; i++) {
            coefficients[i] += terms[i] * values[now + horizon];
            for (guint k = 0; k <= i; k++)
                products[i * size + k] += terms[i] * terms[k];
        }
    }
    gsl_matrix_add_diagonal(&matrix.matrix, RIDGE * count);
    return count >= size && gsl_linalg_cholesky_decomp1(&matrix.matrix) == GSL_SUCCESS &&
           gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector) == GSL_SUCCESS;
}

static void score_regression(const double *values, guint n, guint dimension, guint horizon,
                             BfCorrelation *correlation)
{
    double terms[MOST_TERMS], coefficients[MOST_TERMS] = {0};

    if (!regress(values, n / 2, dimension, horizon, coefficients))
        return;
    for (guint now = n / 2 + dimension - 1; now + horizon < n; now++) {
        double forecast = 0;

        if (!take_terms(values, now, dimension, horizon, terms))
            continue;
        for (guint i = 0; i <= dimension; i++)
            forecast += coefficients[i] * terms[i];
        add_pair(correlation, forecast, values[now + horizon]);
    }
}

void bf_project_linear(const double *values, guint n, const BfForecastPlan *plan,
                       BfCorrelation *correlations, GCancellable *cancellable)
{
    bf_failure_silence_gsl();
    for (guint dimension = plan->first_dimension;
         dimension <= plan->last_dimension && !g_cancellable_is_cancelled(cancellable); dimension++)
        for (guint horizon = plan->first_horizon; horizon <= plan->last_horizon; horizon++)
            score_regression(values, n, dimension, horizon,
                             &correlations[bf_forecast_plan_index(plan, dimension, horizon)]);
}
