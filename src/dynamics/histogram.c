#include "dynamics/histogram.h"

#include <math.h>
#include <sleef.h>

#define LANES BF_MAP_LANES
/* A multiple of most short periods, so that they are seen to repeat at once. */
#define ROUND 5040

/* From a value to sixteenths of a pixel. */
typedef struct {
    double origin, per_unit, top;
    gboolean log;
} Ruler;

typedef struct {
    const BfHistogram *histogram;
    const BfSweep *sweep;
    const BfColumns *columns;
    guint64 patience;
    Ruler ruler;
    GCancellable *cancellable;
    int starved;
    struct Block *blocks[BF_MAX_THREADS];
} Job;

typedef struct Block {
    BfLanes *lanes;
    BfBin *bins;
    BfBin *columns[LANES]; /* of each lane */
    guint32 hits[LANES];
    gboolean repeats[LANES];
    double *remembered; /* states, to see repetition by Brent's method */
} Block;

static double warp(double value, gboolean log)
{
    return log ? Sleef_cinz_logd1_u10purec(value) : value;
}

static Ruler ruler_for(const BfHistogram *histogram)
{
    BfSpan window = histogram->window;
    double origin = warp(window.from, window.log), top = histogram->height * BF_BIN_LEVELS;

    return (Ruler){origin, top / (warp(window.to, window.log) - origin), top, window.log};
}

/* A value on an edge, such as an extinct population at 0, is counted. */
static inline gboolean count(const Ruler *ruler, double value, BfBin *bins)
{
    double position = (warp(value, ruler->log) - ruler->origin) * ruler->per_unit;
    guint level;

    if (!(position > -1 && position < ruler->top + 1))
        return FALSE;
    level = (guint)(int)MIN(position, ruler->top - 1);
    bins[level / BF_BIN_LEVELS] += 1 + ((BfBin)(level % BF_BIN_LEVELS) << 32);
    return TRUE;
}

void bf_histogram_count_kept(const BfHistogram *histogram, const BfSweep *sweep,
                             const GPtrArray *kept)
{
    guint n = sweep->setup.system->n_variables, share = histogram->runs_per_column;
    g_autofree BfBin *bins = g_new0(BfBin, histogram->height);
    Ruler ruler = ruler_for(histogram);

    for (guint run = 0; run < kept->len; run++) {
        const GArray *states = kept->pdata[run];

        for (guint i = sweep->variable; i < states->len; i += n)
            count(&ruler, g_array_index(states, double, i), bins);
        if (run % share == share - 1) {
            histogram->on_column(run / share, bins, histogram->data);
            memset(bins, 0, histogram->height * sizeof *bins);
        }
    }
}

static Block *new_block(const Job *job)
{
    const BfHistogram *histogram = job->histogram;
    const BfSystem *system = job->sweep->setup.system;
    Block *block = g_new0(Block, 1);

    block->lanes = bf_lanes_new(system, LANES, 0);
    block->bins = g_new(BfBin, LANES / histogram->runs_per_column * histogram->height);
    block->remembered = g_new(double, LANES * system->n_variables);
    for (guint lane = 0; lane < LANES; lane++)
        block->columns[lane] = block->bins + lane / histogram->runs_per_column * histogram->height;
    return block;
}

static void free_block(Block *block)
{
    bf_lanes_free(block->lanes);
    g_free(block->bins);
    g_free(block->remembered);
    g_free(block);
}

static void gather(const Job *job, Block *block, guint64 step, guint64 until)
{
    const double *row = bf_lanes_variable(block->lanes, job->sweep->variable);
    BfSpan window = job->histogram->window;
    const Ruler ruler = job->ruler;
    double margin = window.log ? 0 : 1 / ruler.per_unit;

    while (step < until) {
        step = bf_lanes_advance_into(block->lanes, job->sweep->variable, window.from - margin,
                                     window.to + margin, until);
        for (guint lane = 0; lane < LANES; lane++)
            block->hits[lane] += count(&ruler, row[lane], block->columns[lane]);
    }
}

static void remember(const Job *job, Block *block)
{
    for (guint i = 0; i < job->sweep->setup.system->n_variables; i++)
        memcpy(block->remembered + i * LANES, bf_lanes_variable(block->lanes, i),
               LANES * sizeof(double));
}

static gboolean wants_more(const Job *job, Block *block, gboolean compare)
{
    gboolean more = FALSE;

    for (guint lane = 0; lane < LANES; lane++) {
        gboolean same = compare;

        for (guint i = 0; same && i < job->sweep->setup.system->n_variables; i++)
            same = bf_lanes_variable(block->lanes, i)[lane] == block->remembered[i * LANES + lane];
        block->repeats[lane] |= same;
        more |= block->hits[lane] < job->sweep->keep && !block->repeats[lane] &&
                bf_lanes_status(block->lanes, lane) == BF_LANE_RUNNING;
    }
    return more;
}

static void fill(Job *job, Block *block)
{
    guint64 step = (guint64)job->sweep->transient, end = step + job->patience;
    guint64 next = step + (guint64)job->sweep->keep;

    for (guint64 round = 0; !g_cancellable_is_cancelled(job->cancellable); round++) {
        gather(job, block, step, next);
        if (!wants_more(job, block, round > 0))
            return;
        if (next >= end) {
            g_atomic_int_set(&job->starved, TRUE);
            return;
        }
        if ((round & (round - 1)) == 0)
            remember(job, block);
        step = next;
        next = step + ROUND;
    }
}

static void run_block(gsize piece, guint worker, gpointer data)
{
    Job *job = data;
    const BfHistogram *histogram = job->histogram;
    guint first = piece * LANES, share = histogram->runs_per_column;
    Block *block =
        job->blocks[worker] ? job->blocks[worker] : (job->blocks[worker] = new_block(job));
    gboolean alive[LANES];

    if (!bf_sweep_settle(job->sweep, job->columns, first, block->lanes, LANES, job->cancellable))
        return;
    memset(block->bins, 0, LANES / share * histogram->height * sizeof(BfBin));
    memset(block->hits, 0, sizeof block->hits);
    memset(block->repeats, 0, sizeof block->repeats);
    for (guint lane = 0; lane < LANES; lane++)
        alive[lane] = bf_lanes_status(block->lanes, lane) == BF_LANE_RUNNING;
    fill(job, block);
    /* What a run showed on its way out is no attractor. */
    for (guint lane = 0; lane < LANES; lane++)
        if (alive[lane] && bf_lanes_status(block->lanes, lane) != BF_LANE_RUNNING)
            memset(block->columns[lane], 0, histogram->height * sizeof(BfBin));
    for (guint lane = 0; lane < LANES && first + lane < job->columns->n; lane += share)
        histogram->on_column((first + lane) / share, block->columns[lane], histogram->data);
}

gboolean bf_histogram_sweep_map(const BfHistogram *histogram, const BfSweep *sweep,
                                const BfColumns *columns, double patience, gboolean *starved,
                                const BfMonitor *monitor)
{
    Job job = {histogram,
               sweep,
               columns,
               (guint64)patience,
               ruler_for(histogram),
               bf_monitor_cancellable(monitor)};
    gboolean done = bf_parallel_for((columns->n + LANES - 1) / LANES, run_block, &job, monitor);

    for (guint i = 0; i < BF_MAX_THREADS; i++)
        g_clear_pointer(&job.blocks[i], free_block);
    *starved = job.starved;
    return done;
}
