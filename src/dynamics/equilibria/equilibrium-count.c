#include "dynamics/equilibria/equilibrium-count.h"

#include "dynamics/equilibria/search.h"
#include "dynamics/traits/totals.h"
#include "dynamics/traits/traits.h"

#include <math.h>

/* Points in a block. Those of a forced flow cost an integration for each Newton step. */
#define BLOCK 128
#define SEASONAL_BLOCK 4

typedef struct {
    const BfSetup *setup;
    const BfPoints *points;
    double *n_stable, *oscillation;
    GCancellable *cancellable;
} CountJob;

/* Fewer zeros count for most, then being stable or neutral. */
static guint merit_of(const BfRoot *root, guint n, const BfEquilibrium *verdict)
{
    guint merit = 1 + (verdict->stability != BF_STABILITY_UNSTABLE);

    for (guint i = 0; i < n; i++)
        merit += root->points[i] != 0 ? 2 : 0;
    return verdict->type == BF_EQUILIBRIUM_SADDLE ? 0 : merit;
}

static void count_at(const CountJob *job, gsize point, BfSearch *search)
{
    guint n_stable = 0, best_merit = 0;
    double oscillation = NAN;

    bf_search_set_parameter(search, job->points->x.index, job->points->x.values[point]);
    bf_search_set_parameter(search, job->points->y.index, job->points->y.values[point]);
    bf_search_run(search);
    for (guint i = 0; i < search->roots->len; i++) {
        const BfRoot *root = search->roots->pdata[i];
        BfEquilibrium verdict;
        guint merit;

        bf_eigensystem_classify(search->eigensystem, root, &verdict);
        n_stable += verdict.stability == BF_STABILITY_STABLE;
        merit = merit_of(root, search->single->n, &verdict);
        if (merit > best_merit || (merit == best_merit && merit > 0 && isnan(oscillation))) {
            best_merit = merit;
            oscillation = verdict.oscillation;
        }
    }
    if (job->n_stable != NULL)
        job->n_stable[point] = n_stable;
    if (job->oscillation != NULL)
        job->oscillation[point] = oscillation;
}

static void count_block(gsize first, guint n, gpointer *workspace, gpointer data)
{
    const CountJob *job = data;

    if (*workspace == NULL)
        *workspace = bf_search_new(job->setup, 1, BF_SEARCH_QUICK, job->cancellable);
    for (gsize point = first; point < first + n; point++)
        count_at(job, point, *workspace);
}

gboolean bf_equilibria_count(const BfSetup *setup, const BfPoints *points, double *n_stable,
                             double *oscillation, const BfMonitor *monitor, GError **error)
{
    BfRegion region = bf_points_region(points);
    g_autoptr(BfSystem) system = NULL;
    BfSetup learned;
    CountJob job = {&learned, points, n_stable, oscillation, bf_monitor_cancellable(monitor)};

    if (!bf_equilibria_exist(setup->system, error))
        return FALSE;
    learned = bf_setup_learn(setup, &region, job.cancellable);
    learned.system = system = bf_system_on_totals(&learned, &region);
    bf_parallel_blocks(points->n, setup->system->period ? SEASONAL_BLOCK : BLOCK, count_block, &job,
                       (GDestroyNotify)bf_search_free, monitor);
    return !g_cancellable_set_error_if_cancelled(job.cancellable, error);
}
