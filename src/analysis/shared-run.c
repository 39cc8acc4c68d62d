#include "analysis/shared-run.h"

struct BfSharedRun {
    GMutex mutex;
    BfSampling sampling;
    BfTrajectory *trajectory;
};

BfSharedRun *bf_shared_run_new(void)
{
    BfSharedRun *shared = g_atomic_rc_box_new0(BfSharedRun);

    g_mutex_init(&shared->mutex);
    return shared;
}

BfSharedRun *bf_shared_run_ref(BfSharedRun *shared)
{
    return g_atomic_rc_box_acquire(shared);
}

static void clear(gpointer data)
{
    BfSharedRun *shared = data;

    g_clear_pointer(&shared->trajectory, bf_trajectory_free);
    g_mutex_clear(&shared->mutex);
}

void bf_shared_run_unref(BfSharedRun *shared)
{
    g_atomic_rc_box_release_full(shared, clear);
}

static gboolean same_sampling(const BfSampling *a, const BfSampling *b)
{
    return a->from == b->from && a->until == b->until && a->spacing == b->spacing &&
           a->landmark == b->landmark && a->n_others == b->n_others;
}

static BfTrajectory *copy(const BfTrajectory *original)
{
    BfTrajectory *trajectory = g_memdup2(original, sizeof *original);
    gsize size = original->n_points * sizeof(double);

    trajectory->times = g_memdup2(original->times, size);
    trajectory->values = g_memdup2(original->values, size * original->n_values);
    trajectory->stop = original->stop ? g_error_copy(original->stop) : NULL;
    return trajectory;
}

BfTrajectory *bf_shared_run_get(BfSharedRun *shared, const BfSetup *setup,
                                const BfSampling *sampling, GCancellable *cancellable)
{
    BfTrajectory *own = NULL;

    g_mutex_lock(&shared->mutex);
    if (shared->trajectory == NULL) {
        own = bf_trajectory_run(setup, sampling, cancellable);
        shared->sampling = *sampling;
        shared->trajectory = g_cancellable_is_cancelled(cancellable) ? NULL : copy(own);
    } else if (same_sampling(sampling, &shared->sampling)) {
        own = copy(shared->trajectory);
    }
    g_mutex_unlock(&shared->mutex);
    return own ? own : bf_trajectory_run(setup, sampling, cancellable);
}
