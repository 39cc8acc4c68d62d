#include "dynamics/traits/parameter-scan.h"

#include "base/number.h"
#include "dynamics/equilibria/search.h"
#include "dynamics/longrun/period-map.h"
#include "dynamics/traits/totals.h"
#include "dynamics/traits/traits.h"

#include <math.h>

/* Values near the lower end, where thresholds often lie; then evenly; then by ratios beyond. */
#define N_NEAR 3
#define N_WITHIN (N_NEAR + 29)
#define N_SAMPLES (N_WITHIN + 24)
#define NEAREST 1e-3
#define FURTHEST 4
#define ROOM 1.25 /* beyond a change */
#define EFFORT 0.5

/* What a further kind of long run counts is 1. */
#define EQUILIBRIA_CHANGE 2.0
#define STABILITY_LOST 0.5
#define BEYOND_SPAN 0.12 /* of a change that needs a wider span */
#define SIMPLE_FIRST 0.25
#define INPUT_FIRST 0.15
#define LEVEL_CHANGE 0.05
#define LEAST_VARIATION 0.01 /* of a variable's size */

typedef enum { FAILS, UNKNOWN, STEADY, PERIODIC, IRREGULAR } Behaviour;

typedef struct {
    guint n, n_variables;
    double values[N_SAMPLES];
    Behaviour behaviours[N_SAMPLES];
    guint n_roots[N_SAMPLES], n_stable[N_SAMPLES];
    double ends[N_SAMPLES * BF_MAX_VARIABLES];
} ScanSamples;

static double sample_value(BfInterval span, guint index)
{
    if (index < N_NEAR)
        return bf_interval_at(span, NEAREST * (index + 1) * (index + 1));
    if (index < N_WITHIN)
        return bf_interval_cell(span, index - N_NEAR, N_WITHIN - N_NEAR);
    return bf_interval_cell((BfInterval){span.to, FURTHEST * span.to, TRUE}, index - N_WITHIN,
                            N_SAMPLES - N_WITHIN);
}

static Behaviour behaviour_of(BfFate fate)
{
    if (bf_fate_repeats(fate))
        return fate == BF_FATE_CYCLE ? PERIODIC : STEADY;
    return fate == BF_FATE_DIVERGES ? FAILS : fate == BF_FATE_UNDECIDED ? UNKNOWN : IRREGULAR;
}

/* A negative population is outside the model as much as an infinite one. */
static void run_samples(const BfSetup *setup, guint parameter, ScanSamples *samples,
                        GCancellable *cancellable)
{
    BfOutcome outcomes[N_SAMPLES] = {0};

    bf_period_map(setup, &(BfPoints){samples->n, {parameter, samples->values}}, NULL, EFFORT,
                  outcomes, samples->ends, &(BfMonitor){cancellable});
    for (guint k = 0; k < samples->n; k++) {
        samples->behaviours[k] = behaviour_of(outcomes[k].fate);
        for (guint i = 0; i < samples->n_variables; i++)
            if (bf_system_stops_at_zero(setup->system, i) && setup->start[i] > 0 &&
                samples->ends[k * samples->n_variables + i] <
                    -LEAST_VARIATION * bf_setup_size(setup, i))
                samples->behaviours[k] = FAILS;
    }
}

static void count_equilibria(BfSetup setup, const BfRegion *region, ScanSamples *samples,
                             GCancellable *cancellable)
{
    g_autoptr(BfSystem) system = bf_system_on_totals(&setup, region);
    g_autoptr(BfSearch) search = NULL;

    setup.system = system;
    search = bf_search_new(&setup, 1, BF_SEARCH_QUICK, cancellable);
    for (guint k = 0; k < samples->n; k++) {
        bf_search_set_parameter(search, region->parameters[0], samples->values[k]);
        bf_search_run(search);
        for (guint r = 0; r < search->roots->len; r++) {
            const BfRoot *root = search->roots->pdata[r];
            BfEquilibrium verdict;

            if (root->nullity > 0)
                continue;
            bf_eigensystem_classify(search->eigensystem, root, &verdict);
            samples->n_roots[k]++;
            samples->n_stable[k] += verdict.stability == BF_STABILITY_STABLE;
        }
    }
}

