/* Multistart Newton iteration, helped by the ends of runs, a scan for signs, and the dogleg. */
#include "dynamics/equilibria/search.h"

#include "base/error.h"
#include "base/interval.h"
#include "dynamics/equilibria/matrix.h"
#include "dynamics/equilibria/root-finders.h"
#include "dynamics/equilibria/starts.h"
#include "engine/evaluator.h"
#include "engine/failure.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_ROOTS 1000
#define MAX_STARTS 8192
#define N_LANES 32
#define N_FURTHER_ROOTS 6   /* stable roots of a delay equation that are listed */
#define ROUGH_DISTANCE 1e-3 /* within which a coarsely integrated root is a known one */
/* Runs whose ends serve as starts, and their length for each step of the period. */
#define N_RUNS 8
#define RUN_STEPS 200
#define RUN_SEASONS 20
/* Far out, one season can cost as much as the whole search. A start is given up after so many times
 * the steps that those runs took in a season. */
#define MOST_STEPS_FACTOR 20
#define FREE_STEPS 300
/* The scan of one variable: evenly over its range, and by ratios over this factor either way. */
#define EVEN_NODES 256U
#define LOG_NODES 128
#define LOG_REACH 1e9
#define EDGE_BISECTIONS 64 /* more than a double has bits */
/* A periodic formula has roots without end. With more than this beyond the ranges, none is kept;
 * each further variable allows four times as many. */
#define MAX_OUTLIERS 8

gboolean bf_search_check(const BfSetup *setup, guint period, GError **error)
{
    const BfSystem *system = setup->system;

    if (!bf_equilibria_exist(system, error))
        return FALSE;
    if (period < 1 || period > BF_MAX_CYCLE_PERIOD)
        return bf_fail(error, _("The period of a cycle must be from 1 to %d."),
                       BF_MAX_CYCLE_PERIOD);
    if (period > 1 && !bf_system_is_counted(system))
        return bf_fail(error, _("Only maps and models with seasons have cycles of a whole number "
                                "of steps."));
    if (system->period != NULL && !(bf_setup_time_per_count(setup) > 0))
        return bf_failure_report(BF_LANE_BAD_TIMING, 0, error);
    for (guint d = 0; d < system->n_delays; d++)
        if (!(bf_evaluate_constant(system, system->delays[d].lag, setup->parameters) >= 0))
            return bf_failure_report(BF_LANE_BAD_TIMING, 0, error);
    return TRUE;
}

/* Roots can double with each variable, as faces do, and with each step of the period. */
static guint count_starts(const BfSystem *system, guint period, BfSearchEffort effort)
{
    guint n = system->n_variables, count;

    if (effort == BF_SEARCH_QUICK)
        return system->period ? 8 : n == 1 ? 12 : MIN(4U << MIN(n, 5), 128) + 8;
    if (system->period != NULL)
        return 32 * MIN(n * (period + 2), 8);
    count = n <= 2 ? 32 * n : n <= 10 ? 32U << MIN(n, 7) : 512;
    return MIN(count << MIN(period == 1 ? 0 : period, 8), n <= 10 ? MAX_STARTS : 1024);
}

BfSearch *bf_search_new(const BfSetup *setup, guint period, BfSearchEffort effort,
                        GCancellable *cancellable)
{
    BfSearch *search = g_new(BfSearch, 1);
    guint n_starts = count_starts(setup->system, period, effort);

    *search = (BfSearch){.effort = effort, .period = period, .n_starts = n_starts};
    search->wide = bf_residual_new(setup, MIN(n_starts, N_LANES), -1, cancellable);
    search->single = bf_residual_new(setup, 1, -1, cancellable);
    search->eigensystem =
        bf_eigensystem_new(search->single, effort == BF_SEARCH_QUICK ? 1 : N_FURTHER_ROOTS);
    search->starts = bf_starts_spread(search->wide, n_starts);
    search->roots = g_ptr_array_new_with_free_func(g_free);
    return search;
}

void bf_search_free(BfSearch *search)
{
    bf_eigensystem_free(search->eigensystem);
    bf_residual_free(search->wide);
    bf_residual_free(search->single);
    g_free(search->starts);
    g_ptr_array_unref(search->roots);
    g_free(search);
}

