/* What lanes.c, flow.c and past.c share. */
#pragma once

#include "engine/lanes.h"
#include "engine/machine.h"

typedef struct BfPast BfPast;

struct BfLanes {
    BfSystem *system;
    BfMachine machine;
    guint n_lanes;
    BfStepRows rows; /* a map uses only state, trial and time */
    GArray *codes[BF_STAGES];
    guint64 steps;   /* that a map has taken */
    double *factors; /* of the last rescaling */

    double *delayed, *period, *target;
    GArray *period_code;
    BfLaneStatus *status;
    BfPast *past;

    guint first_watched, n_watched;
    BfTurnFunc on_turn;
    gpointer turn_data;
    double *turn_state;
};

/* One variable over one step, to fourth order (Hairer, Nørsett and Wanner's dense output). */
typedef struct {
    double c[5];
} BfArc;

static inline double bf_arc_value(const BfArc *arc, double fraction)
{
    const double *c = arc->c, rest = 1 - fraction;
    return c[0] + fraction * (c[1] + rest * (c[2] + fraction * (c[3] + rest * c[4])));
}

/* Of the step just tried. */
static inline BfArc bf_step_arc(const BfStepRows *rows, guint variable, guint lane)
{
    gsize at = variable * rows->stride + lane;
    double *const *k = rows->slopes;
    double h = rows->step[lane], rise = rows->trial[at] - rows->state[at];
    double bend = h * k[0][at] - rise;
    double wiggle = -12715105075. / 11282082432 * k[0][at] + 87487479700. / 32700410799 * k[2][at] -
                    10690763975. / 1880347072 * k[3][at] + 701980252875. / 199316789632 * k[4][at] -
                    1453857185. / 822651844 * k[5][at] + 69997945. / 29380423 * k[6][at];

    return (BfArc){{rows->state[at], rise, bend, rise - h * k[6][at] - bend, h * wiggle}};
}

void bf_flow_init(BfLanes *lanes, double tolerance);
void bf_flow_clear(BfLanes *lanes);
void bf_flow_start(BfLanes *lanes);
void bf_flow_resume(BfLanes *lanes);
/* To each lane's `target`. */
gboolean bf_flow_advance(BfLanes *lanes, GCancellable *cancellable);
void bf_flow_fail(BfLanes *lanes, guint lane, BfLaneStatus status);

BfPast *bf_past_new(BfLanes *lanes);
void bf_past_free(BfPast *past);
void bf_past_start(BfPast *past);
void bf_past_copy_lane(BfPast *past, guint lane, const BfPast *from, guint from_lane);
void bf_past_read_lags(BfPast *past);
/* Before a step is planned: sets where it must stop and how long it may be. */
void bf_past_limit_steps(BfPast *past);
/* Fills the delayed rows for the trial state and time. */
void bf_past_look_up(BfPast *past);
/* After a step is judged: keeps it, or takes the acceptance back to have it repeated. */
void bf_past_record(BfPast *past);
void bf_past_rescale(BfPast *past, guint first, const double *factors);
