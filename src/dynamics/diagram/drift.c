/* Compares each variable's range in windows across the transient. A steady trend in their ends is
 * extrapolated after Aitken (1926). See docs/methods/diagrams.md. */
#include "dynamics/diagram/drift.h"

#include "dynamics/equilibria/matrix.h"
#include "engine/evaluator.h"

#define N_WINDOWS 8
#define N_SKIPPED 2     /* windows' lengths before the first */
#define MAP_SAMPLED 0.2 /* of a window, since sampling is slower than running */
#define TREND 3         /* windows over which a change is taken */
/* A column has settled when it has this part of its size left to go, which is below a pixel. */
#define TOLERANCE 1e-3
#define LEAST_SIZE 0.25 /* of the variable's range, for what is falling */
#define NOISE 30        /* times the solver's tolerance */
#define ROUNDING 1e-10
#define FLUCTUATION 0.1 /* of its range, by which chaos may differ from one half to the other */
#define FEWEST_TURNS (2 * N_WINDOWS) /* of a flow that oscillates, to judge it by */
#define FEWEST_EXACT_TURNS 4         /* if they repeat as exactly as the solver allows */
#define ROUND_NUMBER 0x1p20          /* a number with no more bits than this has lost the rest */
#define UNSTABLE 1e-6

typedef struct {
    guint n_variables, stride, window;
    double *min, *max; /* by window, variable and lane */
    guint *n_turns;    /* by variable and lane */
    double *starts;    /* likewise */
} DriftWindows;

static gsize place_of(const DriftWindows *windows, guint window, guint variable, guint lane)
{
    return ((gsize)window * windows->n_variables + variable) * windows->stride + lane;
}

static void on_turn(const BfTurn *turn, gpointer data)
{
    DriftWindows *windows = data;
    gsize at = place_of(windows, windows->window, turn->variable, turn->lane);

    windows->min[at] = MIN(windows->min[at], turn->state[turn->variable]);
    windows->max[at] = MAX(windows->max[at], turn->state[turn->variable]);
    windows->n_turns[place_of(windows, 0, turn->variable, turn->lane)]++;
}

static void sample(const DriftWindows *windows, BfLanes *lanes)
{
    for (guint i = 0; i < windows->n_variables; i++) {
        gsize row = place_of(windows, windows->window, i, 0);

        bf_lanes_widen(lanes, i, windows->min + row, windows->max + row);
    }
}

static gboolean run_window(const BfSweep *sweep, BfLanes *lanes, DriftWindows *windows,
                           GCancellable *cancellable)
{
    const BfSystem *system = sweep->setup.system;
    double length = sweep->transient / (N_SKIPPED + N_WINDOWS);
    double end = sweep->transient - (N_WINDOWS - 1 - windows->window) * length;
    gboolean is_counted = bf_system_is_counted(system);
    guint64 n_steps = !is_counted ? 1 : (guint64)(length * (system->period ? 1 : MAP_SAMPLED));

    for (guint64 left = n_steps + 1; left-- > 0;) {
        if (!bf_lanes_advance_to(lanes, is_counted ? floor(end) - left : end - left * length,
                                 cancellable))
            return FALSE;
        if (!is_counted)
            bf_lanes_watch_turns(lanes, 0, windows->n_variables, on_turn, windows);
        sample(windows, lanes);
    }
    return TRUE;
}

static gboolean is_monotonic(const double *ends)
{
    for (guint k = 2; k < N_WINDOWS; k++)
        if (!((ends[k] - ends[k - 1]) / (ends[1] - ends[0]) > 0))
            return FALSE;
    return TRUE;
}

/* `width` is the last window's. What grows is held to its own size, however small that is yet. */
static gboolean has_far_to_go(const double *ends, double width, double least_size)
{
    const double *last = ends + N_WINDOWS - 1;
    double change = fabs(last[0] - last[-TREND]), before = fabs(last[-TREND] - last[-2 * TREND]);
    double size = fabs(last[0]) > fabs(last[-TREND]) ? fabs(*last) : MAX(fabs(*last), least_size);

    /* Beside an oscillation, so slow a change is the solver's own. */
    if (change <= TOLERANCE * width || change <= ROUNDING * size)
        return FALSE;
    return change >= before || change * change / (before - change) > TOLERANCE * size;
}

static BfInterval range_of(const double *min, const double *max, guint first, guint end)
{
    BfInterval range = {min[first], max[first]};

    for (guint k = first + 1; k < end; k++)
        range = (BfInterval){MIN(range.from, min[k]), MAX(range.to, max[k])};
    return range;
}

typedef enum { AT_REST, NEARLY_AT_REST, STEADY, MOVING } Motion;