/* The first sample before `end` from which the number of equilibria is another, or 0. A quick
 * search can miss one, so a number counts only if it is found twice in a row. */
static guint find_new_count(const ScanSamples *samples, guint end)
{
    int count = -1;

    for (guint k = 1; k < end; k++) {
        if (samples->n_roots[k] != samples->n_roots[k - 1])
            continue;
        if (count >= 0 && (int)samples->n_roots[k] != count)
            return k;
        count = (int)samples->n_roots[k];
    }
    return 0;
}

/* The first sample of the most complex behaviour. A flow's brief verdict needs a second to agree.
 */
static guint find_most_complex(const ScanSamples *samples, gboolean is_map)
{
    const Behaviour *all = samples->behaviours;
    guint best = N_NEAR;

    for (guint k = N_NEAR + 1; k < samples->n; k++)
        best = all[k] > all[best] && (is_map || all[k] == all[k - 1]) ? k : best;
    return best;
}

/* With nothing else to settle on, as in a linear model. */
static gboolean loses_stability(const ScanSamples *samples, guint end)
{
    for (guint k = N_NEAR + 1; k < end; k++)
        if (samples->behaviours[k] < STEADY && samples->n_stable[k] == 0 &&
            samples->n_stable[k - 1] > 0 && samples->n_roots[k] == samples->n_roots[k - 1])
            return TRUE;
    return FALSE;
}

/* Oscillation that an input brings about counts as much as a new equilibrium. */
static double interest_before(const ScanSamples *samples, guint end, gboolean is_input)
{
    gboolean is_seen[IRREGULAR + 1] = {0}, gets_complex;
    guint first = N_NEAR;
    int n_kinds;

    for (guint k = N_NEAR; k < end; k++)
        is_seen[samples->behaviours[k]] = TRUE;
    while (first + 1 < end && samples->behaviours[first] < STEADY)
        first++;
    n_kinds = is_seen[STEADY] + is_seen[PERIODIC] + is_seen[IRREGULAR];
    gets_complex =
        n_kinds > 1 && samples->behaviours[first] == (is_seen[STEADY] ? STEADY : PERIODIC);
    return MAX(n_kinds - 1, 0) +
           (find_new_count(samples, end) > 0 || (is_input && gets_complex)) * EQUILIBRIA_CHANGE +
           gets_complex * SIMPLE_FIRST;
}

/* Moves the upper end, and returns the number of samples below it. */
static guint adjust_span(const ScanSamples *samples, gboolean is_map, double present,
                         BfInterval *span)
{
    guint change = find_most_complex(samples, is_map), end = 0, good;

    if (samples->behaviours[change] <= STEADY)
        change = find_new_count(samples, samples->n);
    if (change >= N_WITHIN)
        span->to = bf_roundest_between(ROOM * samples->values[change],
                                       ROOM * ROOM * samples->values[change]);
    while (end < samples->n && samples->values[end] < span->to)
        end++;
    for (good = end; good > N_NEAR && samples->behaviours[good - 1] == FAILS;)
        good--;
    if (good == end || good == N_NEAR || present > samples->values[good])
        return end;
    span->to =
        bf_roundest_between(MIN(MAX(samples->values[good - 1], present + fabs(present) / N_WITHIN),
                                samples->values[good]),
                            samples->values[good]);
    return good;
}

/* Of the ends of the runs, from 0 to 1. `only` is the behaviour that counts, or FAILS for all. */
static double variation(const BfSetup *setup, const ScanSamples *samples, guint end, guint variable,
                        Behaviour only)
{
    BfExtent extent = BF_NO_EXTENT;
    double swing;

    for (guint k = N_NEAR; k < end; k++)
        if (only == FAILS ? samples->behaviours[k] != FAILS : samples->behaviours[k] == only)
            bf_extent_add(&extent, samples->ends[k * samples->n_variables + variable]);
    swing = extent.high - extent.low;
    return swing > LEAST_VARIATION * bf_setup_size(setup, variable)
               ? MIN(swing / MAX(fabs(extent.low), fabs(extent.high)), 1)
               : 0;
}

/* The first that varies nearly as much as any. A mirrored one shows everything twice, and an angle
 * that goes round shows only its seam. */
