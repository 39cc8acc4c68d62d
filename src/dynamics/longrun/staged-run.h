/* A block of runs followed in stages, each as long as all before it, and the evidence that they
 * leave: ranges, the displacement's growth, and samples. A map is sampled at each step, a forced
 * flow once a period, and another flow at each maximum of its first variable that oscillates. */
#pragma once

#include "dynamics/longrun/tangent-lanes.h"

#include <math.h>

/* How many stages are remembered. */
#define BF_TRIAL_MEMORY 6

/* How strict a judgement is, and how much work it may take. */
typedef struct {
    double tolerance;  /* of the steps of a flow */
    double rest;       /* a variable at rest moves by less than this part of its value */
    double closure;    /* a cycle drifts by less than this part of the gap between its points */
    double steadiness; /* a quasi-periodic range changes by less than this part of itself */
    double negligible; /* a falling population below this part of its range is dying out */
    guint n_samples;   /* kept of each run; a power of two */
    guint longest_period;
    double least_ticks; /* before a run may be called chaotic; half of them for quasi-periodic */
    double most_ticks;
} BfStandard;

/* Rows of `stride` values, one row for each variable. */
typedef struct {
    double *min, *max, *last_sample;
    double *growth, *duration; /* one row each */
} BfStage;

typedef struct {
    guint64 n_samples, n_earlier; /* in this stage, and that the run made before those */
    guint section;                /* the variable whose maxima are sampled */
    double trough, last_peak_time;
    double early_growth; /* in the first half of this stage */
} BfTrialLane;

typedef struct {
    BfProbe *probe;
    BfStandard standard;
    guint n_variables, stride;
    guint n_columns;    /* of a sample: the variables, and at maxima the time since the last */
    gboolean by_maxima; /* neither a map nor forced */
    gboolean is_driven; /* time appears in the rules */
    double scale[BF_MAX_VARIABLES]; /* what counts as large */

    guint n_stages;
    double ticks;
    BfStage stages[BF_TRIAL_MEMORY];
    double *samples;
    BfTrialLane *each;
} BfTrial;

BfTrial *bf_trial_new(const BfSetup *setup, const BfStandard *standard, guint n_lanes,
                      gboolean with_tangent);
void bf_trial_free(BfTrial *trial);

/* Once the probe's lanes are filled. */
void bf_trial_start(BfTrial *trial);

/* Between stages, a run can move to a trial that was made alike. All of that trial's runs must have
 * had as many stages. The samples stay behind. */
void bf_trial_copy_lane(BfTrial *trial, guint lane, const BfTrial *from, guint from_lane);
/* Spends no more on the other lanes than whole vectors need. The trial was made with a multiple of
 * BF_WIDEST_VECTOR. */
void bf_trial_use_first(BfTrial *trial, guint n);

/* These return FALSE if cancelled. */
gboolean bf_trial_run_stage(BfTrial *trial, GCancellable *cancellable);
/* Replaces the latest stage's ranges by those from now up to a count. */
gboolean bf_trial_retake_ranges(BfTrial *trial, double count, GCancellable *cancellable);

/* Whether the work allowed is spent. */
gboolean bf_trial_is_over(const BfTrial *trial, guint lane);

/* `age` is 0 for the latest stage. */
static inline const BfStage *bf_trial_stage(const BfTrial *trial, guint age)
{
    return &trial->stages[(trial->n_stages - 1 - age) % BF_TRIAL_MEMORY];
}

typedef struct {
    double min, max;
} BfRange;

static inline BfRange bf_trial_range(const BfTrial *trial, guint lane, guint variable, guint age)
{
    const BfStage *stage = bf_trial_stage(trial, age);
    gsize at = variable * trial->stride + lane;

    return (BfRange){stage->min[at], stage->max[at]};
}

static inline double bf_range_width(BfRange range)
{
    return range.max - range.min;
}

static inline double bf_range_magnitude(BfRange range)
{
    return MAX(fabs(range.min), fabs(range.max));
}

/* How many of the latest stage's samples are kept. */
static inline guint bf_trial_n_samples(const BfTrial *trial, guint lane)
{
    return MIN(trial->each[lane].n_samples, trial->standard.n_samples);
}

/* `age` is 0 for the latest sample. Its columns lie `stride` apart. */
static inline double *bf_trial_sample(const BfTrial *trial, guint lane, guint age)
{
    gsize slot = (trial->each[lane].n_samples - 1 - age) & (trial->standard.n_samples - 1);

    return trial->samples + slot * trial->n_columns * trial->stride + lane;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfTrial, bf_trial_free)
