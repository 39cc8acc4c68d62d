/* The largest set of variables that keep each other from going below zero: at zero none of them
 * falls, while the others of the set are positive. Such rules are called quasi-positive. */
#include "dynamics/traits/states.h"
#include "dynamics/traits/traits.h"

#define N_TRIALS 48
/* Of each variable's size. Trials go far out, since a sign that is wrongly ruled out hides
 * equilibria, while one that is wrongly allowed only adds some. */
#define NEAREST 1e-4
#define FURTHEST 1e3
#define MOST_REFLECTED 6 /* variables, of which every set is tried */
#define ROUNDING 1e-9

static gboolean can_fall(const BfSetup *setup, BfEvaluator *rules, guint variable,
                         const gboolean *can_be_negative, GRand *random)
{
    for (guint k = 0; k < N_TRIALS; k++) {
        BfTrialState trial = bf_trial_state_draw(setup, can_be_negative, NEAREST, FURTHEST, random);

        if (setup->system->kind != BF_KIND_MAP)
            trial.state[variable] = 0;
        if (bf_trial_state_evaluate(&trial, rules)[variable] < 0)
            return TRUE;
    }
    return FALSE;
}

void bf_find_signs(const BfSetup *setup, const BfRegion *region, gboolean *can_be_negative)
{
    const BfSystem *system = setup->system;
    g_autoptr(BfEvaluator) rules = bf_evaluator_new_rules(system, setup->parameters);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    gboolean has_changed = TRUE;

    for (guint i = 0; i < system->n_variables; i++)
        can_be_negative[i] = setup->start[i] < 0 || setup->min[i] < 0 ||
                             system->rules[i].turn > 0 || system->rules[i].is_mirrored;
    while (has_changed) {
        has_changed = FALSE;
        for (guint k = 0; k < bf_region_count_samples(region); k++) {
            BfSetup sample = bf_region_sample(region, setup, k);

            bf_evaluator_set_parameters(rules, sample.parameters);
            for (guint i = 0; i < system->n_variables; i++)
                if (!can_be_negative[i] && !bf_system_stops_at_zero(system, i) &&
                    can_fall(setup, rules, i, can_be_negative, random))
                    has_changed = can_be_negative[i] = TRUE;
        }
    }
}

BfSetup bf_setup_allow_signs(const BfSetup *setup)
{
    gboolean can_be_negative[BF_MAX_VARIABLES];
    BfSetup allowed = *setup;

    bf_find_signs(setup, NULL, can_be_negative);
    for (guint i = 0; i < setup->system->n_variables; i++)
        if (can_be_negative[i] && setup->min[i] >= 0)
            allowed.min[i] = -setup->max[i];
    return allowed;
}

static gboolean is_symmetry(guint n, BfEvaluator *rules, BfTrialState trial, guint reflected)
{
    double rates[MOST_REFLECTED];
    const double *others;

    memcpy(rates, bf_trial_state_evaluate(&trial, rules), n * sizeof *rates);
    for (guint i = 0; i < n; i++)
        trial.state[i] *= reflected >> i & 1 ? -1 : 1;
    others = bf_trial_state_evaluate(&trial, rules);
    for (guint i = 0; i < n; i++)
        if (!(fabs(others[i] - (reflected >> i & 1 ? -1 : 1) * rates[i]) <=
              ROUNDING * fabs(rates[i])))
            return FALSE;
    return TRUE;
}

guint bf_find_reflections(const BfSetup *setup)
{
    guint n = setup->system->n_variables, all = 0;
    g_autoptr(BfEvaluator) rules = bf_evaluator_new_rules(setup->system, setup->parameters);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    BfTrialState trial =
        bf_trial_state_draw(setup, (gboolean[BF_MAX_VARIABLES]){0}, 0.1, 1, random);

    for (guint reflected = 1; n <= MOST_REFLECTED && reflected < 1U << n; reflected++)
        all |= is_symmetry(n, rules, trial, reflected) ? reflected : 0;
    /* A population that is a factor of everything it takes part in is never seen below zero. */
    for (guint i = 0; all != 0 && i < n; i++)
        all &= ~((guint)(setup->min[i] >= 0) << i);
    return all;
}
