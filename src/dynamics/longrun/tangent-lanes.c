#include "dynamics/longrun/tangent-lanes.h"

#include "engine/kernel.h"

#include <math.h>
#include <sleef.h>

#define FLOW_TICK 32
/* Where steps grow without bound, a tick multiplies the time by this at most. */
#define TIME_FACTOR 4

/* Displacements are held near 2^this, clear of the floor of the flows' error control. */
#define HELD_EXPONENT 10
#define FLAT_EXPONENT (-30)

/* In one bf_probe_run_to a flow may take so many ticks, plus so many for each unit of time. */
#define FREE_TICKS 4000
#define TICKS_PER_TIME 30

#define INVERSE_GOLDEN_RATIO 0.6180339887498949

BfProbe *bf_probe_new(const BfSystem *system, guint n_lanes, double tolerance,
                      gboolean with_tangent)
{
    BfProbe *probe = g_new(BfProbe, 1);
    guint n = system->n_variables;

    *probe = (BfProbe){
        .system = with_tangent ? bf_system_with_tangents(system, 1, -1)
                               : bf_system_ref((BfSystem *)system),
        .n_variables = n,
        .n_delays = system->n_delays,
        .n_lanes = n_lanes,
        .is_map = system->kind == BF_KIND_MAP,
        .is_forced = system->period != NULL,
        .has_tangent = with_tangent,
        .rows = g_new0(double *, 2 * n + system->n_delays),
        .scratch = g_new0(double, n_lanes),
        .each = g_new0(BfProbeLane, n_lanes),
    };
    probe->lanes = bf_lanes_new(probe->system, n_lanes, tolerance);
    for (guint i = 0; i < probe->system->n_variables; i++)
        probe->rows[i] = bf_lanes_variable(probe->lanes, i);
    for (guint i = 0; with_tangent && i < probe->n_delays; i++)
        probe->rows[2 * n + i] = (double *)bf_lanes_delayed(probe->lanes, probe->n_delays + i);
    return probe;
}

void bf_probe_free(BfProbe *probe)
{
    bf_lanes_free(probe->lanes);
    bf_system_unref(probe->system);
    g_free(probe->rows);
    g_free(probe->scratch);
    g_free(probe->each);
    g_free(probe);
}

/* In a direction that no symmetry of a model is likely to share. */
static void displace(BfProbe *probe, guint lane, gboolean spare_absent)
{
    guint n = probe->n_variables;
    double size = 0;

    for (guint i = 0; i < n; i++) {
        gboolean absent = probe->system->rules[i].floor == 0 && probe->rows[i][lane] == 0;
        double turn = (i + 1) * INVERSE_GOLDEN_RATIO;
        probe->rows[n + i][lane] =
            spare_absent && absent ? 0 : (1 << HELD_EXPONENT) * (0.5 + turn - (guint)turn);
        size += probe->rows[n + i][lane];
    }
    probe->each[lane].size = size;
}

static void displace_present(BfProbe *probe, guint lane)
{
    displace(probe, lane, TRUE);
    if (probe->each[lane].size == 0)
        displace(probe, lane, FALSE);
}

void bf_probe_start(BfProbe *probe)
{
    probe->steps = 0;
    for (guint lane = 0; lane < probe->n_lanes; lane++) {
        probe->each[lane] = (BfProbeLane){0};
        if (probe->has_tangent) {
            displace_present(probe, lane);
            bf_probe_take_growth(probe, lane);
        }
    }
    bf_lanes_start(probe->lanes);
}

void bf_probe_displace_all(BfProbe *probe)
{
    for (guint lane = 0; lane < probe->n_lanes && probe->has_tangent; lane++)
        displace(probe, lane, FALSE);
    bf_lanes_resume(probe->lanes);
}

/* Scaling by a power of two is exact, and needs no logarithm. Returns the factor. */
static inline double hold_size(BfProbeLane *each, double size)
{
    GDoubleIEEE754 bits = {size}, factor = {0};
    int excess = (int)bits.mpn.biased_exponent - G_IEEE754_DOUBLE_BIAS - HELD_EXPONENT;
    guint64 pattern = (guint64)(G_IEEE754_DOUBLE_BIAS - excess) << (DBL_MANT_DIG - 1);

    memcpy(&factor, &pattern, sizeof pattern);
    each->doublings += excess;
    each->size = size * factor.v_double;
    return factor.v_double;
}

