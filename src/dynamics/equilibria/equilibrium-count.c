#include "dynamics/equilibria/equilibrium-count.h"

#include "dynamics/equilibria/eigensystem.h"
#include "dynamics/equilibria/search.h"

#include <math.h>

#define POINTS_PER_PIECE 128
#define SEASONAL_POINTS_PER_PIECE 4

typedef struct {
    const BfSetup *setup;
    const BfCountPoints *points;
    double *n_stable, *oscillation;
    GCancellable *cancellable;
    gsize piece_size;
    BfSearch *searches[BF_MAX_THREADS];
    BfEigensystem *spectra[BF_MAX_THREADS];
} Census;

/* Fewer zeros count for most, then being stable or neutral. */
static guint merit_of(const BfRoot *root, guint n, const BfEquilibrium *verdict)
{
    guint merit = 1 + (verdict->stability != BF_STABILITY_UNSTABLE);

    for (guint i = 0; i < n; i++)
        merit += root->points[i] != 0 ? 2 : 0;
    return verdict->type == BF_EQUILIBRIUM_SADDLE ? 0 : merit;
}

static void count_at(const Census *census, gsize point, BfSearch *search, BfEigensystem *spectrum)
{
    guint n_stable = 0, best_merit = 0;
    double oscillation = NAN;

    bf_search_set_parameter(search, census->points->x_parameter, census->points->x[point]);
    bf_search_set_parameter(search, census->points->y_parameter, census->points->y[point]);
    bf_search_run(search);
    for (guint i = 0; i < search->roots->len; i++) {
        const BfRoot *root = search->roots->pdata[i];
        BfEquilibrium verdict;
        guint merit;

        bf_eigensystem_classify(spectrum, root, &verdict);
        n_stable += verdict.stability == BF_STABILITY_STABLE;
        merit = merit_of(root, search->single->n, &verdict);
        if (merit > best_merit || (merit == best_merit && merit > 0 && isnan(oscillation))) {
            best_merit = merit;
            oscillation = verdict.oscillation;
        }
    }
    if (census->n_stable != NULL)
        census->n_stable[point] = n_stable;
    if (census->oscillation != NULL)
        census->oscillation[point] = oscillation;
}

static void count_piece(gsize piece, guint worker, gpointer data)
{
    Census *census = data;
    gsize end = MIN((piece + 1) * census->piece_size, census->points->n_points);

    if (census->searches[worker] == NULL) {
        census->searches[worker] =
            bf_search_new(census->setup, 1, BF_SEARCH_QUICK, census->cancellable);
        census->spectra[worker] = bf_eigensystem_new(census->searches[worker]->single, 1);
    }
    for (gsize point = piece * census->piece_size; point < end; point++)
        count_at(census, point, census->searches[worker], census->spectra[worker]);
}

gboolean bf_equilibria_count(const BfSetup *setup, const BfCountPoints *points, double *n_stable,
                             double *oscillation, const BfMonitor *monitor, GError **error)
{
    Census census = {setup, points, n_stable, oscillation, bf_monitor_cancellable(monitor)};

    if (!bf_equilibria_exist(setup->system, error))
        return FALSE;
    census.piece_size = setup->system->period ? SEASONAL_POINTS_PER_PIECE : POINTS_PER_PIECE;
    bf_parallel_for((points->n_points + census.piece_size - 1) / census.piece_size, count_piece,
                    &census, monitor);
    for (guint i = 0; i < BF_MAX_THREADS; i++) {
        g_clear_pointer(&census.spectra[i], bf_eigensystem_free);
        g_clear_pointer(&census.searches[i], bf_search_free);
    }
    return !g_cancellable_set_error_if_cancelled(census.cancellable, error);
}
