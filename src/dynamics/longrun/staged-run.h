/* A block of runs followed in stages, each as long as all before it, and the evidence that they
 * leave: ranges, the displacement's growth, and samples. A map is sampled at each step, a forced
 * flow once a period, and another flow at each maximum of its first variable that oscillates. */
#pragma once

#include "base/interval.h"
#include "dynamics/longrun/tangent-lanes.h"

#include <math.h>

/* How many stages are remembered. */
#define BF_STAGES_KEPT 6

/* How strict a classification is, and how much work it may take. */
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
} BfCriteria;

/* Rows of `stride` values, one row for each variable. */
typedef struct {
    double *min, *max, *last_sample;
    double *growth, *duration; /* one row each */
} BfStageSummary;

typedef struct {
    guint64 n_samples, n_earlier; /* in this stage, and that the run made before those */
    guint section;                /* the variable whose maxima are sampled */
    double trough, last_peak_time;
    double early_growth; /* in the first half of this stage */
} BfStagedLane;

typedef struct {
    BfTangentLanes *tangents;
    BfCriteria criteria;
    guint n_variables, stride;
    guint n_columns;    /* of a sample: the variables, and at maxima the time since the last */
    gboolean by_maxima; /* neither a map nor forced */
    gboolean is_driven; /* time appears in the rules */
    double scale[BF_MAX_VARIABLES]; /* what counts as large */

    guint n_stages;
    double ticks;
    BfStageSummary stages[BF_STAGES_KEPT];
    double *samples;
    BfStagedLane *each;
} BfStagedRun;

BfStagedRun *bf_staged_run_new(const BfSetup *setup, const BfCriteria *criteria, guint n_lanes,
                               gboolean with_tangent);
void bf_staged_run_free(BfStagedRun *staged);

/* Once the lanes are filled. */
void bf_staged_run_start(BfStagedRun *staged);

/* Between stages, a run can move to a block that was made alike. All of that block's runs must have
 * had as many stages. The samples stay behind. */
void bf_staged_run_copy_lane(BfStagedRun *staged, guint lane, const BfStagedRun *from,
                             guint from_lane);
/* Spends no more on the other lanes than whole vectors need. The block was made with a multiple of
 * BF_WIDEST_VECTOR. */
void bf_staged_run_use_first(BfStagedRun *staged, guint n);

/* These return FALSE if cancelled. */
gboolean bf_staged_run_advance(BfStagedRun *staged, GCancellable *cancellable);
/* Replaces the latest stage's ranges by those from now up to a count. */
gboolean bf_staged_run_retake_ranges(BfStagedRun *staged, double count, GCancellable *cancellable);

/* Whether the work allowed is spent. */
gboolean bf_staged_run_is_over(const BfStagedRun *staged, guint lane);

/* `age` is 0 for the latest stage. */
static inline const BfStageSummary *bf_staged_run_stage(const BfStagedRun *staged, guint age)
{
    return &staged->stages[(staged->n_stages - 1 - age) % BF_STAGES_KEPT];
}

/* From the least value to the greatest. */
static inline BfInterval bf_staged_run_range(const BfStagedRun *staged, guint lane, guint variable,
                                             guint age)
{
    const BfStageSummary *stage = bf_staged_run_stage(staged, age);
    gsize at = variable * staged->stride + lane;

    return (BfInterval){stage->min[at], stage->max[at]};
}

static inline double bf_range_width(BfInterval range)
{
    return range.to - range.from;
}

static inline double bf_range_magnitude(BfInterval range)
{
    return MAX(fabs(range.from), fabs(range.to));
}

/* How many of the latest stage's samples are kept. */
static inline guint bf_staged_run_n_samples(const BfStagedRun *staged, guint lane)
{
    return MIN(staged->each[lane].n_samples, staged->criteria.n_samples);
}

/* `age` is 0 for the latest sample. Its columns lie `stride` apart. */
static inline double *bf_staged_run_sample(const BfStagedRun *staged, guint lane, guint age)
{
    gsize slot = (staged->each[lane].n_samples - 1 - age) & (staged->criteria.n_samples - 1);

    return staged->samples + slot * staged->n_columns * staged->stride + lane;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfStagedRun, bf_staged_run_free)
