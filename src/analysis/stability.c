#include "analysis/stability.h"

#include "scene/settings/conditions.h"
#include "scene/settings/settings.h"

BfEquilibriaInput bf_equilibria_input(const BfScene *scene)
{
    guint period =
        bf_is_counted(bf_scene_whole(scene)) ? (guint)bf_scene_number(scene, BF_SETTING_CYCLES) : 1;
    return (BfEquilibriaInput){period, TRUE, bf_scene_setup(scene)};
}

void bf_equilibria_free(BfEquilibria *equilibria)
{
    g_clear_pointer(&equilibria->all, g_ptr_array_unref);
    g_free(equilibria->omission);
    g_free(equilibria);
}

static gpointer find_equilibria(gconstpointer data, const BfProgress *progress, GError **error)
{
    const BfEquilibriaInput *input = data;
    guint first = input->with_equilibria ? 1 : input->period;
    g_autoptr(BfEquilibria) found = g_new0(BfEquilibria, 1);
    GPtrArray *cycles;

    found->all =
        bf_equilibria_find(&input->setup, first, &found->omission, &progress->monitor, error);
    if (found->all == NULL)
        return NULL;
    if (input->period > first) {
        if (!(cycles = bf_equilibria_find(&input->setup, input->period, &found->omission,
                                          &progress->monitor, error)))
            return NULL;
        g_ptr_array_extend_and_steal(found->all, cycles);
    }
    return g_steal_pointer(&found);
}

const BfAnalysis bf_equilibria_analysis = {find_equilibria, (GDestroyNotify)bf_equilibria_free,
                                           BF_INPUT_WITH_SUBJECT(BfEquilibriaInput, setup)};

BfBranchesInput bf_branches_input(const BfScene *scene, BfVaried varied)
{
    return (BfBranchesInput){varied.parameter, bf_setup_for_sweep(scene, varied), varied.values};
}

static void on_partial(BfContinuation *so_far, gpointer progress)
{
    bf_progress_sketch(progress, bf_continuation_ref(so_far));
}

static gpointer follow_branches(gconstpointer data, const BfProgress *progress, GError **error)
{
    const BfBranchesInput *input = data;
    BfContinuationRequest request = {input->parameter, input->values,
                                     .on_partial = progress->on_sketch ? on_partial : NULL,
                                     .data = (gpointer)progress};

    return bf_continuation_run(&input->setup, &request, &progress->monitor, error);
}

const BfAnalysis bf_branches_analysis = {follow_branches, (GDestroyNotify)bf_continuation_unref,
                                         BF_INPUT_WITH_SUBJECT(BfBranchesInput, setup)};

const BfDoubling *bf_doubling_find(const GArray *cascade, const BfBifurcation *bifurcation)
{
    for (guint i = 0; bifurcation->type == BF_BIFURCATION_FLIP && i < cascade->len; i++) {
        const BfDoubling *doubling = &g_array_index(cascade, BfDoubling, i);

        if (doubling->value == bifurcation->value && doubling->period == bifurcation->period)
            return doubling;
    }
    return NULL;
}

double bf_doubling_ratio(const BfContinuation *continuation, const BfBifurcation *bifurcation)
{
    for (guint i = 0; i < continuation->cascades->len; i++) {
        const BfDoubling *doubling =
            bf_doubling_find(continuation->cascades->pdata[i], bifurcation);

        if (doubling != NULL)
            return doubling->ratio;
    }
    return NAN;
}
