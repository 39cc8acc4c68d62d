#include "dynamics/diagram/hysteresis-sweep.h"

#include <math.h>

#define APPROACH_STAGES 40 /* on the way to the span */
#define STAGES 120         /* across it */
/* Each stage gets this part of the transient; the columns then get it whole. */
#define STAGE_SHARE 0.25
/* A pull towards the start, lest the run sit on an equilibrium that has become unstable. */
#define PULL 1e-3

struct BfHysteresisSweep {
    gboolean rising;
    double values[STAGES];
    double states[STAGES][BF_MAX_VARIABLES]; /* on leaving each value */
};

static gboolean run_stage(const BfSweep *stage, BfLanes *lane, double value, double *state,
                          GCancellable *cancellable)
{
    bf_sweep_start(stage, &(BfColumns){1, &value, state}, 0, lane, 1);
    if (!bf_lanes_advance_to(lane, stage->transient, cancellable))
        return FALSE;
    for (guint i = 0; i < stage->setup.system->n_variables; i++) {
        double end = *bf_lanes_variable(lane, i), start = stage->setup.start[i];

        state[i] = bf_lanes_status(lane, 0) == BF_LANE_RUNNING ? end + PULL * (start - end) : start;
    }
    return TRUE;
}

BfHysteresisSweep *bf_hysteresis_sweep_run(const BfSweep *sweep, double origin, BfInterval span,
                                           GCancellable *cancellable)
{
    g_autoptr(BfHysteresisSweep) hysteresis = g_new0(BfHysteresisSweep, 1);
    g_autoptr(BfLanes) lane = bf_lanes_new(sweep->setup.system, 1, sweep->tolerance);
    BfInterval approach = {origin, span.from, span.log && origin > 0};
    BfSweep stage = *sweep;
    double state[BF_MAX_VARIABLES];

    stage.transient = bf_sweep_part(sweep, sweep->transient, STAGE_SHARE);
    hysteresis->rising = span.to > span.from;
    memcpy(state, sweep->setup.start, sizeof state);
    if (hysteresis->rising ? origin < span.from : origin > span.from)
        for (guint i = 0; i < APPROACH_STAGES; i++)
            if (!run_stage(&stage, lane, bf_interval_node(approach, i, APPROACH_STAGES), state,
                           cancellable))
                return NULL;
    for (guint i = 0; i < STAGES; i++) {
        hysteresis->values[i] = bf_interval_node(span, i, STAGES);
        if (!run_stage(&stage, lane, hysteresis->values[i], state, cancellable))
            return NULL;
        memcpy(hysteresis->states[i], state, sizeof state);
    }
    return g_steal_pointer(&hysteresis);
}

void bf_hysteresis_sweep_free(BfHysteresisSweep *hysteresis)
{
    g_free(hysteresis);
}

const double *bf_hysteresis_sweep_state(const BfHysteresisSweep *hysteresis, double value)
{
    guint stage = 0;

    while (stage + 1 < STAGES && (hysteresis->values[stage + 1] <= value) == hysteresis->rising)
        stage++;
    return hysteresis->states[stage];
}
