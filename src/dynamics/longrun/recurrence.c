/* Close returns of the samples, which are a Poincaré section or stroboscopic map of the run. */
#include "dynamics/longrun/recurrence.h"

#define LEAST_REPEATS 3      /* of a period among the samples, to measure its drift */
#define MOST_NEAR_PERIODS 16 /* the multiples of a period that nearly fits all do */
#define LINGERING 0.05       /* of the amplitude: this near a cycle, a run may be its transient */

#define OLD_STAGE 2 /* the age of the sample to return to: a quarter of the way through the run */
#define MOST_NEIGHBOURS 6   /* on a torus, few samples are nearly as close to it as the closest */
#define LEAST_TO_REVISIT 64 /* samples, without which that count says nothing */

static inline double distance(const BfRecurrence *record, const double *a, const double *b,
                              guint n_columns)
{
    gsize stride = record->staged->stride;
    double largest = 0;

    for (guint i = 0; i < n_columns; i++) {
        double difference = fabs(a[i * stride] - b[i * stride]) * record->weights[i];

        largest = MAX(difference, largest);
    }
    return largest;
}

/* The furthest that one of the latest n samples is from that `lag` before it. It stops looking
 * beyond `enough`. */
static inline double shift(const BfRecurrence *record, guint lag, guint n, double enough)
{
    const BfStagedRun *staged = record->staged;
    double largest = 0;

    for (guint age = 0; age < n && largest <= enough; age++) {
        double moved =
            distance(record, bf_staged_run_sample(staged, record->lane, age),
                     bf_staged_run_sample(staged, record->lane, age + lag), staged->n_columns);

        largest = MAX(moved, largest);
    }
    return largest;
}

static double gap_to_shorter_periods(const BfRecurrence *record, guint period)
{
    double gap = record->amplitude;

    for (guint divisor = 1; divisor <= period / 2; divisor++) {
        if (period % divisor == 0) {
            double apart = shift(record, divisor, period, gap);

            gap = MIN(gap, apart);
        }
    }
    return gap;
}

/* How far the run is from having this period, now or after as long again. */
static double misfit(const BfRecurrence *record, guint period, double enough)
{
    const BfStagedLane *each = &record->staged->each[record->lane];
    guint baseline = (bf_staged_run_n_samples(record->staged, record->lane) / period - 1) * period;
    double part_of_run = (double)baseline / (each->n_earlier + each->n_samples);
    double drift = shift(record, baseline, period, enough * part_of_run) / part_of_run;
    double slip = drift > enough ? 0 : shift(record, period, period, enough);

    return MAX(drift, slip);
}

/* The first period after `period` whose misfit is within a part of the amplitude, or 0. */
static guint next_near_period(const BfRecurrence *record, guint period, guint longest_period,
                              double part)
{
    guint longest =
        MIN(bf_staged_run_n_samples(record->staged, record->lane) / LEAST_REPEATS, longest_period);
    double allowed = part * record->amplitude;

    while (++period <= longest)
        if (shift(record, period, 1, allowed) <= allowed &&
            misfit(record, period, allowed) <= allowed)
            return period;
    return 0;
}

guint bf_recurrence_period(const BfRecurrence *record)
{
    double closure = record->staged->criteria.closure;
    guint period = 0;

    for (guint n = 0; n < MOST_NEAR_PERIODS; n++) {
        period = next_near_period(record, period, record->staged->criteria.longest_period, closure);
        if (period == 0 ||
            misfit(record, period, INFINITY) < closure * gap_to_shorter_periods(record, period))
            return period;
    }
    return 0;
}

gboolean bf_recurrence_lingers(const BfRecurrence *record, guint longest_period)
{
    return next_near_period(record, 0, longest_period, LINGERING) > 0;
}

gboolean bf_recurrence_revisits(const BfRecurrence *record)
{
    const BfStagedRun *staged = record->staged;
    guint n = bf_staged_run_n_samples(staged, record->lane);
    g_autofree double *distances = NULL;
    double nearest = INFINITY, near;
    guint n_near = 0;
    const double *old;

    if (n < LEAST_TO_REVISIT || staged->n_stages <= OLD_STAGE)
        return FALSE;
    old = bf_staged_run_stage(staged, OLD_STAGE)->last_sample + record->lane;
    distances = g_new(double, n);
    for (guint age = 0; age < n; age++) {
        distances[age] = distance(record, old, bf_staged_run_sample(staged, record->lane, age),
                                  staged->n_variables);
        nearest = MIN(distances[age], nearest);
    }
    near = MAX(2 * nearest, staged->criteria.rest);
    for (guint age = 0; age < n; age++)
        n_near += distances[age] <= near;
    return n_near <= MOST_NEIGHBOURS;
}

static double column_at(const BfRecurrence *record, guint column, guint age)
{
    return bf_staged_run_sample(record->staged, record->lane, age)[column * record->staged->stride];
}

static double sum_of_latest(const BfRecurrence *record, guint column, guint n)
{
    double sum = 0;

    for (guint age = 0; age < n; age++)
        sum += column_at(record, column, age);
    return sum;
}

double bf_recurrence_duration(const BfRecurrence *record, guint n)
{
    return sum_of_latest(record, record->staged->n_variables, n);
}

/* The mean number of samples between the variable's rises through its mean; NaN if too few. */
static double spacing_of_rises(const BfRecurrence *record, guint variable, guint n)
{
    double mean = sum_of_latest(record, variable, n) / n, first = 0, last = 0;
    guint n_rises = 0;

    for (guint age = 0; age + 1 < n; age++) {
        double after = column_at(record, variable, age);
        double before = column_at(record, variable, age + 1);

        if (before < mean && after >= mean) {
            last = age + (after - mean) / (after - before);
            first = n_rises++ == 0 ? last : first;
        }
    }
    return n_rises > 1 ? (last - first) / (n_rises - 1) : NAN;
}

double bf_recurrence_mean_period(const BfRecurrence *record)
{
    const BfStagedRun *staged = record->staged;
    guint n = bf_staged_run_n_samples(staged, record->lane);

    if (staged->by_maxima)
        return bf_recurrence_duration(record, n) / n;
    for (guint i = 0; i < staged->n_variables; i++)
        if (bf_range_width(bf_staged_run_range(staged, record->lane, i, 0)) * record->weights[i] >
            staged->criteria.rest)
            return spacing_of_rises(record, i, n);
    return NAN;
}
