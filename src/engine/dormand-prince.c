/* Flows on lanes: the 5(4) pair of Dormand and Prince (1980), with a step size for each lane. */
#include "engine/lanes-private.h"

#include <math.h>

/* An extremum is found to this part of a step, which so many halvings would reach. */
#define TURN_PRECISION 1e-8
#define TURN_ITERATIONS 27

/* A lane may try this many steps in one advance, plus so many for each unit of time it gains. */
#define FREE_ATTEMPTS 100000
#define ATTEMPTS_PER_TIME 1000
#define ATTEMPTS_BETWEEN_CHECKS 64 /* of the cancellable */

/* A slope's last two bits are far below any tolerance, and cost most of these functions' time. */
static void use_rough_functions(GArray *code)
{
    static const guint rough[BF_N_OPS] = {
        [BF_OP_LOG] = BF_CODE_ROUGH_LOG,
        [BF_OP_SIN] = BF_CODE_ROUGH_SIN,
        [BF_OP_COS] = BF_CODE_ROUGH_COS,
    };

    for (guint i = 0; i < code->len; i++) {
        BfInstruction *instruction = &g_array_index(code, BfInstruction, i);

        if (instruction->code < BF_N_OPS && rough[instruction->code] != 0)
            instruction->code = rough[instruction->code];
    }
}

void bf_flow_init(BfLanes *lanes, double tolerance)
{
    const BfSystem *system = lanes->system;
    BfMachine *machine = &lanes->machine;
    BfStepRows *rows = &lanes->rows;
    double **single_rows[] = {&rows->point_time, &rows->stop,     &rows->longest, &rows->proposal,
                              &rows->step,       &rows->accepted, &lanes->period, &lanes->target};
    double *floors = g_new(double, system->n_variables);
    g_autofree const BfExpr **rules = bf_system_list_rules(system);
    BfBinding stages[BF_STAGES];

    for (guint i = 0; i < system->n_variables; i++)
        floors[i] = system->rules[i].floor;
    rows->floors = floors;
    rows->tolerance = tolerance;
    for (guint i = 0; i < G_N_ELEMENTS(single_rows); i++)
        *single_rows[i] = bf_machine_add_rows(machine, 1);
    lanes->delayed = bf_machine_add_rows(machine, system->n_delays);
    lanes->turn_state = g_new(double, system->n_variables);
    for (guint s = 0; s < BF_STAGES; s++) {
        rows->slopes[s] = bf_machine_add_rows(machine, system->n_variables);
        stages[s] = (BfBinding){rows->point, lanes->delayed, rows->point_time, rows->slopes[s]};
    }
    bf_machine_load(machine, rules, system->n_variables, stages, BF_STAGES, lanes->codes);
    for (guint s = 0; s < BF_STAGES; s++)
        use_rough_functions(lanes->codes[s]);
    if (system->period != NULL)
        bf_machine_load(machine, &system->period, 1, &(BfBinding){.outputs = lanes->period}, 1,
                        &lanes->period_code);
    if (system->n_delays > 0)
        lanes->history = bf_delay_history_new(lanes);
}

void bf_flow_clear(BfLanes *lanes)
{
    g_free((gpointer)lanes->rows.floors);
    g_free(lanes->turn_state);
    g_clear_pointer(&lanes->history, bf_delay_history_free);
}

void bf_flow_fail(BfLanes *lanes, guint lane, BfLaneStatus status)
{
    BfStepRows *rows = &lanes->rows;

    lanes->status[lane] = status;
    lanes->target[lane] = rows->stop[lane] = rows->time[lane];
    rows->accepted[lane] = 0;
    for (guint i = 0; i < rows->n_variables; i++)
        rows->state[i * rows->stride + lane] = NAN;
}

static void take_slope(BfLanes *lanes, guint stage)
{
    if (lanes->history != NULL)
        bf_delay_history_look_up(lanes->history);
    bf_machine_run(&lanes->machine, lanes->codes[stage], 1);
}

void bf_flow_start(BfLanes *lanes)
{
    for (guint lane = 0; lane < lanes->rows.width; lane++)
        lanes->status[lane] = BF_LANE_RUNNING;
    bf_machine_fill(&lanes->machine, lanes->rows.proposal, BF_FIRST_STEP);
    if (lanes->history != NULL)
        bf_delay_history_start(lanes->history);
    bf_flow_resume(lanes);
}

void bf_flow_resume(BfLanes *lanes)
{
    BfStepRows *rows = &lanes->rows;

    if (lanes->period_code != NULL)
        bf_machine_run(&lanes->machine, lanes->period_code, 1);
    else
        bf_machine_fill(&lanes->machine, lanes->period, G_MAXDOUBLE);
    for (guint lane = 0; lane < rows->width; lane++) {
        rows->longest[lane] = lanes->period[lane] / BF_STEPS_PER_PERIOD;
        rows->point_time[lane] = rows->time[lane];
        rows->step[lane] = 0;
        if (!(lanes->period[lane] > 0 && isfinite(lanes->period[lane])))
            bf_flow_fail(lanes, lane, BF_LANE_BAD_TIMING);
    }
    if (lanes->history != NULL)
        bf_delay_history_read_lags(lanes->history);
    memcpy(rows->point, rows->state, sizeof(double) * rows->n_variables * rows->stride);
    take_slope(lanes, 0);
}

static double dense_slope(const BfDenseOutput *dense, double x)
{
    const double *c = dense->c;
    return c[1] + c[2] * (1 - 2 * x) + c[3] * x * (2 - 3 * x) +
           c[4] * 2 * x * (1 - x) * (1 - 2 * x);
}

