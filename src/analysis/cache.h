/* Keeps the results of analyses for as long as some panel asks for them, and computes slow ones in
 * the background. */
#pragma once

#include "analysis/analysis.h"
#include "base/parallel.h"

typedef struct BfCache BfCache;

/* `on_result` is called in any thread, with a bit for each asker that should ask again. If it is
 * NULL nothing runs in the background, and every result is final. */
BfCache *bf_cache_new(void (*on_result)(guint askers, gpointer data), gpointer data);
/* Cancels everything and waits for it. */
void bf_cache_free(BfCache *cache);
/* From 0 to 1, of the analyses that an asker waits for. */
double bf_cache_progress(BfCache *cache, guint asker);

/* What one drawing of one panel asks of the cache. */
typedef struct {
    BfCache *cache;
    const BfScene *scene;
    guint asker;    /* tells the panels apart; below 32 */
    guint64 serial; /* larger for a later scene */
    BfMonitor monitor;
    gboolean is_hurried;    /* a control is under way, and another scene will follow */
    gboolean takes_drafts;  /* it changes values, so no run is being looked at closely */
    gboolean is_overloaded; /* and the frames have not kept up with it */

    gboolean is_pending; /* some result is not yet final */
    gboolean is_stale;   /* and belongs to an earlier scene */
    guint64 n_behind;    /* by this many changes */
    const char *trouble; /* why the first analysis that failed gave no result */
    gint64 deadline;
    GSList *results;
} BfQuery;

/* The best result so far, or NULL. It lasts until the query ends. */
gconstpointer bf_query_ask(BfQuery *query, const BfAnalysis *analysis, gconstpointer input);
/* Drops what the asker wanted in its last query and not in this one, unless another wants it. */
void bf_query_end(BfQuery *query);

/* From any thread, by the default main context. */
void bf_cancel_after(GCancellable *cancellable, guint milliseconds);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfCache, bf_cache_free)
