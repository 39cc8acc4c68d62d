#include "base/parallel.h"

#ifdef __linux__
#include <sys/resource.h>
#endif

#define BACKGROUND_NICENESS 10

/* Shared with pool threads that may come to it only after it is over. */
typedef struct {
    GMutex mutex;
    GCond idle;
    gsize n_pieces, next, n_done;
    guint n_workers, n_busy;
    BfPieceFunc func;
    gpointer data;
    BfMonitor monitor;
} ParallelLoop;

static guint wanted_threads;

void bf_parallel_set_threads(guint n_threads)
{
    g_atomic_int_set(&wanted_threads, n_threads);
}

guint bf_parallel_get_threads(void)
{
    guint n_threads = g_atomic_int_get(&wanted_threads);
    return MIN(n_threads > 0 ? n_threads : g_get_num_processors(), BF_MAX_THREADS);
}

void bf_parallel_yield_priority(void)
{
#ifdef __linux__
    /* On Linux this applies to the calling thread only. */
    if (getpriority(PRIO_PROCESS, 0) < BACKGROUND_NICENESS)
        setpriority(PRIO_PROCESS, 0, BACKGROUND_NICENESS);
#endif
}

static void clear_loop(gpointer data)
{
    ParallelLoop *loop = data;

    g_mutex_clear(&loop->mutex);
    g_cond_clear(&loop->idle);
}

static void work_on(ParallelLoop *loop)
{
    guint worker;

    g_mutex_lock(&loop->mutex);
    worker = loop->n_workers++;
    loop->n_busy++;
    while (loop->next < loop->n_pieces) {
        gsize piece = loop->next++;

        g_mutex_unlock(&loop->mutex);
        loop->func(piece, worker, loop->data);
        g_mutex_lock(&loop->mutex);
        loop->n_done++;
        if (g_cancellable_is_cancelled(loop->monitor.cancellable))
            loop->next = loop->n_pieces;
        else if (loop->monitor.on_progress != NULL)
            loop->monitor.on_progress((double)loop->n_done / loop->n_pieces, loop->monitor.data);
    }
    if (--loop->n_busy == 0)
        g_cond_signal(&loop->idle);
    g_mutex_unlock(&loop->mutex);
}

static void help(gpointer loop, gpointer unused)
{
    bf_parallel_yield_priority();
    work_on(loop);
    g_atomic_rc_box_release_full(loop, clear_loop);
}

/* Exclusive, so that its threads, once lowered in priority, never serve another pool. */
static GThreadPool *helpers(guint n_helpers)
{
    static GMutex mutex;
    static GThreadPool *pool;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);

    if (pool == NULL)
        pool = g_thread_pool_new(help, NULL, n_helpers, TRUE, NULL);
    else if (g_thread_pool_get_max_threads(pool) < (int)n_helpers)
        g_thread_pool_set_max_threads(pool, n_helpers, NULL);
    return pool;
}

gboolean bf_parallel_for(gsize n_pieces, BfPieceFunc func, gpointer data, const BfMonitor *monitor)
{
    guint n_threads = MIN(bf_parallel_get_threads(), n_pieces);
    ParallelLoop *loop = g_atomic_rc_box_new0(ParallelLoop);

    *loop = (ParallelLoop){.n_pieces = n_pieces, .func = func, .data = data};
    if (monitor != NULL)
        loop->monitor = *monitor;
    g_mutex_init(&loop->mutex);
    g_cond_init(&loop->idle);
    for (guint i = 1; i < n_threads; i++)
        g_thread_pool_push(helpers(n_threads - 1), g_atomic_rc_box_acquire(loop), NULL);
    work_on(loop);
    g_mutex_lock(&loop->mutex);
    while (loop->n_busy > 0)
        g_cond_wait(&loop->idle, &loop->mutex);
    g_mutex_unlock(&loop->mutex);
    g_atomic_rc_box_release_full(loop, clear_loop);
    return !g_cancellable_is_cancelled(bf_monitor_cancellable(monitor));
}

typedef struct {
    gsize n_items, size;
    BfBlockFunc func;
    gpointer data, workspaces[BF_MAX_THREADS];
} Partition;

static void run_block(gsize piece, guint worker, gpointer data)
{
    Partition *blocks = data;
    gsize first = piece * blocks->size;

    blocks->func(first, MIN(blocks->size, blocks->n_items - first), &blocks->workspaces[worker],
                 blocks->data);
}

gboolean bf_parallel_blocks(gsize n_items, guint size, BfBlockFunc func, gpointer data,
                            GDestroyNotify free_workspace, const BfMonitor *monitor)
{
    Partition blocks = {n_items, size, func, data};
    gboolean done = bf_parallel_for((n_items + size - 1) / size, run_block, &blocks, monitor);

    for (guint i = 0; i < BF_MAX_THREADS; i++)
        g_clear_pointer(&blocks.workspaces[i], free_workspace);
    return done;
}