static double dense_curvature(const BfDenseOutput *dense, double x)
{
    const double *c = dense->c;
    return c[3] * (2 - 6 * x) - 2 * c[2] + c[4] * (2 - 12 * x * (1 - x));
}

/* Newton's method, or a halving where that would leave the bracket. */
static double find_turn(const BfDenseOutput *dense, gboolean is_maximum)
{
    double low = 0, high = 1, x = 0.5, change = 1;

    for (guint i = 0; i < TURN_ITERATIONS && fabs(change) > TURN_PRECISION; i++) {
        double slope = dense_slope(dense, x), next = x - slope / dense_curvature(dense, x);

        if ((slope > 0) == is_maximum)
            low = x;
        else
            high = x;
        change = (next >= low && next <= high ? next : (low + high) / 2) - x;
        x += change;
    }
    return x;
}

static void report_turn(BfLanes *lanes, guint variable, guint lane, gboolean is_maximum)
{
    const BfStepRows *rows = &lanes->rows;
    BfDenseOutput dense = bf_step_dense_output(rows, variable, lane);
    double fraction = find_turn(&dense, is_maximum);

    for (guint i = 0; i < rows->n_variables; i++) {
        dense = bf_step_dense_output(rows, i, lane);
        lanes->turn_state[i] = bf_dense_output_value(&dense, fraction);
    }
    lanes->on_turn(&(BfTurn){lane, variable, is_maximum,
                             rows->time[lane] + fraction * rows->step[lane], lanes->turn_state},
                   lanes->turn_data);
}

static void find_turns(BfLanes *lanes)
{
    const BfStepRows *rows = &lanes->rows;

    for (guint i = lanes->first_watched; i < lanes->first_watched + lanes->n_watched; i++) {
        const double *before = rows->slopes[0] + i * rows->stride;
        const double *after = rows->slopes[BF_STAGES - 1] + i * rows->stride;

        for (guint lane = 0; lane < lanes->n_lanes; lane++)
            if ((before[lane] > 0) != (after[lane] > 0) && rows->accepted[lane] > 0)
                report_turn(lanes, i, lane, before[lane] > 0);
    }
}

static void fail_collapsed(BfLanes *lanes)
{
    const BfStepRows *rows = &lanes->rows;

    for (guint lane = 0; lane < rows->width; lane++)
        if (rows->step[lane] > 0 &&
            rows->proposal[lane] < BF_SHORTEST_STEP * MAX(rows->time[lane], BF_EARLIEST_TIME))
            bf_flow_fail(lanes, lane, BF_LANE_NOT_FINITE);
}

static void fail_overdue(BfLanes *lanes, const double *began, guint64 attempts)
{
    const BfStepRows *rows = &lanes->rows;

    for (guint lane = 0; lane < rows->width; lane++)
        if (rows->time[lane] < lanes->target[lane] &&
            attempts > FREE_ATTEMPTS + ATTEMPTS_PER_TIME * (rows->time[lane] - began[lane]))
            bf_flow_fail(lanes, lane, BF_LANE_TOO_STIFF);
}

/* FALSE when every lane has arrived. */
static gboolean attempt_step(BfLanes *lanes)
{
    const BfKernel *kernel = lanes->machine.kernel;
    const BfStepRows *rows = &lanes->rows;

    if (lanes->history != NULL)
        bf_delay_history_limit_steps(lanes->history);
    if (!kernel->plan(rows))
        return FALSE;
    for (guint s = 1; s < BF_STAGES; s++) {
        kernel->stage(rows, s);
        take_slope(lanes, s);
    }
    if (kernel->control_error(rows))
        fail_collapsed(lanes);
    if (lanes->history != NULL)
        bf_delay_history_record(lanes->history);
    find_turns(lanes);
    kernel->commit(rows);
    return TRUE;
}

static void aim(BfLanes *lanes)
{
    BfStepRows *rows = &lanes->rows;

    for (guint lane = 0; lane < rows->width; lane++) {
        if (lanes->status[lane] != BF_LANE_RUNNING || !(lanes->target[lane] > rows->time[lane]))
            lanes->target[lane] = rows->time[lane];
        rows->stop[lane] = lanes->target[lane];
    }
}

gboolean bf_flow_advance(BfLanes *lanes, GCancellable *cancellable)
{
    g_autofree double *began = g_memdup2(lanes->rows.time, lanes->rows.width * sizeof(double));

    aim(lanes);
    for (guint64 attempts = 0;; attempts++) {
        if (attempts % ATTEMPTS_BETWEEN_CHECKS == 0) {
            if (g_cancellable_is_cancelled(cancellable))
                return FALSE;
            if (attempts > FREE_ATTEMPTS)
                fail_overdue(lanes, began, attempts);
        }
        if (!attempt_step(lanes))
            return TRUE;
    }
}

static double time_per_count(const BfLanes *lanes, guint lane)
{
    return lanes->system->period ? lanes->period[lane] : 1;
}

void bf_lanes_burst(BfLanes *lanes, guint n_attempts, double *counts)
{
    g_return_if_fail(lanes->system->kind != BF_KIND_MAP);
    for (guint lane = 0; lane < lanes->n_lanes; lane++)
        lanes->target[lane] = counts[lane] * time_per_count(lanes, lane);
    aim(lanes);
    while (n_attempts > 0 && attempt_step(lanes))
        n_attempts--;
    /* The last attempt may have been rejected, and left the delayed values of its own time. */
    if (lanes->history != NULL)
        bf_flow_resume(lanes);
    for (guint lane = 0; lane < lanes->n_lanes; lane++) {
        double unit = time_per_count(lanes, lane), time = lanes->rows.time[lane];

        if (!(time >= counts[lane] * unit))
            counts[lane] = time > 0 ? MIN(time / unit, nextafter(counts[lane], 0)) : 0;
    }
}
