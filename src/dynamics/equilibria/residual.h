/* The function G whose zeros are sought, with its exact derivatives, on one lane or many. For a
 * flow or delay equation it is the rate. For a map F, or the season map of a forced flow, it is
 * Fᵏ(x) − x. */
#pragma once

#include "engine/lanes.h"
#include "model/angles.h"

typedef struct {
    BfSetup setup;
    guint n, n_lanes;
    int parameter;     /* that G is also differentiated by, or -1 */
    gboolean iterates; /* a map or a season map */
    gboolean is_seasonal;
    double noise; /* the relative error of one evaluation */
    GCancellable *cancellable;
    double cost, work; /* of one step on a lane, and of all so far, as by bf_system_cost */
    double most_steps; /* in a season, after which a lane counts as undefined; 0 for any */

    double scale[BF_MAX_VARIABLES];           /* the size of each variable's range */
    gboolean is_population[BF_MAX_VARIABLES]; /* at zero it stays there */
    gboolean never_negative[BF_MAX_VARIABLES];
    double turn[BF_MAX_VARIABLES]; /* of an angle whose roots a turn apart are one; else 0 */

    /* Of the lane last read. */
    double *image;        /* the rate, or Fᵏ(x) */
    double *value;        /* G */
    double *derivative;   /* of the image, n by n */
    double *by_parameter; /* ∂G/∂p */

    BfLanes *lanes;
    double **rows;
} BfResidual;

/* Many lanes are for searching, and integrate less accurately than one. */
BfResidual *bf_residual_new(const BfSetup *setup, guint n_lanes, int parameter,
                            GCancellable *cancellable);
void bf_residual_free(BfResidual *residual);

void bf_residual_set_parameter(BfResidual *residual, guint parameter, double value);

/* Put a state in every lane, run them all, then read each. FALSE where G is undefined. */
void bf_residual_put(BfResidual *residual, guint lane, const double *state);
void bf_residual_run(BfResidual *residual, guint period);
gboolean bf_residual_read(BfResidual *residual, guint lane, const double *state);

/* All three on the first lane. `orbit`, unless NULL, receives the `period` states from this on. */
gboolean bf_residual_evaluate(BfResidual *residual, const double *state, guint period,
                              double *orbit);

/* An element of ∂G/∂x. */
static inline double bf_residual_slope(const BfResidual *residual, guint row, guint column)
{
    return residual->derivative[row * residual->n + column] - (residual->iterates && row == column);
}

/* A relative Newton step below this is mere noise. */
static inline double bf_residual_tolerance(const BfResidual *residual)
{
    return 100 * residual->noise;
}

gboolean bf_residual_is_zero(const BfResidual *residual);

/* Whether a variable is at a zero that Newton's method should not leave. */
gboolean bf_residual_is_pinned(const BfResidual *residual, const double *state, guint variable);

/* Newton's equations `matrix` Δx = `right` at the state last read, with rows `stride` apart and,
 * if there is a parameter, its column last. A population's equation is taken per head, which
 * removes the root at zero and so the singularity where two branches cross there. */
void bf_residual_linearise(const BfResidual *residual, const double *state, guint stride,
                           double *matrix, double *right);

/* The size of a value for measuring changes: a population's own, and otherwise no less than a part
 * of the range. */
static inline double bf_residual_size(const BfResidual *residual, guint variable, double value,
                                      double part)
{
    gboolean is_relative = residual->is_population[variable] && value != 0;
    return ABS(value) + (is_relative ? 0 : part * residual->scale[variable]);
}

/* For Newton's steps and the distance between roots, and more coarsely for looking around one. */
#define bf_residual_unit(residual, i, value) bf_residual_size(residual, i, value, 1e-3)
#define bf_root_unit(residual, i, value) bf_residual_size(residual, i, value, 0.05)

/* b − a, the short way round for an angle. */
static inline double bf_residual_gap(const BfResidual *residual, guint variable, double a, double b)
{
    return bf_angle_gap(residual->turn[variable], b - a);
}

/* Brings the angles of these states within their turn. */
void bf_residual_wrap(const BfResidual *residual, double *states, guint n_states);

/* The greatest difference of two states in any variable, against bf_residual_unit. */
double bf_residual_distance(const BfResidual *residual, const double *a, const double *b);

guint bf_residual_least_period(const BfResidual *residual, const double *orbit, guint period,
                               double tolerance);

/* Whether no population in these states is negative by more than rounding. */
gboolean bf_residual_admits(const BfResidual *residual, const double *states, guint n_states);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfResidual, bf_residual_free)
