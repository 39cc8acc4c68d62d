#include "dynamics/longrun/rotation.h"

#include "model/angles.h"

#define MOST_STEPS 20000
#define WHOLE_TURN 0.999

/* A flow's angles are unwrapped, since a step takes them less than half a turn. A map's cannot be.
 */
typedef struct {
    const BfSystem *system;
    double angles[BF_MAX_VARIABLES];
    BfExtent extents[BF_MAX_VARIABLES];
} AngleTracker;

static void track(AngleTracker *tracker, guint variable, double value)
{
    const BfRule *rule = &tracker->system->rules[variable];
    double *angle = &tracker->angles[variable];

    *angle = tracker->system->kind == BF_KIND_MAP
                 ? bf_rule_wrap(rule, value)
                 : *angle + bf_angle_gap(rule->turn, value - *angle);
    bf_extent_add(&tracker->extents[variable], *angle);
}

static void on_turn(const BfTurn *turn, gpointer tracker)
{
    track(tracker, turn->variable, turn->state[turn->variable]);
}

static void run_on(AngleTracker *tracker, BfTangentLanes *tangents, double length)
{
    guint n = tracker->system->n_variables;
    double count = bf_tangent_lanes_count(tangents, 0), end = fmin(count + length, BF_HORIZON);

    /* The displacement is done with, and could overflow. */
    bf_lanes_rescale(tangents->lanes, n, &(double){0});
    if (!tangents->is_map)
        bf_lanes_watch_turns(tangents->lanes, 0, n, on_turn, tracker);
    for (guint step = 0; step < MOST_STEPS; step++) {
        for (guint i = 0; i < n; i++)
            track(tracker, i, *tangents->rows[i]);
        if (count >= end)
            break;
        count = tangents->is_map ? count + 1 : end;
        if (tangents->is_map)
            bf_lanes_advance_to(tangents->lanes, count, NULL);
        else
            bf_lanes_burst(tangents->lanes, 1, &count);
    }
    bf_lanes_watch_turns(tangents->lanes, 0, 0, NULL, NULL);
}

void bf_measure_angles(const BfSystem *system, const BfSettled *settled, BfAttractor *attractor)
{
    AngleTracker tracker = {system};
    gboolean has_angles = FALSE;

    for (guint i = 0; i < system->n_variables; i++) {
        tracker.extents[i] = BF_NO_EXTENT;
        has_angles |= system->rules[i].turn > 0;
    }
    if (!has_angles || attractor->fate == BF_FATE_DIVERGES)
        return;
    run_on(&tracker, settled->staged->tangents,
           attractor->fate == BF_FATE_CYCLE         ? attractor->period
           : attractor->fate == BF_FATE_EQUILIBRIUM ? 0
                                                    : INFINITY);
    for (guint i = 0; i < system->n_variables; i++) {
        const BfRule *rule = &system->rules[i];
        BfExtent seen = tracker.extents[i];
        double middle = seen.low / 2 + seen.high / 2, shift = bf_rule_wrap(rule, middle) - middle;

        if (rule->turn == 0)
            continue;
        attractor->state[i] = bf_rule_wrap_nearly(rule, attractor->state[i]);
        attractor->rotates[i] =
            system->kind != BF_KIND_MAP && seen.high - seen.low > WHOLE_TURN * rule->turn;
        attractor->vanishes[i] = FALSE;
        attractor->min[i] = attractor->rotates[i] ? rule->seam : seen.low + shift;
        attractor->max[i] = attractor->rotates[i] ? rule->seam + rule->turn : seen.high + shift;
        if (attractor->fate == BF_FATE_EQUILIBRIUM)
            attractor->min[i] = attractor->max[i] = attractor->state[i];
    }
}
