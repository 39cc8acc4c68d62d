/* The logarithm of a population's troughs grows by a fixed ratio on each round (May and Leonard
 * 1975), so after a few it underflows, and the computed run then rests on a saddle. */
#include "dynamics/longrun/heteroclinic.h"

#include "engine/kicks.h"

#include <math.h>

#define TOLERANCE 1e-7
#define MOST_STEPS 200000
#define HORIZON 1e100
#define TURNING 10    /* times above a trough, or below a peak, that a population has turned */
#define DEEP 1e-10    /* of its peak */
#define DEEPENING 0.5 /* a trough is at most this part of the one before */
#define SAME_PEAK 1.5 /* times */
#define FEWEST_TROUGHS 3

typedef struct {
    double extreme; /* since it last turned */
    double trough, peak, highest;
    gboolean is_falling;
    guint n_deeper; /* troughs in a row, each after as high a peak as before */
} PopulationSwings;

static void note_trough(PopulationSwings *swings)
{
    swings->n_deeper = swings->extreme <= DEEPENING * swings->trough ? swings->n_deeper + 1 : 0;
    swings->trough = swings->extreme;
}

static void follow(PopulationSwings *swings, double value)
{
    swings->highest = MAX(swings->highest, value);
    if (swings->is_falling ? value < swings->extreme : value > swings->extreme)
        swings->extreme = value;
    if (swings->is_falling ? value <= TURNING * swings->extreme
                           : TURNING * value >= swings->extreme)
        return;
    if (swings->is_falling) {
        note_trough(swings);
    } else {
        /* The first peak may be only the start. */
        if (swings->n_deeper > 1 && fabs(log(swings->extreme / swings->peak)) > log(SAME_PEAK))
            swings->n_deeper = 0;
        swings->peak = swings->extreme;
    }
    swings->is_falling = !swings->is_falling;
    swings->extreme = value;
}

/* FALSE once a population has underflowed. */
static gboolean observe(const BfSetup *setup, BfLanes *lane, PopulationSwings *swings)
{
    gboolean goes_on = TRUE;

    for (guint i = 0; i < setup->system->n_variables; i++) {
        double value = *bf_lanes_variable(lane, i);

        follow(&swings[i], value);
        if (value == 0 && swings[i].is_falling && bf_system_is_population(setup->system, i)) {
            note_trough(&swings[i]);
            goes_on = FALSE;
        }
    }
    return goes_on;
}

gboolean bf_is_heteroclinic(const BfSetup *setup, double *peaks, GCancellable *cancellable)
{
    g_autoptr(BfLanes) lane = bf_lanes_new_single(setup, TOLERANCE);
    guint n = setup->system->n_variables, n_deep = 0, n_troughs = 0;
    double kicked = bf_lanes_kick(lane, setup, &(gsize){0}, HORIZON, cancellable);
    PopulationSwings swings[BF_MAX_VARIABLES];

    for (guint i = 0; i < n; i++)
        swings[i] = (PopulationSwings){.trough = INFINITY};
    for (guint step = 1; step <= MOST_STEPS && observe(setup, lane, swings); step++) {
        if (setup->system->kind == BF_KIND_MAP)
            bf_lanes_advance_to(lane, kicked + step, NULL);
        else
            bf_lanes_burst(lane, 1, &(double){HORIZON});
        if (bf_lanes_status(lane, 0) != BF_LANE_RUNNING || g_cancellable_is_cancelled(cancellable))
            return FALSE;
    }
    for (guint i = 0; i < n; i++) {
        peaks[i] = swings[i].highest;
        if (!bf_system_is_population(setup->system, i) || swings[i].trough == INFINITY)
            continue;
        if (swings[i].n_deeper == 0)
            return FALSE;
        n_troughs += swings[i].n_deeper;
        n_deep += swings[i].trough < DEEP * swings[i].peak;
    }
    return n_deep >= 2 && n_troughs >= FEWEST_TROUGHS;
}
