#include "dynamics/traits/pilot.h"

#include "engine/lanes.h"
#include "model/angles.h"

#define TOLERANCE 1e-4
#define N_LOOKS 192
#define STEPS_PER_LOOK 2 /* of a flow */
#define SECOND_CHANCE 8  /* times as many, for one that is still on the way to its first peak */
#define EARLY_LOOKS 2
#define LATE_LOOKS 64
#define STILL_GROWING 2 /* times as large in the late looks as before them */
#define RUNAWAY 1e30    /* times the start */
/* The late looks multiply the time by less than this, unless the steps keep growing. */
#define STEADY_PACE 3
#define MARKED_CHANGE 0.1
#define NOISE 1e-2    /* of a variable's size: less below zero may be the solver's error */
#define HORIZON 1e100 /* where the steps keep growing */

typedef struct {
    double early, before_late, least;
} PilotExtent;

static void advance(BfLanes *lanes, const BfSystem *system, guint n_lanes, guint look,
                    guint n_steps)
{
    double counts[BF_MOST_REGION_SAMPLES];

    for (guint lane = 0; lane < n_lanes; lane++)
        counts[lane] = HORIZON;
    if (system->kind == BF_KIND_MAP)
        bf_lanes_advance_to(lanes, look, NULL);
    else
        bf_lanes_burst(lanes, n_steps, counts);
}

static void observe(const BfSetup *setup, BfLanes *lanes, guint lane, guint look, BfPilot *pilot,
                    PilotExtent *extents)
{
    for (guint i = 0; i < setup->system->n_variables; i++) {
        double value = bf_lanes_variable(lanes, i)[lane], start = setup->start[i];

        pilot->sizes[i] = fmax(pilot->sizes[i], fabs(value));
        extents[i].least = fmin(extents[i].least, value);
        if (look <= EARLY_LOOKS)
            extents[i].early = pilot->sizes[i];
        if (look <= N_LOOKS - LATE_LOOKS)
            extents[i].before_late = pilot->sizes[i];
        if (start != 0 && !(fabs(value - start) <= MARKED_CHANGE * fabs(start)))
            pilot->fast_time = fmin(pilot->fast_time, bf_lanes_time(lanes, lane));
    }
}

static void conclude(const BfSetup *setup, const BfLanes *lanes, guint lane, BfPilot *pilot,
                     const PilotExtent *extents)
{
    guint n = setup->system->n_variables;

    pilot->is_bounded = bf_lanes_status(lanes, lane) == BF_LANE_RUNNING;
    for (guint i = 0; i < n; i++)
        pilot->is_bounded &= pilot->sizes[i] <= STILL_GROWING * extents[i].before_late &&
                             pilot->sizes[i] < RUNAWAY * bf_setup_size(setup, i);
    for (guint i = 0; i < n; i++) {
        pilot->was_negative[i] = pilot->is_bounded && extents[i].least < -NOISE * pilot->sizes[i];
        if (!pilot->is_bounded)
            pilot->sizes[i] = setup->start[i] != 0 ? 2 * fabs(setup->start[i]) : extents[i].early;
    }
}

/* Returns whether some run is still growing, and has not failed. */
static gboolean run_pilots(const BfSetup *setup, const BfRegion *region, guint steps_per_look,
                           BfPilot *pilots)
{
    guint n = setup->system->n_variables, n_lanes = bf_region_count_samples(region);
    g_autoptr(BfSystem) system = bf_system_wrap(setup->system, 0);
    g_autoptr(BfLanes) lanes = bf_lanes_new(system, n_lanes, TOLERANCE);
    g_autofree PilotExtent *extents = g_new0(PilotExtent, n * n_lanes);
    double late[BF_MOST_REGION_SAMPLES] = {0};
    gboolean is_growing = FALSE;

    bf_lanes_fill(lanes, setup);
    for (guint lane = 0; lane < n_lanes; lane++) {
        BfSetup sample = bf_region_sample(region, setup, lane);

        for (guint i = 0; i < system->n_parameters; i++)
            bf_lanes_parameter(lanes, i)[lane] = sample.parameters[i];
        pilots[lane] = (BfPilot){.fast_time = INFINITY};
    }
    bf_lanes_start(lanes);
    for (guint look = 0; look <= N_LOOKS; look++) {
        if (look > 0)
            advance(lanes, system, n_lanes, look, steps_per_look);
        for (guint lane = 0; lane < n_lanes; lane++) {
            observe(setup, lanes, lane, look, &pilots[lane], extents + lane * n);
            if (look == N_LOOKS - LATE_LOOKS)
                late[lane] = bf_lanes_time(lanes, lane);
        }
    }
    for (guint lane = 0; lane < n_lanes; lane++) {
        /* Oscillation or the fastest decay holds the steps back, even at an equilibrium. */
        double step = (bf_lanes_time(lanes, lane) - late[lane]) / (LATE_LOOKS * steps_per_look);

        if (step > 0 && bf_lanes_status(lanes, lane) == BF_LANE_RUNNING &&
            bf_lanes_time(lanes, lane) < STEADY_PACE * late[lane])
            pilots[lane].fast_time = step;
        conclude(setup, lanes, lane, &pilots[lane], extents + lane * n);
        is_growing |= !pilots[lane].is_bounded && bf_lanes_status(lanes, lane) == BF_LANE_RUNNING;
    }
    return is_growing;
}

void bf_pilots_run(const BfSetup *setup, const BfRegion *region, BfPilot *pilots)
{
    BfPilot longer[BF_MOST_REGION_SAMPLES];

    if (!run_pilots(setup, region, STEPS_PER_LOOK, pilots) || setup->system->kind == BF_KIND_MAP)
        return;
    run_pilots(setup, region, SECOND_CHANCE * STEPS_PER_LOOK, longer);
    for (guint k = 0; k < bf_region_count_samples(region); k++)
        if (!pilots[k].is_bounded && longer[k].is_bounded)
            pilots[k] = longer[k];
}
