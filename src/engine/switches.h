/* What error control cannot see: a switch or a narrow pulse that lies between the points at which
 * a step samples the rates. */
#pragma once

#include "engine/evaluator.h"

typedef struct {
    BfSystem *system; /* the one to integrate */
    /* Expressions in its pool, each the longest step that is safe from the present time and state.
     * One that is NaN sets no limit. A step so limited ends just short of a switch, and the next,
     * which is negligibly short, crosses it. */
    GPtrArray *limits;
    gboolean can_slide; /* along some switch, with both sides pushing towards it */
} BfSwitches;

/* Of a flow, with or without delays. */
BfSwitches bf_switches_find(const BfSystem *system);
void bf_switches_clear(BfSwitches *switches);

/* The limits, for a single run. All zero is none. */
typedef struct {
    BfEvaluator *evaluator;
    guint n;
} BfLimits;

BfLimits bf_limits_compile(const BfSwitches *switches, const double *parameters);
void bf_limits_clear(BfLimits *limits);
/* The least of them and `longest`. */
double bf_limits_apply(const BfLimits *limits, double longest, double time, const double *state);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BfSwitches, bf_switches_clear)