static Motion judge_variable(const BfSweep *sweep, const DriftWindows *windows, guint variable,
                             guint lane)
{
    const BfSystem *system = sweep->setup.system;
    double min[N_WINDOWS], max[N_WINDOWS], size, width, allowed = FLUCTUATION;
    guint n_turns = windows->n_turns[place_of(windows, 0, variable, lane)];
    double least_size = LEAST_SIZE * bf_setup_size(&sweep->setup, variable);
    BfInterval early, late, last;

    for (guint k = 0; k < N_WINDOWS; k++) {
        min[k] = windows->min[place_of(windows, k, variable, lane)];
        max[k] = windows->max[place_of(windows, k, variable, lane)];
    }
    early = range_of(min, max, 0, N_WINDOWS / 2);
    late = range_of(min, max, N_WINDOWS / 2, N_WINDOWS);
    last = range_of(min, max, N_WINDOWS - 2, N_WINDOWS);
    width = max[N_WINDOWS - 1] - min[N_WINDOWS - 1];
    size = MAX(MAX(fabs(late.from), fabs(late.to)), least_size);
    if ((is_monotonic(max) && has_far_to_go(max, width, least_size)) ||
        (is_monotonic(min) && width > TOLERANCE * fabs(max[N_WINDOWS - 1]) &&
         has_far_to_go(min, width, size)))
        return MOVING;
    if (last.to - last.from <= TOLERANCE * size)
        return last.to - last.from <= NOISE * sweep->tolerance * size ? AT_REST : NEARLY_AT_REST;
    if (!bf_system_is_counted(system) && n_turns < FEWEST_TURNS)
        allowed = n_turns < FEWEST_EXACT_TURNS ? -1 : NOISE * sweep->tolerance;
    return MAX(fabs(late.from - early.from), fabs(late.to - early.to)) >
                   allowed * (late.to - late.from)
               ? MOVING
               : STEADY;
}

static gboolean is_round(double value)
{
    int exponent;
    double digits = frexp(value, &exponent) * ROUND_NUMBER;

    return digits == floor(digits);
}

/* A variable that has not left its start is left out: it may have been put on the equilibrium. */
static gboolean is_trapped(const BfSetup *setup, const DriftWindows *windows, BfLanes *lanes,
                           guint lane, BfEvaluator **jacobian)
{
    guint n = windows->n_variables;
    double state[BF_MAX_VARIABLES], parameters[BF_MAX_PARAMETERS];
    gboolean has_moved[BF_MAX_VARIABLES], is_suspect = FALSE,
                                          is_map = setup->system->kind == BF_KIND_MAP;
    g_autofree double *matrix = NULL;
    BfEigenvalue values[BF_MAX_VARIABLES];

    for (guint i = 0; i < n; i++) {
        state[i] = bf_lanes_variable(lanes, i)[lane];
        has_moved[i] = state[i] != windows->starts[place_of(windows, 0, i, lane)];
        is_suspect |=
            has_moved[i] && (is_map ? is_round(state[i])
                                    : state[i] == 0 && bf_system_is_population(setup->system, i));
    }
    if (!is_suspect || setup->system->n_delays > 0 || bf_system_uses_time(setup->system))
        return FALSE;
    for (guint i = 0; i < setup->system->n_parameters; i++)
        parameters[i] = bf_lanes_parameter(lanes, i)[lane];
    if (*jacobian == NULL)
        *jacobian = bf_evaluator_new_jacobian(setup->system, BF_OP_VARIABLE, 0, n, parameters);
    bf_evaluator_set_parameters(*jacobian, parameters);
    matrix = g_memdup2(bf_evaluator_run(*jacobian, 0, state), n * n * sizeof(double));
    for (guint i = 0; i < n * n; i++)
        matrix[i] *=
            has_moved[i / n] && !(setup->system->rules[i / n].can_run_out && state[i / n] == 0);
    bf_matrix_eigenvalues(n, matrix, values);
    for (guint i = 0; i < n; i++)
        if (is_map ? hypot(values[i].re, values[i].im) > 1 + UNSTABLE
                   : values[i].re > UNSTABLE * setup->fastest_rate)
            return TRUE;
    return FALSE;
}

gboolean bf_drift_watch(const BfSweep *sweep, BfLanes *lanes, guint n, BfDrift *drifts,
                        GCancellable *cancellable)
{
    guint n_variables = sweep->setup.system->n_variables, stride = bf_lanes_width(lanes);
    gsize size = (gsize)n_variables * stride;
    g_autofree double *min = g_new(double, N_WINDOWS *size), *max = g_new(double, N_WINDOWS *size);
    g_autofree double *starts = g_new(double, size);
    g_autofree guint *n_turns = g_new0(guint, size);
    g_autoptr(BfEvaluator) jacobian = NULL;
    DriftWindows windows = {n_variables, stride, 0, min, max, n_turns, starts};
    gboolean is_done = TRUE;

    for (gsize i = 0; i < N_WINDOWS * size; i++)
        max[i] = -(min[i] = INFINITY);
    for (guint i = 0; i < n_variables; i++)
        memcpy(starts + i * stride, bf_lanes_variable(lanes, i), stride * sizeof(double));
    for (; is_done && windows.window < N_WINDOWS; windows.window++)
        is_done = run_window(sweep, lanes, &windows, cancellable);
    bf_lanes_watch_turns(lanes, 0, 0, NULL, NULL);
    for (guint lane = 0; is_done && lane < n; lane++) {
        Motion motion = AT_REST;

        for (guint i = 0; i < n_variables && motion != MOVING; i++)
            if (sweep->must_settle >> i & 1) {
                Motion own = judge_variable(sweep, &windows, i, lane);
                motion = MAX(motion, own);
            }
        if (bf_lanes_status(lanes, lane) != BF_LANE_RUNNING)
            drifts[lane] = BF_DRIFT_NONE;
        else if (motion <= (sweep->setup.system->kind == BF_KIND_MAP ? AT_REST : NEARLY_AT_REST) &&
                 is_trapped(&sweep->setup, &windows, lanes, lane, &jacobian))
            drifts[lane] = BF_DRIFT_TRAPPED;
        else
            drifts[lane] = motion == MOVING ? BF_DRIFT_MOVING : BF_DRIFT_NONE;
    }
    return is_done;
}
