/* Aliasing: a cycle above the Nyquist frequency can pass through the same points as a slow one. */
#include "observations/fit/multistart.h"

#include "base/interval.h"
#include "engine/stepper.h"

#include <math.h>

#define MOST_INTERVALS 24       /* an alias shows from the start, so the rest is not run */
#define SAMPLES_PER_INTERVAL 23 /* a prime, so that a faster alias does not hide from these too */
#define LEAST_SWING 0.02        /* of the column's range: a smaller turn is a ripple */

typedef struct {
    double swing, extreme;
    int direction; /* 0 until it has moved */
    guint n_turns;
} TurnCounter;

static TurnCounter start_counting(const double *observed, guint n_rows, double start)
{
    BfExtent seen = BF_NO_EXTENT;

    for (guint row = 0; row < n_rows; row++)
        bf_extent_add(&seen, observed[row]);
    return (TurnCounter){seen.high > seen.low ? LEAST_SWING * (seen.high - seen.low) : INFINITY,
                         start};
}

static void count_turns(TurnCounter *turns, double value)
{
    double change = value - turns->extreme;

    if (change * turns->direction > 0) {
        turns->extreme = value;
    } else if (fabs(change) > turns->swing) {
        turns->n_turns += turns->direction != 0;
        turns->direction = change > 0 ? 1 : -1;
        turns->extreme = value;
    }
}

gboolean bf_guess_is_alias(const BfFitProblem *problem, const BfGuess *guess)
{
    const BfObservations *observations = problem->observations;
    const double *times = observations->dataset->time.values;
    BfSetup setup = *problem->setup;
    g_autoptr(BfStepper) stepper = NULL;
    TurnCounter turns[BF_MAX_VARIABLES];
    guint n_intervals = 0, most_turns = 0;

    if (bf_system_is_counted(setup.system))
        return FALSE;
    bf_fit_problem_apply(problem, guess->values, &setup);
    for (guint i = 0; i < observations->n_matches; i++) {
        const double *observed = bf_observations_values(observations, i);
        guint variable = observations->matches[i].variable;

        if (problem->rule.one_step && !isnan(*observed))
            bf_setup_set_start(&setup, variable, *observed);
        turns[i] = start_counting(observed, problem->n_rows, setup.start[variable]);
    }
    stepper = bf_stepper_new(&setup);
    for (guint row = 1; row < problem->n_rows && n_intervals < MOST_INTERVALS; row++) {
        double gap = times[row] - times[row - 1];

        n_intervals += gap > 0;
        for (guint sample = 1; gap > 0 && sample <= SAMPLES_PER_INTERVAL; sample++) {
            if (!bf_stepper_advance(stepper,
                                    times[row - 1] - times[0] + gap * sample / SAMPLES_PER_INTERVAL,
                                    problem->cancellable, NULL))
                return FALSE;
            for (guint i = 0; i < observations->n_matches; i++) {
                count_turns(&turns[i],
                            bf_stepper_state(stepper)[observations->matches[i].variable]);
                most_turns = MAX(most_turns, turns[i].n_turns);
            }
        }
    }
    return most_turns > n_intervals;
}
