#include "dynamics/diagram/rounds.h"

#define LENGTHENING 4 /* from round to round, so that all before the last add a third to it */
/* The most steps in one transient, and the most times that it is lengthened. */
#define MOST_MAP_STEPS 4e5
#define MOST_FLOW_STEPS 6e4
#define MOST_ROUNDS 10

gboolean bf_round_settle(const BfRound *round, guint first, BfLanes *lanes, guint n_lanes,
                         GCancellable *cancellable)
{
    const BfSweep *sweep = round->sweep;
    gboolean is_map = sweep->setup.system->kind == BF_KIND_MAP;
    double most = is_map ? MOST_MAP_STEPS : MOST_FLOW_STEPS;
    guint n = MIN(n_lanes, round->columns.n - first);

    bf_sweep_start(sweep, &round->columns, first, lanes, n_lanes);
    if (sweep->must_settle == 0)
        return bf_lanes_advance_to(lanes, sweep->transient, cancellable);
    if (!bf_drift_watch(sweep, lanes, n, round->drifts + first, cancellable))
        return FALSE;
    for (guint lane = 0; lane < n; lane++)
        round->is_spent[first + lane] |=
            round->drifts[first + lane] == BF_DRIFT_TRAPPED
                ? !is_map
                : LENGTHENING * bf_lanes_count_steps(lanes, lane) > most;
    return TRUE;
}

gboolean bf_round_repeats(const BfRound *round, guint first, guint n)
{
    for (guint i = first; i < first + n; i++)
        if (round->drifts[i] != BF_DRIFT_NONE && !round->is_spent[i])
            return TRUE;
    return FALSE;
}

static BfColumns choose_columns(const BfColumns *all, const GArray *places, guint n_variables)
{
    double *values = g_new(double, places->len);
    double *starts = all->starts ? g_new(double, places->len *n_variables) : NULL;

    for (guint i = 0; i < places->len; i++) {
        guint place = g_array_index(places, guint, i);

        values[i] = all->values[place];
        if (starts != NULL)
            memcpy(starts + i * n_variables, all->starts + place * n_variables,
                   n_variables * sizeof(double));
    }
    return (BfColumns){places->len, values, starts};
}

static BfDrift worst_drift(const BfRound *round, guint first, guint n)
{
    BfDrift worst = BF_DRIFT_NONE;

    for (guint i = first; i < first + n; i++)
        worst = MAX(worst, round->drifts[i]);
    return worst;
}

typedef struct {
    const BfColumns *columns;
    guint group;
    BfRoundFunc func;
    gpointer data;
    guint8 *is_unsettled;
} RoundPlan;

/* A trapped map has one more round, with new digits. */
static gboolean run_from(const RoundPlan *plan, BfSweep sweep, const GArray *places, guint n_left)
{
    const BfSystem *system = sweep.setup.system;
    g_auto(BfColumns) columns = choose_columns(plan->columns, places, system->n_variables);
    g_autofree BfDrift *drifts = g_new0(BfDrift, places->len);
    g_autofree guint8 *is_spent = g_new0(guint8, places->len);
    g_autoptr(GArray) moving = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) trapped = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(BfSystem) perturbed = NULL;
    BfRound round = {&sweep, columns, (const guint *)places->data, drifts, is_spent};
    BfSweep longer = sweep;

    memset(is_spent, n_left == 0, places->len);
    if (!plan->func(&round, plan->data))
        return FALSE;
    for (guint i = 0; i < places->len; i += plan->group) {
        BfDrift drift = worst_drift(&round, i, plan->group);

        if (!bf_round_repeats(&round, i, plan->group))
            plan->is_unsettled[round.places[i] / plan->group] |= drift != BF_DRIFT_NONE;
        else
            g_array_append_vals(drift == BF_DRIFT_TRAPPED && system->kind == BF_KIND_MAP ? trapped
                                                                                         : moving,
                                round.places + i, plan->group);
    }
    longer.transient *= LENGTHENING;
    longer.keep *= sweep.keeps_longer ? LENGTHENING : 1;
    if (trapped->len > 0)
        sweep.setup.system = perturbed = bf_system_perturb(system);
    return (moving->len == 0 || run_from(plan, longer, moving, n_left - 1)) &&
           (trapped->len == 0 || run_from(plan, sweep, trapped, 0));
}

gboolean bf_sweep_in_rounds(const BfSweep *sweep, const BfColumns *columns, guint group,
                            BfRoundFunc func, gpointer data, guint8 *is_unsettled)
{
    g_autoptr(GArray) places = g_array_sized_new(FALSE, FALSE, sizeof(guint), columns->n);
    BfSweep first = *sweep;

    for (guint i = 0; i < columns->n; i++) {
        g_array_append_val(places, i);
        is_unsettled[i / group] |= sweep->must_settle && bf_setup_changes_too_late(&sweep->setup);
    }
    first.transient += sweep->must_settle ? bf_setup_wait(&sweep->setup) : 0;
    return run_from(&(RoundPlan){columns, group, func, data, is_unsettled}, first, places,
                    sweep->is_one_round ? 0 : MOST_ROUNDS);
}
