#include "dynamics/equilibria/equilibria.h"

#include "base/error.h"
#include "dynamics/equilibria/equilibrium-line.h"
#include "dynamics/equilibria/matrix.h"
#include "dynamics/equilibria/search.h"
#include "dynamics/traits/totals.h"
#include "dynamics/traits/traits.h"
#include "engine/switches.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SIDE_STEP 1e-3 /* of bf_root_unit, beside a neutral equilibrium */

void bf_equilibrium_free(BfEquilibrium *equilibrium)
{
    g_free(equilibrium->points);
    g_free(equilibrium->eigenvalues);
    g_free(equilibrium->line);
    g_free(equilibrium);
}

gboolean bf_equilibrium_attracts(const BfEquilibrium *equilibrium)
{
    return equilibrium->stability == BF_STABILITY_STABLE || equilibrium->sides == BF_SIDES_ATTRACT;
}

const char *bf_stability_keyword(BfStability stability)
{
    static const char *const keywords[] = {"stable", "unstable", "neutral"};
    return keywords[stability];
}

const char *bf_equilibrium_type_keyword(BfEquilibriumType type)
{
    static const char *const keywords[] = {"node",       "saddle",    "spiral", "centre",
                                           "degenerate", "threshold", "line"};
    return keywords[type];
}

gboolean bf_equilibria_exist(const BfSystem *system, GError **error)
{
    if (system->kind == BF_KIND_DELAY && system->period != NULL)
        return bf_fail(error, _("Equilibria and cycles cannot be found for a model that has both "
                                "a delay and seasons."));
    if (system->period != NULL || !bf_system_uses_time(system))
        return TRUE;
    if (system->kind == BF_KIND_FLOW)
        return bf_fail(error, _("This model changes with time, so it has no equilibria. If it "
                                "repeats, give its period to find its cycles."));
    return bf_fail(error, _("This model changes with time, so it has no equilibria."));
}

