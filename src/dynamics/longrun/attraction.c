/* Tells an attractor from one orbit among many, as those of a conservative system are. */
#include "base/elementary.h"
#include "dynamics/longrun/point-cloud.h"
#include "dynamics/longrun/points.h"
#include "engine/evaluator.h"
#include "engine/failure.h"

#include <gsl/gsl_linalg.h>

#define N_NEIGHBOURS 8        /* runs started round the original one */
#define NEIGHBOUR_OFFSET 0.05 /* of the start's value, or of the orbit's size if that is more */
#define NEIGHBOUR_REACH 0.002 /* units of the cloud within which ranges are the same */
#define VOLUME_WOBBLE 5       /* ln of a change in volume, over a cloud, that counts as none */

static gboolean has_same_ranges(const BfStagedRun *neighbours, guint lane,
                                const BfStagedRun *original, const BfPointCloud *cloud)
{
    for (guint i = 0; i < cloud->n_variables; i++) {
        BfInterval a = bf_staged_run_range(neighbours, lane, i, 0),
                   b = bf_staged_run_range(original, 0, i, 0);

        if (!(fabs(a.from - b.from) + fabs(a.to - b.to) <= NEIGHBOUR_REACH * cloud->units[i]))
            return FALSE;
    }
    return TRUE;
}

static BfCoordinate spread(const BfSetup *setup, const BfPointCloud *cloud, guint variable,
                           guint turn, double *values)
{
    /* Cosines round a circle, none of them along an axis or a diagonal. */
    static const double directions[N_NEIGHBOURS] = {0.97,  0.53,  -0.22, -0.85,
                                                    -0.97, -0.53, 0.22,  0.85};
    double start = setup->start[variable];
    gboolean is_population = bf_system_is_population(setup->system, variable);
    double offset =
        NEIGHBOUR_OFFSET * (is_population ? start : MAX(fabs(start), cloud->units[variable]));

    for (guint k = 0; k < N_NEIGHBOURS; k++)
        values[k] = start + offset * directions[(k + turn) % N_NEIGHBOURS];
    return (BfCoordinate){variable, values, TRUE};
}

static gboolean attracts_neighbours(const BfSetup *setup, const BfStagedRun *original,
                                    const BfPointCloud *cloud, guint x, guint y,
                                    GCancellable *cancellable)
{
    double xs[N_NEIGHBOURS], ys[N_NEIGHBOURS];
    BfPoints points = {N_NEIGHBOURS, spread(setup, cloud, x, 0, xs),
                       spread(setup, cloud, y, N_NEIGHBOURS / 4, ys)};
    g_autoptr(BfStagedRun) neighbours = bf_staged_run_new(setup, &original->criteria, N_NEIGHBOURS,
                                                          original->tangents->has_tangent);
    guint n_gathered = 0;

    bf_points_load(&points, setup, NULL, 0, N_NEIGHBOURS, neighbours->tangents->lanes,
                   N_NEIGHBOURS);
    bf_staged_run_start(neighbours);
    while (neighbours->n_stages <= original->n_stages)
        if (!bf_staged_run_advance(neighbours, cancellable))
            return FALSE;
    for (guint k = 0; k < N_NEIGHBOURS; k++)
        n_gathered += has_same_ranges(neighbours, k, original, cloud);
    return n_gathered > N_NEIGHBOURS / 2;
}

/* A map that keeps areas on logarithmic axes changes them only as its populations rise and fall. */
static gboolean keeps_volume(const BfSetup *setup, const BfPointCloud *cloud)
{
    gsize n = cloud->n_variables, order[BF_MAX_VARIABLES];
    g_autoptr(BfEvaluator) jacobian =
        bf_evaluator_new_jacobian(setup->system, BF_OP_VARIABLE, 0, n, setup->parameters);
    g_autofree double *entries = g_new(double, n *n);
    gsl_matrix_view matrix = gsl_matrix_view_array(entries, n, n);
    double allowed = VOLUME_WOBBLE, growth = 0;
    int sign;

    bf_failure_silence_gsl();
    for (guint i = 0; i < n; i++)
        if (cloud->bounds[i].from > 0)
            allowed += bf_rough_log(cloud->bounds[i].to / cloud->bounds[i].from);
    for (guint k = 0; k < cloud->n_points; k++) {
        memcpy(entries, bf_evaluator_run(jacobian, 0, cloud->points + k * n),
               n * n * sizeof(double));
        gsl_linalg_LU_decomp(&matrix.matrix, &(gsl_permutation){n, order}, &sign);
        growth += bf_rough_log(fabs(gsl_linalg_LU_det(&matrix.matrix, sign)));
    }
    return fabs(growth) < allowed;
}

gboolean bf_attracts(const BfSetup *setup, const BfSettled *settled, const BfPointCloud *cloud,
                     guint x, guint y, GCancellable *cancellable)
{
    const BfStagedRun *staged = settled->staged;

    /* Neighbours cannot tell, since they would roam all of a chaotic sea too. */
    if (cloud->outcome.fate == BF_FATE_CHAOTIC)
        return !staged->tangents->is_map || staged->is_driven || !keeps_volume(setup, cloud);
    return settled->lyapunov < 0 || attracts_neighbours(setup, staged, cloud, x, y, cancellable);
}