void bf_search_set_parameter(BfSearch *search, guint parameter, double value)
{
    bf_residual_set_parameter(search->wide, parameter, value);
    bf_residual_set_parameter(search->single, parameter, value);
}

static gboolean is_known(const BfSearch *search, const double *state, double least_blur)
{
    const BfResidual *residual = search->single;

    for (guint r = 0; r < search->roots->len; r++) {
        const BfRoot *root = search->roots->pdata[r];
        double blur = MAX(bf_root_blur(residual, root), least_blur);

        for (guint k = 0; k < root->period; k++)
            if (bf_residual_distance(residual, root->points + k * residual->n, state) < blur)
                return TRUE;
    }
    return FALSE;
}

static gboolean is_over(const BfSearch *search)
{
    return search->roots->len >= MAX_ROOTS ||
           g_cancellable_is_cancelled(search->single->cancellable);
}

/* Roots of a shorter period are kept until the end, so that each is examined only once. */
static void add_if_root(BfSearch *search, const double *state, double strictness)
{
    BfResidual *residual = search->single;
    g_autofree BfRoot *root = NULL;

    if (isnan(state[0]) || is_known(search, state, 0) || is_over(search))
        return;
    root = bf_root_examine(residual, state, search->period, strictness);
    if (root != NULL && !is_known(search, root->points, 0))
        g_ptr_array_add(search->roots, g_steal_pointer(&root));
}

static void solve_from(BfSearch *search, double *starts, guint n_starts)
{
    bf_solve_newton(search->wide, search->period, starts, n_starts);
    for (guint k = 0; k < n_starts; k++) {
        double *state = starts + k * search->wide->n;

        if (search->wide->is_seasonal && !isnan(state[0])) {
            if (is_known(search, state, ROUGH_DISTANCE))
                continue;
            bf_solve_newton(search->single, search->period, state, 1);
        }
        bf_residual_wrap(search->single, state, 1);
        add_if_root(search, state, BF_ROOT_STRICT);
    }
}

static void solve_from_runs(BfSearch *search)
{
    g_autofree double *ends = bf_starts_within(search->wide, N_RUNS);
    guint count = (search->wide->is_seasonal ? RUN_SEASONS : RUN_STEPS) * MIN(search->period, 16);
    double steps = bf_starts_settle(search->wide, ends, N_RUNS, count);

    if (search->wide->is_seasonal)
        search->wide->most_steps = steps > 0 ? FREE_STEPS + MOST_STEPS_FACTOR * steps / count : 0;
    solve_from(search, ends, N_RUNS);
}

static void solve_by_dogleg(BfSearch *search)
{
    double state[BF_MAX_VARIABLES];

    bf_vector_copy(search->single->n, state, search->starts);
    if (bf_solve_dogleg(search->single, search->period, state))
        solve_from(search, state, 1);
}

static double value_at(double x, void *data)
{
    const BfSearch *search = data;
    BfResidual *residual = search->single;

    return bf_residual_evaluate(residual, &x, search->period, NULL) ? residual->value[0] : NAN;
}

/* √(K − N) has its root where it stops being defined. */
static void add_edge_root(BfSearch *search, double defined, double undefined)
{
    for (guint i = 0; i < EDGE_BISECTIONS; i++) {
        double middle = (defined + undefined) / 2;

        *(isnan(value_at(middle, search)) ? &undefined : &defined) = middle;
    }
    add_if_root(search, &defined, BF_ROOT_AT_EDGE);
}

static void look_between(BfSearch *search, const double *x, const double *values)
{
    if (isnan(values[0]) != isnan(values[1]) && search->period == 1) {
        add_edge_root(search, x[isnan(values[0]) ? 1 : 0], x[isnan(values[0]) ? 0 : 1]);
    } else if ((values[0] < 0 && values[1] >= 0) || (values[0] > 0 && values[1] <= 0)) {
        double root = bf_solve_bracket(value_at, search, x[0], x[1], 0);

        add_if_root(search, &root, BF_ROOT_STRICT);
    }
}

