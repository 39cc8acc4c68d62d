#include "dynamics/longrun/burst.h"

#include "engine/lanes-private.h"

#include <math.h>

/* A kernel that finds every lane at rest once the attempts are used up. */
typedef struct {
    BfKernel kernel;
    const BfKernel *inner;
    guint n_attempts;
} Ration;

static gboolean plan_rationed(const BfStepRows *rows)
{
    const BfLanes *lanes = (const BfLanes *)((const char *)rows - offsetof(BfLanes, rows));
    Ration *ration = (Ration *)lanes->machine.kernel;

    return ration->n_attempts-- > 0 && ration->inner->plan(rows);
}

static double time_per_count(const BfLanes *lanes, guint lane)
{
    return lanes->system->period ? lanes->period[lane] : 1;
}

void bf_lanes_burst(BfLanes *lanes, guint n_attempts, double *counts)
{
    Ration ration = {*lanes->machine.kernel, lanes->machine.kernel, n_attempts};

    for (guint lane = 0; lane < lanes->n_lanes; lane++)
        lanes->target[lane] = counts[lane] * time_per_count(lanes, lane);
    ration.kernel.plan = plan_rationed;
    lanes->machine.kernel = &ration.kernel;
    bf_flow_advance(lanes, NULL);
    lanes->machine.kernel = ration.inner;
    /* The last attempt may have been rejected, and left the delayed values of its own time. */
    if (lanes->past != NULL)
        bf_flow_resume(lanes);
    for (guint lane = 0; lane < lanes->n_lanes; lane++) {
        double unit = time_per_count(lanes, lane), time = lanes->rows.time[lane];

        if (!(time >= counts[lane] * unit))
            counts[lane] = time > 0 ? MIN(time / unit, nextafter(counts[lane], 0)) : 0;
    }
}