static guint choose_variable(const BfSetup *setup, const ScanSamples *samples, guint end)
{
    gboolean is_flow = setup->system->kind != BF_KIND_MAP;
    guint mirrored = bf_find_reflections(setup);
    double best = 0;
    guint chosen = 0;

    for (guint i = 0; i < samples->n_variables && setup->remembers[i] == i; i++) {
        double merit = variation(setup, samples, end, i, FAILS);

        if (is_flow)
            merit /= setup->system->rules[i].turn > 0 ? 9 : (mirrored >> i & 1) ? 3 : 1;
        if (merit > 2 * best) {
            best = merit;
            chosen = i;
        }
    }
    return chosen;
}

static gboolean is_parameter(const BfExpr *node, guint parameter)
{
    return node->op == BF_OP_PARAMETER && node->index == parameter;
}

/* Of a sum, which may be divided by a constant such as a capacity. */
static gboolean is_term(const BfExpr *sum, guint parameter)
{
    if (sum->op == BF_OP_DIV && !(sum->args[1]->uses & ~BF_USES_PARAMETER))
        sum = sum->args[0];
    for (; sum->op == BF_OP_ADD || sum->op == BF_OP_SUB; sum = sum->args[0])
        if (is_parameter(sum->args[0], parameter) || is_parameter(sum->args[1], parameter))
            return TRUE;
    return FALSE;
}

/* A harvest, a supply, or the strength of a season: what one turns up to see what happens. */
static gboolean is_input(const BfSystem *system, guint parameter)
{
    g_autofree const BfExpr **rules = bf_system_list_rules(system);
    g_autoptr(GPtrArray) nodes = bf_expr_collect(rules, system->n_variables);

    for (guint i = 0; i < system->n_variables; i++)
        if (is_term(rules[i], parameter))
            return TRUE;
    for (guint n = 0; n < nodes->len; n++) {
        const BfExpr *node = nodes->pdata[n];

        for (guint side = 0; node->op == BF_OP_MUL && side < 2; side++)
            if (is_parameter(node->args[side], parameter) && (node->uses & BF_USES_TIME) &&
                bf_op_is_transcendental(node->args[!side]->op))
                return TRUE;
    }
    return FALSE;
}

BfParameterScan bf_scan_parameter(const BfSetup *setup, guint parameter, BfInterval span,
                                  gboolean is_stated, GCancellable *cancellable)
{
    g_autofree ScanSamples *samples = g_new0(ScanSamples, 1);
    BfRegion region = {1, {parameter}, {span}};
    BfSetup learned = bf_setup_learn(setup, &region, cancellable);
    BfParameterScan scan = {.span = span};
    gboolean is_driving = is_input(setup->system, parameter);
    guint end = N_WITHIN;

    samples->n = is_stated || span.from != 0 ? N_WITHIN : N_SAMPLES;
    samples->n_variables = setup->system->n_variables;
    for (guint k = 0; k < samples->n; k++)
        samples->values[k] = sample_value(span, k);
    run_samples(&learned, parameter, samples, cancellable);
    if (!bf_system_uses_time(setup->system) && setup->system->period == NULL)
        count_equilibria(learned, &region, samples, cancellable);

    if (!is_stated)
        end = adjust_span(samples, setup->system->kind == BF_KIND_MAP, setup->parameters[parameter],
                          &scan.span);
    scan.variable = choose_variable(&learned, samples, end);
    scan.interest = interest_before(samples, MIN(end, N_WITHIN), is_driving);
    scan.interest += BEYOND_SPAN * (interest_before(samples, end, is_driving) - scan.interest) +
                     LEVEL_CHANGE * variation(&learned, samples, end, scan.variable, STEADY);
    scan.interest += scan.interest >= 1 && is_driving ? INPUT_FIRST : 0;
    if (variation(&learned, samples, end, scan.variable, FAILS) == 0)
        scan.interest = 0;
    if (scan.interest < STABILITY_LOST && loses_stability(samples, N_WITHIN))
        return (BfParameterScan){.span = span, .interest = STABILITY_LOST, .loses_stability = TRUE};
    for (guint k = 1; k < end; k++)
        scan.has_alternatives |= samples->n_stable[k] > 1 ||
                                 (samples->n_stable[k] + samples->n_stable[k - 1] > 0 &&
                                  abs((int)(samples->n_roots[k] - samples->n_roots[k - 1])) == 2);
    return scan;
}