static void renormalise(BfProbe *probe)
{
    guint n = probe->n_variables, n_lanes = probe->n_lanes;
    double *restrict factors = probe->scratch;

    for (guint lane = 0; lane < n_lanes; lane++)
        factors[lane] = fabs(probe->rows[n][lane]);
    for (guint i = n + 1; i < 2 * n + probe->n_delays; i++)
        for (guint lane = 0; lane < n_lanes; lane++)
            factors[lane] += fabs(probe->rows[i][lane]);
    for (guint lane = 0; lane < n_lanes; lane++) {
        double size = factors[lane];

        if (G_LIKELY(size >= BF_TINY && size <= G_MAXDOUBLE)) {
            factors[lane] = hold_size(&probe->each[lane], size);
            continue;
        }
        factors[lane] = 1;
        probe->each[lane].doublings = size < BF_TINY ? -INFINITY : NAN;
        if (probe->is_map)
            displace_present(probe, lane);
    }
    bf_lanes_rescale(probe->lanes, n, factors);
}

static void tick_flow(BfProbe *probe, double limit)
{
    double *counts = probe->scratch;

    for (guint lane = 0; lane < probe->n_lanes; lane++) {
        const BfProbeLane *each = &probe->each[lane];
        double end = probe->is_forced ? floor(each->count) + 1 : TIME_FACTOR * each->count + 1;

        counts[lane] = each->resting ? each->count : MAX(MIN(end, limit), each->count);
    }
    bf_lanes_burst(probe->lanes, FLOW_TICK, counts);
    for (guint lane = 0; lane < probe->n_lanes; lane++) {
        BfProbeLane *each = &probe->each[lane];

        each->ended_period = probe->is_forced && counts[lane] == floor(each->count) + 1;
        each->count = MAX(counts[lane], each->count);
    }
}

gboolean bf_probe_tick(BfProbe *probe, double limit, GCancellable *cancellable)
{
    if (probe->is_map) {
        probe->steps = MIN(probe->steps + BF_MAP_TICK, limit);
        bf_lanes_advance_to(probe->lanes, probe->steps, NULL);
    } else {
        tick_flow(probe, MIN(limit, BF_HORIZON));
    }
    if (probe->has_tangent)
        renormalise(probe);
    return cancellable == NULL || !g_cancellable_is_cancelled(cancellable);
}

static gboolean any_short_of(BfProbe *probe, double count, guint64 ticks)
{
    gboolean any = FALSE;

    if (probe->is_map)
        return probe->steps < count;
    for (guint lane = 0; lane < probe->n_lanes; lane++) {
        BfProbeLane *each = &probe->each[lane];

        if (!(each->count < MIN(count, BF_HORIZON)) || each->resting ||
            bf_lanes_status(probe->lanes, lane) != BF_LANE_RUNNING)
            continue;
        each->resting = ticks > FREE_TICKS + TICKS_PER_TIME * bf_probe_time(probe, lane);
        any = TRUE;
    }
    return any;
}

gboolean bf_probe_run_to(BfProbe *probe, double count, GCancellable *cancellable)
{
    for (guint64 ticks = 0; any_short_of(probe, count, ticks); ticks++)
        if (!bf_probe_tick(probe, count, cancellable))
            return FALSE;
    return TRUE;
}

double bf_probe_time(const BfProbe *probe, guint lane)
{
    return probe->is_map ? probe->steps : bf_lanes_time(probe->lanes, lane);
}

double bf_probe_count(const BfProbe *probe, guint lane)
{
    return probe->is_map ? probe->steps : probe->each[lane].count;
}

double bf_probe_take_growth(BfProbe *probe, guint lane)
{
    BfProbeLane *each = &probe->each[lane];
    double rest, growth;

    if (!probe->has_tangent)
        return NAN;
    rest = Sleef_cinz_logd1_u35purec(each->size) / G_LN2;
    growth = (each->doublings + rest) * G_LN2;
    each->doublings = -rest;
    return growth;
}

double bf_probe_exponent(const BfProbe *probe, double growth, double time)
{
    return probe->is_map && growth / time < FLAT_EXPONENT ? -INFINITY : growth / time;
}