static void scan(BfSearch *search, BfInterval span, guint n_nodes)
{
    BfResidual *wide = search->wide;
    double x[2] = {0}, values[2] = {0};

    for (guint first = 0; first < n_nodes && !is_over(search); first += wide->n_lanes) {
        double nodes[N_LANES] = {0};

        for (guint lane = 0; lane < wide->n_lanes; lane++) {
            nodes[lane] = bf_interval_node(span, first + lane, n_nodes);
            bf_residual_put(wide, lane, &nodes[lane]);
        }
        bf_residual_run(wide, search->period);
        for (guint lane = 0; lane < wide->n_lanes; lane++) {
            x[1] = nodes[lane];
            values[1] = bf_residual_read(wide, lane, &x[1]) ? wide->value[0] : NAN;
            if (first + lane > 0)
                look_between(search, x, values);
            x[0] = x[1];
            values[0] = values[1];
        }
    }
}

static void scan_line(BfSearch *search)
{
    const BfResidual *residual = search->wide;
    double size = residual->scale[0];

    scan(search, (BfInterval){residual->setup.min[0], residual->setup.max[0]},
         EVEN_NODES << MIN(search->period - 1, 8));
    if (residual->setup.system->rules[0].turn > 0)
        return;
    scan(search, (BfInterval){1 / LOG_REACH * size, LOG_REACH * size, TRUE}, LOG_NODES);
    if (!residual->never_negative[0])
        scan(search, (BfInterval){-1 / LOG_REACH * size, -LOG_REACH * size, TRUE}, LOG_NODES);
}

static gboolean is_outlier(const BfResidual *residual, const BfRoot *root)
{
    const BfSetup *setup = &residual->setup;

    for (guint i = 0; i < residual->n; i++) {
        double margin = (setup->max[i] - setup->min[i]) / 4;

        if (root->points[i] > MAX(setup->max[i], setup->start[i]) + margin ||
            root->points[i] < MIN(setup->min[i], setup->start[i]) - margin)
            return root->nullity == 0;
    }
    return FALSE;
}

static void drop_unwanted(BfSearch *search)
{
    const BfResidual *residual = search->single;
    guint n_outliers = 0, most = MAX_OUTLIERS << MIN(2 * (residual->n - 1), 8);

    for (guint r = 0; r < search->roots->len; r++)
        n_outliers += is_outlier(residual, search->roots->pdata[r]);
    search->is_full = search->roots->len >= MAX_ROOTS;
    search->drops_outliers = search->period == 1 && n_outliers > most;
    for (guint r = search->roots->len; r-- > 0;) {
        const BfRoot *root = search->roots->pdata[r];
        gboolean is_shorter = bf_residual_least_period(residual, root->points, root->period,
                                                       bf_root_blur(residual, root)) < root->period;

        if (is_shorter || (search->drops_outliers && is_outlier(residual, root)))
            g_ptr_array_remove_index(search->roots, r);
    }
}

double bf_search_follow(BfSearch *search)
{
    guint n = search->single->n, n_roots = search->roots->len;
    g_autofree double *before = g_new(double, n_roots *n), *starts = g_new(double, n_roots *n);
    double moved = 0;

    for (guint r = 0; r < n_roots; r++)
        bf_vector_copy(n, starts + r * n, ((BfRoot *)search->roots->pdata[r])->points);
    bf_vector_copy(n_roots * n, before, starts);
    g_ptr_array_set_size(search->roots, 0);
    bf_solve_newton(search->single, search->period, starts, n_roots);
    for (guint r = 0; r < n_roots; r++) {
        bf_residual_wrap(search->single, starts + r * n, 1);
        add_if_root(search, starts + r * n, BF_ROOT_STRICT);
        for (guint i = 0; i < n; i++)
            moved += fabs(starts[r * n + i] - before[r * n + i]) / search->single->scale[i];
    }
    drop_unwanted(search);
    return search->roots->len == n_roots ? moved : NAN;
}

void bf_search_run(BfSearch *search)
{
    const BfResidual *residual = search->wide;
    gboolean is_thorough = search->effort == BF_SEARCH_THOROUGH;
    g_autofree double *starts =
        g_memdup2(search->starts, search->n_starts * residual->n * sizeof(double));

    g_ptr_array_set_size(search->roots, 0);
    if (residual->iterates && (is_thorough || residual->is_seasonal))
        solve_from_runs(search);
    solve_from(search, starts, search->n_starts);
    if (is_thorough && !residual->iterates)
        solve_from_runs(search);
    if (is_thorough && !residual->is_seasonal) {
        if (residual->n == 1)
            scan_line(search);
        else
            solve_by_dogleg(search);
    }
    drop_unwanted(search);
}
