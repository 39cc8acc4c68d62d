/* Spreads independent pieces of work over the cores. */
#pragma once

#include <gio/gio.h>

#define BF_MAX_THREADS 256

/* How a long computation is stopped and watched. NULL means neither. */
typedef struct {
    GCancellable *cancellable;
    /* Called from any thread, one at a time, with the fraction of one bf_parallel_for done. */
    void (*on_progress)(double fraction, gpointer data);
    gpointer data;
} BfMonitor;

static inline GCancellable *bf_monitor_cancellable(const BfMonitor *monitor)
{
    return monitor ? monitor->cancellable : NULL;
}

/* 0 means one for each core, which is the default. */
void bf_parallel_set_threads(guint n_threads);
guint bf_parallel_get_threads(void);

/* `worker` is below BF_MAX_THREADS, and no two pieces run with the same one at once: it can index
 * a workspace. Results must depend on `piece` alone. */
typedef void (*BfPieceFunc)(gsize piece, guint worker, gpointer data);

/* Returns when every piece is done, or with FALSE soon after a cancellation. The calling thread
 * works too, so calls may nest. */
gboolean bf_parallel_for(gsize n_pieces, BfPieceFunc func, gpointer data, const BfMonitor *monitor);

/* The same over items in blocks of `size` or, at the end, fewer. A thread's workspace is NULL at
 * first, and what `func` leaves there is freed at the end. */
typedef void (*BfBlockFunc)(gsize first, guint n, gpointer *workspace, gpointer data);
gboolean bf_parallel_blocks(gsize n_items, guint size, BfBlockFunc func, gpointer data,
                            GDestroyNotify free_workspace, const BfMonitor *monitor);

/* Lets the threads that draw and respond go before this one, where the system allows it. */
void bf_parallel_yield_priority(void);
