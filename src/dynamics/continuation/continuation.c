#include "dynamics/continuation/continuation.h"

#include "base/error.h"
#include "dynamics/continuation/branch-set.h"
#include "dynamics/equilibria/search.h"
#include "dynamics/traits/totals.h"
#include "dynamics/traits/traits.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Families of cycles that are reached from no other, the shortest periods first. */
#define MAX_WINDOWS 16
#define PARTIAL_INTERVAL (200 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    BfBranchSet *set;
    const BfContinuationRequest *request;
    guint n_windows;
    gint64 last_shown;
} SeedQueue;

const char *bf_bifurcation_type_keyword(BfBifurcationType type)
{
    static const char *const keywords[] = {"fold", "transcritical", "pitchfork",
                                           "flip", "hopf",          "neimark-sacker"};
    return keywords[type];
}

static gboolean check_request(const BfSetup *setup, const BfContinuationRequest *request,
                              GError **error)
{
    BfInterval span = request->span;
    BfSetup at_end = *setup;

    if (!isfinite(span.to - span.from) || span.from == span.to)
        return bf_fail(error, _("The range of the parameter must have two different ends."));
    if (span.log && !(span.from > 0 && span.to > 0))
        return bf_fail(error, _("A logarithmic range must lie above zero."));
    for (guint end = 0; end < 2; end++) {
        at_end.parameters[request->parameter] = bf_interval_at(span, end);
        if (!bf_search_check(&at_end, 1, error))
            return FALSE;
    }
    return TRUE;
}

static void show_partial(SeedQueue *queue)
{
    g_autoptr(BfContinuation) so_far = NULL;

    if (queue->request->on_partial == NULL || bf_branch_set_must_stop(queue->set))
        return;
    so_far = bf_branch_set_publish(queue->set);
    queue->request->on_partial(so_far, queue->request->data);
    queue->last_shown = g_get_monotonic_time();
}

static void follow_seeds(SeedQueue *queue, guint max_period)
{
    GArray *seeds = queue->set->seeds;

    while (seeds->len > 0 && !bf_branch_set_must_stop(queue->set)) {
        BfSeed seed = g_array_index(seeds, BfSeed, seeds->len - 1);

        if (seed.period > max_period)
            return;
        g_array_set_size(seeds, seeds->len - 1);
        queue->set->period_under_way = seed.period;
        if ((seed.kind == BF_SEED_WINDOW && queue->n_windows >= MAX_WINDOWS) ||
            !bf_arclength_follow(queue->set, &seed))
            continue;
        queue->n_windows += seed.kind == BF_SEED_WINDOW;
        if (g_get_monotonic_time() - queue->last_shown > PARTIAL_INTERVAL)
            show_partial(queue);
    }
}

BfContinuation *bf_continuation_run(const BfSetup *setup, const BfContinuationRequest *request,
                                    const BfMonitor *monitor, GError **error)
{
    GCancellable *cancellable = bf_monitor_cancellable(monitor);
    BfBranchSet set;
    SeedQueue queue = {&set, request, .last_shown = g_get_monotonic_time()};
    BfContinuation *result = NULL;
    BfRegion region = {1, {request->parameter}, {request->span}};
    g_autoptr(BfSystem) system = NULL;
    BfSetup learned;

    g_return_val_if_fail(request->parameter < setup->system->n_parameters, NULL);
    if (!check_request(setup, request, error))
        return NULL;
    learned = bf_setup_learn(setup, &region, cancellable);
    learned.system = system = bf_system_on_totals(&learned, &region);
    bf_branch_set_init(&set, &learned, request, cancellable);
    bf_seeds_search(&set);
    follow_seeds(&queue, 2);
    if (set.space.residual->iterates && !bf_branch_set_must_stop(&set)) {
        show_partial(&queue);
        bf_seeds_simulate(&set);
        follow_seeds(&queue, set.max_period);
    }
    if (!g_cancellable_set_error_if_cancelled(cancellable, error))
        result = bf_branch_set_publish(&set);
    bf_branch_set_clear(&set);
    return result;
}
