/* Work is counted as by bf_system_cost. */
#include "dynamics/diagram/passes.h"

#include <math.h>

#define SLOW_WORK 4e8    /* about a frame */
#define MANY_COLUMNS 800 /* so narrow that fewer runs in each join the branches */
/* Above this, a column has one run only. */
#define SHARED_WORK 4e9
/* How many times longer the runs of the second pass are. */
#define LONGER 24

/* A zoom of the parameter lengthens the transient in proportion, within both of these. */
#define MOST_SETTLING 4000
#define MOST_SETTLING_WORK 1.5e10

/* Chaos looks smooth with this many points to a pixel. The last pass has them, as far as this much
 * work allows, unless the user has asked for few. */
#define SMOOTH_POINTS 60
#define FEW_POINTS 200
#define LAST_WORK 1.5e9
#define ZOOMED_LAST_WORK 3e10
/* A column with less in view than most may run this many times longer, up to this much work. */
#define SPARSE_FACTOR 4
#define MOST_WORK 1.5e11

/* With more steps than this from one point in view to the next, the points are resampled. That
 * costs about RESAMPLING_STEPS for each landing. */
#define RESAMPLING_SPACING 2000
#define RESAMPLING_STEPS 6e4
#define FEWEST_LANDINGS 10

static double work_of(const BfPassPlan *plan, const BfPass *pass)
{
    return plan->work_per_step * pass->runs_per_column * (pass->transient + pass->max_steps);
}

static double points_of(const BfPass *pass)
{
    return pass->keep * pass->runs_per_column;
}

/* Runs at several places within a column join up steep branches. */
static BfPass share_columns(const BfPassPlan *plan, BfPass pass)
{
    pass.runs_per_column = 1;
    if (work_of(plan, &pass) <= SHARED_WORK)
        pass.runs_per_column = plan->n_columns < MANY_COLUMNS ? 4 : 2;
    return pass;
}

BfPass bf_passes_begin(BfPassPlan *plan)
{
    const BfSweep *sweep = plan->sweep;
    BfPass pass = {BF_PASS_FIRST, sweep->transient, sweep->keep, sweep->keep, 1};

    plan->work_per_step =
        (double)bf_system_cost(sweep->setup.system, G_MAXUINT) * plan->n_columns * plan->n_layers;
    return plan->n_columns < MANY_COLUMNS ? share_columns(plan, pass) : pass;
}

gboolean bf_pass_is_slow(const BfPassPlan *plan, const BfPass *pass)
{
    return work_of(plan, pass) > SLOW_WORK;
}

static double full_transient(const BfPassPlan *plan)
{
    double transient = plan->sweep->transient;
    double affordable = MOST_SETTLING_WORK / (plan->work_per_step * MAX(transient, 1));

    return transient * floor(MAX(1, MIN(plan->x_zoom, MIN(affordable, MOST_SETTLING))));
}

static BfPass longer_pass(const BfPassPlan *plan)
{
    const BfSweep *sweep = plan->sweep;
    double transient = MIN(full_transient(plan), LONGER * sweep->transient);
    double max_steps = sweep->keep * (plan->y_zoom > 1 ? LONGER : 1);

    return share_columns(plan, (BfPass){BF_PASS_LONGER, transient, sweep->keep, max_steps});
}

/* Steps from one point in view to the next. Along the folds of chaos there are far fewer than the
 * zoom suggests. */
static double spacing_after(const BfPassPlan *plan, const BfPass *pass, const BfPassResult *result)
{
    return CLAMP(pass->max_steps / MAX(result->points_per_run, DBL_MIN), 1, MAX(plan->y_zoom, 1));
}

static BfPass last_pass(const BfPassPlan *plan, double spacing)
{
    const BfSweep *sweep = plan->sweep;
    BfPass pass = share_columns(plan, (BfPass){BF_PASS_LAST, full_transient(plan)});
    double steps = (plan->y_zoom > 1 ? ZOOMED_LAST_WORK : LAST_WORK) / plan->work_per_step;
    double points = sweep->keep * pass.runs_per_column, landings = points;
    double smooth = SMOOTH_POINTS * plan->n_rows, max_steps;

    if (sweep->keep >= FEW_POINTS && spacing > RESAMPLING_SPACING &&
        !bf_system_uses_time(sweep->setup.system)) {
        points = MAX(points, smooth);
        landings = MAX(steps / (spacing + RESAMPLING_STEPS), FEWEST_LANDINGS);
        pass.per_landing = (guint)ceil(points / landings);
    } else if (sweep->keep >= FEW_POINTS) {
        points = landings = MAX(points, MIN(smooth, steps / spacing));
    }
    max_steps = landings * (plan->y_zoom > 1 ? SPARSE_FACTOR * spacing : 1);
    max_steps = MIN(max_steps, MOST_WORK / plan->work_per_step);
    pass.keep = ceil(points / pass.runs_per_column);
    pass.max_steps = MAX(ceil(max_steps / pass.runs_per_column), sweep->keep);
    return pass;
}

gboolean bf_passes_advance(const BfPassPlan *plan, const BfPassResult *result, BfPass *pass)
{
    gboolean is_unsettled = pass->transient < full_transient(plan);
    gboolean is_wanting = is_unsettled || (result->is_starved && plan->y_zoom > 1);
    BfPass before = *pass;

    if (before.kind == BF_PASS_LAST)
        return FALSE;
    if (before.kind == BF_PASS_FIRST && is_wanting) {
        *pass = longer_pass(plan);
        return TRUE;
    }
    *pass = last_pass(plan, spacing_after(plan, &before, result));
    if (is_wanting || (result->has_bands && points_of(pass) >= 2 * points_of(&before)))
        return TRUE;
    *pass = share_columns(plan, before);
    pass->kind = BF_PASS_LAST;
    return pass->runs_per_column > before.runs_per_column;
}
