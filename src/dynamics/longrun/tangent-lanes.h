/* Lanes with a tangent vector beside each orbit, renormalised to measure its growth (Benettin et
 * al. 1980). They advance in ticks of about equal work, so that nothing above needs to know a
 * model's scale of time. */
#pragma once

#include "engine/lanes.h"

/* The steps of a map in one tick. */
#define BF_MAP_TICK 16
/* A flow whose steps keep growing is followed no further than this time. */
#define BF_HORIZON 1e150

typedef struct {
    gboolean resting;      /* no more steps are spent on this lane of a flow */
    gboolean ended_period; /* the last tick ended on a whole period of the forcing */
    double count;
    double doublings, size; /* the displacement is size × 2^doublings */
} BfTangentLane;

typedef struct {
    BfLanes *lanes;
    BfSystem *system; /* the one on the lanes */
    guint n_variables, n_delays, n_lanes;
    gboolean is_map, is_forced, has_tangent;
    double steps;    /* of a map */
    double **rows;   /* the variables, then the displacement and its delayed values */
    double *weights; /* of those of the displacement, in its size; the first is 1 */
    double *scratch; /* a value for each lane */
    BfTangentLane *each;
} BfTangentLanes;

BfTangentLanes *bf_tangent_lanes_new(const BfSystem *system, guint n_lanes, double tolerance,
                                     gboolean with_tangent);
void bf_tangent_lanes_free(BfTangentLanes *tangents);

/* Once the lanes are filled. An absent population gets no displacement: that it could invade does
 * not make the others chaotic. */
void bf_tangent_lanes_start(BfTangentLanes *tangents);

/* After a start: see bf_lanes_raise_floor. */
void bf_tangent_lanes_raise_floors(BfTangentLanes *tangents, double of_state, double of_tangent);

/* Takes lanes that have just started past the setup's last event, and displaces them there. A
 * single lane is given the kicks as well. */
void bf_tangent_lanes_pass_events(BfTangentLanes *tangents, const BfSetup *setup,
                                  GCancellable *cancellable);
/* Gives every variable a fresh displacement. */
void bf_tangent_lanes_displace_all(BfTangentLanes *tangents);

/* One tick, which passes neither the count `limit` nor the end of a forcing period. These return
 * FALSE if cancelled. */
gboolean bf_tangent_lanes_tick(BfTangentLanes *tangents, double limit, GCancellable *cancellable);
/* Puts to rest, short of the count, the lanes of a flow that take too many ticks. */
gboolean bf_tangent_lanes_run_to(BfTangentLanes *tangents, double count, GCancellable *cancellable);
gboolean bf_tangent_lanes_watch_to(BfTangentLanes *tangents, double count,
                                   void (*on_tick)(gpointer), gpointer data,
                                   GCancellable *cancellable);

/* As for plain lanes, but `n` may be any number: the lanes that fill the last vector rest. */
void bf_tangent_lanes_copy_lane(BfTangentLanes *tangents, guint lane, const BfTangentLanes *from,
                                guint from_lane);
void bf_tangent_lanes_use_first(BfTangentLanes *tangents, guint n);

double bf_tangent_lanes_count(const BfTangentLanes *tangents, guint lane);
/* What exponents are per: steps of a map, or else time. */
double bf_tangent_lanes_time(const BfTangentLanes *tangents, guint lane);

/* The logarithm of the displacement's growth since the last call: −∞ if it was wiped out, NaN if
 * there is no derivative. */
double bf_tangent_lanes_take_growth(BfTangentLanes *tangents, guint lane);

/* growth / time, but −∞ where a map's slope is no more than rounding. */
double bf_tangent_lanes_exponent(const BfTangentLanes *tangents, double growth, double time);

/* The weight of a place from 0 to 1 in a window of time, under which the wobble of a turning
 * displacement cancels (after Das, Saiki, Sander and Yorke 2017). */
static inline double bf_birkhoff_weight(double place)
{
    double bump = place * (1 - place);
    return bump * bump * bump;
}