/* Values that differ only by rounding are equal, so that the next variable decides. */
static int compare_states(guint n, const double *a, const double *b)
{
    for (guint i = 0; i < n; i++)
        if (fabs(a[i] - b[i]) > 1e-12 * fabs(a[i]))
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

static int compare_equilibria(gconstpointer first, gconstpointer second)
{
    const BfEquilibrium *a = *(BfEquilibrium *const *)first, *b = *(BfEquilibrium *const *)second;
    return compare_states(a->n_variables, a->points, b->points);
}

static double *rotate_to_least(guint n, const BfRoot *root)
{
    double *points = g_new(double, root->period *n);
    guint least = 0;

    for (guint k = 1; k < root->period; k++)
        if (compare_states(n, root->points + k * n, root->points + least * n) < 0)
            least = k;
    for (guint i = 0; i < root->period * n; i++)
        points[i] = root->points[(least * n + i) % (root->period * n)] + 0.0; /* never −0 */
    return points;
}

static double size_of_value(BfResidual *residual, const double *state)
{
    double size = 0;

    if (!bf_residual_evaluate(residual, state, 1, NULL))
        return INFINITY;
    for (guint i = 0; i < residual->n; i++)
        size += fabs(residual->value[i]) / residual->scale[i];
    return size;
}

/* 99.99999999999999 becomes 100 if that solves the equations as well. */
static void prefer_round(BfResidual *residual, BfRoot *root)
{
    double rounded[BF_MAX_VARIABLES];
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    for (guint i = 0; i < residual->n; i++) {
        double x = root->points[i];
        double near = g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.5g", x), NULL);

        rounded[i] = fabs(near - x) < (root->nullity > 0 ? 1e-5 : 1e-8) * fabs(x) ? near : x;
    }
    if (size_of_value(residual, rounded) <= size_of_value(residual, root->points))
        bf_vector_copy(residual->n, root->points, rounded);
}

/* 1 if a run from that side comes closer, −1 if it leaves, and 0 if there is no telling. */
static int pull_from(BfResidual *residual, double x, guint period, int side)
{
    double beside = x + side * SIDE_STEP * bf_root_unit(residual, 0, x) * (x == 0 ? 20 : 1);

    if (!bf_residual_admits(residual, &beside, 1) ||
        !bf_residual_evaluate(residual, &beside, period, NULL) ||
        fabs(residual->value[0]) <= 4 * residual->iterates * residual->noise * fabs(beside))
        return 0;
    return residual->value[0] * side < 0 ? 1 : -1;
}

static BfSides look_at_sides(BfResidual *residual, const BfEquilibrium *equilibrium)
{
    /* With a multiplier of −1 a run changes sides, so it is compared every other time round. */
    guint period = equilibrium->period * (equilibrium->eigenvalues[0].re < 0 ? 2 : 1);
    int below = pull_from(residual, equilibrium->points[0], period, -1);
    int above = pull_from(residual, equilibrium->points[0], period, 1);

    if (below + above != 0)
        return below + above > 0 ? BF_SIDES_ATTRACT : BF_SIDES_REPEL;
    if (below == 0)
        return BF_SIDES_UNKNOWN;
    return below > 0 ? BF_SIDES_ATTRACT_FROM_BELOW : BF_SIDES_ATTRACT_FROM_ABOVE;
}

/* N ln(K/N) has a finite slope at zero only because the engine keeps N from vanishing. */
static void check_slope_at_zero(BfResidual *residual, BfEquilibrium *equilibrium)
{
    double nearby = 1e-80, slope = equilibrium->eigenvalues[0].re;

    if (bf_residual_evaluate(residual, &nearby, 1, NULL) &&
        fabs(residual->derivative[0]) < 0.9 * fabs(slope)) {
        equilibrium->eigenvalues[0].re = copysign(INFINITY, slope);
        equilibrium->type = BF_EQUILIBRIUM_DEGENERATE;
    }
}

static BfEquilibrium *describe(BfEigensystem *eigensystem, const BfRoot *root)
{
    BfResidual *residual = eigensystem->residual;
    BfEquilibrium *equilibrium = g_new0(BfEquilibrium, 1);

    equilibrium->n_variables = residual->n;
    equilibrium->period = root->period;
    equilibrium->points = rotate_to_least(residual->n, root);
    bf_eigensystem_classify(eigensystem, root, equilibrium);
    equilibrium->n_eigenvalues = eigensystem->values->len;
    equilibrium->eigenvalues =
        g_memdup2(eigensystem->values->data, eigensystem->values->len * sizeof(BfEigenvalue));
    equilibrium->are_multipliers = residual->iterates;
    if (residual->n == 1 && eigensystem->characteristic == NULL) {
        if (equilibrium->stability == BF_STABILITY_NEUTRAL)
            equilibrium->sides = look_at_sides(residual, equilibrium);
        else if (root->points[0] == 0 && root->period == 1)
            check_slope_at_zero(residual, equilibrium);
    }
    return equilibrium;
}

typedef struct {
    BfEigensystem *eigensystem;
    GPtrArray *found;
    gboolean has_sheet; /* a continuum of more than one dimension, for which one line stands */
} EquilibriumList;

/* Takes the states. `root` stands in if the middle one is no root. */
static void list_stretch(EquilibriumList *list, const BfRoot *root, GArray *line)
{
    BfResidual *residual = list->eigensystem->residual;
    guint n_states = line->len / residual->n;
    g_autofree BfRoot *middle =
        bf_root_examine(residual, &g_array_index(line, double, n_states / 2 * residual->n),
                        root->period, BF_ROOT_STRICT);
    BfEquilibrium *equilibrium = describe(list->eigensystem, middle ? middle : root);

    list->has_sheet |= middle != NULL && middle->nullity > 1;
    equilibrium->type = BF_EQUILIBRIUM_LINE;
    equilibrium->sides = BF_SIDES_UNKNOWN;
    equilibrium->n_line_points = n_states;
    equilibrium->line = g_array_steal(line, NULL);
    g_ptr_array_add(list->found, equilibrium);
}

static void list_threshold(EquilibriumList *list, const double *state, guint period)
{
    guint n = list->eigensystem->residual->n;
    g_autofree BfRoot *root = g_malloc(sizeof(BfRoot) + period * n * sizeof(double));
    BfEquilibrium *equilibrium;

    *root = (BfRoot){period, 1};
    bf_residual_evaluate(list->eigensystem->residual, state, period, root->points);
    equilibrium = describe(list->eigensystem, root);
    equilibrium->type = BF_EQUILIBRIUM_THRESHOLD;
    equilibrium->stability = BF_STABILITY_NEUTRAL;
    g_ptr_array_add(list->found, equilibrium);
}

static void list_line(EquilibriumList *list, const BfRoot *root, const GArray *line)
{
    g_autoptr(GPtrArray) stretches = bf_line_divide(list->eigensystem, line, root->period);

    for (guint i = 0; i < stretches->len; i++) {
        GArray *stretch = stretches->pdata[i];

        if (i > 0)
            list_threshold(list, (const double *)stretch->data, root->period);
        list_stretch(list, root, stretch);
    }
}

static gboolean is_on_listed_line(const EquilibriumList *list, const BfRoot *root)
{
    if (root->nullity == 0)
        return FALSE;
    for (guint i = 0; i < list->found->len; i++) {
        const BfEquilibrium *other = list->found->pdata[i];

        if (other->line != NULL &&
            bf_line_holds(list->eigensystem->residual, other->line, other->n_line_points, root))
            return TRUE;
    }
    return list->has_sheet && root->nullity > 1;
}

static double reach_of(const BfResidual *residual, const BfRoot *root)
{
    double reach = 0;

    for (guint i = 0; i < residual->n; i++)
        reach = MAX(reach, fabs(root->points[i]) / residual->scale[i]);
    return reach;
}

/* Lines are best traced from within the ranges, and not from where two of them cross. */
static int compare_as_origins(gconstpointer first, gconstpointer second, gpointer residual)
{
    const BfRoot *a = *(BfRoot *const *)first, *b = *(BfRoot *const *)second;
    double reach_a = reach_of(residual, a), reach_b = reach_of(residual, b);

    if (a->nullity != b->nullity)
        return a->nullity < b->nullity ? -1 : 1;
    return (reach_a > reach_b) - (reach_a < reach_b);
}

static void list_roots(EquilibriumList *list, GPtrArray *roots)
{
    BfResidual *residual = list->eigensystem->residual;

    g_ptr_array_sort_with_data(roots, compare_as_origins, residual);
    for (guint i = 0; i < roots->len && !g_cancellable_is_cancelled(residual->cancellable); i++) {
        const BfRoot *root = roots->pdata[i];

        if (root->nullity > 0 && !is_on_listed_line(list, root)) {
            g_autoptr(GArray) line = bf_line_trace(residual, root);

            if (line != NULL)
                list_line(list, root, line);
        }
    }
    for (guint i = 0; i < roots->len && !g_cancellable_is_cancelled(residual->cancellable); i++) {
        BfRoot *root = roots->pdata[i];

        if (is_on_listed_line(list, root))
            continue;
        if (root->period == 1 && !residual->is_seasonal)
            prefer_round(residual, root);
        g_ptr_array_add(list->found, describe(list->eigensystem, root));
    }
}

static gboolean can_rest_on_switch(const BfSystem *system)
{
    g_auto(BfSwitches) switches =
        bf_system_is_counted(system) ? (BfSwitches){0} : bf_switches_find(system);

    return switches.can_slide;
}

static char *describe_omission(const BfSearch *search)
{
    const BfSetup *setup = &search->single->setup;
    g_autoptr(GString) ranges = g_string_new(NULL);

    if (search->is_full)
        return g_strdup(_("There are too many to list, so the search stopped early."));
    if (can_rest_on_switch(setup->system))
        return g_strdup(_("A run may also come to rest where the rules switch. Such states are not "
                          "listed."));
    if (!search->drops_outliers)
        return NULL;
    for (guint i = 0; i < setup->system->n_variables; i++)
        g_string_append_printf(ranges, "%s%g ≤ %s ≤ %g", i > 0 ? "; " : "", setup->min[i],
                               setup->system->rules[i].name, setup->max[i]);
    /* Translators: %s is such as "0 ≤ x ≤ 10" */
    return g_strdup_printf(_("There are more equilibria than these, far outside %s."), ranges->str);
}

GPtrArray *bf_equilibria_find(const BfSetup *setup, guint period, char **omission,
                              const BfMonitor *monitor, GError **error)
{
    GCancellable *cancellable = bf_monitor_cancellable(monitor);
    g_autoptr(GPtrArray) found = NULL;
    g_autoptr(BfSystem) system = NULL;
    g_autoptr(BfSearch) search = NULL;
    BfSetup learned;

    if (!bf_search_check(setup, period, error))
        return NULL;
    learned = bf_setup_learn(setup, NULL, cancellable);
    learned.system = system = bf_system_on_totals(&learned, NULL);
    found = g_ptr_array_new_with_free_func((GDestroyNotify)bf_equilibrium_free);
    search = bf_search_new(&learned, period, BF_SEARCH_THOROUGH, cancellable);
    bf_search_run(search);
    list_roots(&(EquilibriumList){search->eigensystem, found}, search->roots);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (omission != NULL && *omission == NULL)
        *omission = describe_omission(search);
    g_ptr_array_sort(found, compare_equilibria);
    return g_steal_pointer(&found);
}
