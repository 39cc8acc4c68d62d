#include "analysis/cache.h"

#include "analysis/pace.h"

/* One for each analysis that a screen can ask for at once; they share the cores at low priority. */
#define N_WORKERS 6
/* A frame waits this long for a new result, so that quick analyses never show a stale one. */
#define WAIT_MS 9
/* A superseded job that has shown nothing yet may go on this long, so a drag still gets frames. */
#define GRACE_MS 200
/* In a drag, a job goes on from its first sketch only if the hand has paused this long. */
#define PAUSE_MS 60

/* Keys and results are immutable, and counted by reference. */
typedef struct {
    const BfAnalysis *analysis;
    gpointer input;
    BfScene *scene; /* keeps alive what the input points to */
    guint64 serial;
    gboolean is_hurried, is_overloaded;
    gboolean is_draft; /* its result is of no use once the drag has ended */
} CacheKey;

typedef struct {
    CacheKey *key;
    gpointer value;
    GError *error;
} CachedResult;

/* The work on one subject. At most one job is under way, and only the newest key waits. */
typedef struct {
    guint askers;  /* who is told of a new result; not those who are waiting for it now */
    guint touched; /* who has asked in a query that is still under way */
    guint claimed; /* who has asked with the latest scene */
    guint64 serial;
    gint64 awaited_until;
    CacheKey *wanted;
    CachedResult *result;
    gboolean is_final;
    struct AnalysisJob *job;
} CacheLine;

typedef struct AnalysisJob {
    BfCache *cache;
    CacheLine *line; /* NULL once dropped */
    CacheKey *key;
    GCancellable *cancellable;
    gboolean has_published, is_superseded;
    int permille;
    gint64 began;
} AnalysisJob;

struct BfCache {
    GMutex mutex;
    GCond answered, superseded;
    GHashTable *paces; /* analysis → BfPace */
    GPtrArray *lines;
    GThreadPool *pool;
    void (*on_result)(guint askers, gpointer data);
    gpointer data;
};

static CacheKey *new_key(const BfQuery *query, const BfAnalysis *analysis, gconstpointer input)
{
    CacheKey key = {analysis,
                    g_memdup2(input, analysis->size),
                    bf_scene_ref(query->scene),
                    query->serial,
                    query->is_hurried,
                    query->is_overloaded};
    return g_atomic_rc_box_dup(sizeof key, &key);
}

static void clear_key(gpointer key)
{
    g_free(((CacheKey *)key)->input);
    bf_scene_unref(((CacheKey *)key)->scene);
}

static void unref_key(CacheKey *key)
{
    g_atomic_rc_box_release_full(key, clear_key);
}

static gboolean matches(const CacheKey *key, const BfAnalysis *analysis, gconstpointer input)
{
    return key->analysis == analysis &&
           memcmp(key->input, input, analysis->size - analysis->hint_size) == 0;
}

/* Takes the value and the error. */
static CachedResult *new_result(CacheKey *key, gpointer value, GError *error)
{
    CachedResult result = {g_atomic_rc_box_acquire(key), value, error};
    return g_atomic_rc_box_dup(sizeof result, &result);
}

static void clear_result(gpointer data)
{
    CachedResult *result = data;

    if (result->value != NULL)
        result->key->analysis->free_result(result->value);
    g_clear_error(&result->error);
    unref_key(result->key);
}

static void unref_result(gpointer result)
{
    g_atomic_rc_box_release_full(result, clear_result);
}

static CachedResult *compute(CacheKey *key, const BfProgress *progress)
{
    GError *error = NULL;
    gpointer value = key->analysis->run(key->input, progress, &error);

    return new_result(key, value, error);
}

static gboolean cancel(gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
    return G_SOURCE_REMOVE;
}

void bf_cancel_after(GCancellable *cancellable, guint milliseconds)
{
    g_timeout_add_full(G_PRIORITY_DEFAULT, milliseconds, cancel, g_object_ref(cancellable),
                       g_object_unref);
}

/* The functions from here to the next such note need the cache's mutex. */

static BfPace *pace_of(const BfCache *cache, const BfAnalysis *analysis)
{
    if (!g_hash_table_contains(cache->paces, analysis))
        g_hash_table_insert(cache->paces, (gpointer)analysis,
                            g_memdup2(&BF_PACE_INIT, sizeof(BfPace)));
    return g_hash_table_lookup(cache->paces, analysis);
}

static void wait_unless_superseded(AnalysisJob *job, gint64 until)
{
    while (job->line != NULL && !job->is_superseded &&
           g_cond_wait_until(&job->cache->superseded, &job->cache->mutex, until))
        continue;
}

static void free_line(gpointer data)
{
    CacheLine *line = data;

    if (line->job != NULL) {
        line->job->line = NULL;
        g_cancellable_cancel(line->job->cancellable);
        g_cond_broadcast(&line->job->cache->superseded);
    }
    g_clear_pointer(&line->result, unref_result);
    g_clear_pointer(&line->wanted, unref_key);
    g_free(line);
}

static CacheLine *add_line(BfCache *cache)
{
    g_ptr_array_add(cache->lines, g_new0(CacheLine, 1));
    return cache->lines->pdata[cache->lines->len - 1];
}

static CacheLine *find_line(const BfQuery *query, const BfAnalysis *analysis, gconstpointer input)
{
    for (guint i = 0; i < query->cache->lines->len; i++) {
        CacheLine *line = query->cache->lines->pdata[i];

        if (matches(line->wanted, analysis, input) &&
            (query->takes_drafts || !line->wanted->is_draft))
            return line;
    }
    return NULL;
}

/* The line that the asker followed on this subject in its last query. */
static CacheLine *find_followed(const BfQuery *query, const BfAnalysis *analysis,
                                gconstpointer input)
{
    for (guint i = 0; i < query->cache->lines->len; i++) {
        CacheLine *line = query->cache->lines->pdata[i];

        if ((line->askers & ~line->touched) >> query->asker & 1 &&
            line->wanted->analysis == analysis &&
            memcmp(line->wanted->input, input, analysis->subject_size) == 0)
            return line;
    }
    return NULL;
}

static gboolean is_current(const CacheLine *line)
{
    return line->result && matches(line->result->key, line->wanted->analysis, line->wanted->input);
}

static void start_job(BfCache *cache, CacheLine *line)
{
    line->job = g_new(AnalysisJob, 1);
    *line->job =
        (AnalysisJob){cache, line, g_atomic_rc_box_acquire(line->wanted), g_cancellable_new()};
    g_thread_pool_push(cache->pool, line->job, NULL);
}

/* Takes the key. */
static void want(BfCache *cache, CacheLine *line, CacheKey *key)
{
    AnalysisJob *job = line->job;

    g_clear_pointer(&line->wanted, unref_key);
    line->wanted = key;
    line->is_final = FALSE;
    line->awaited_until = g_get_monotonic_time();
    if (!key->is_hurried || bf_pace_is_quick(pace_of(cache, key->analysis)))
        line->awaited_until += WAIT_MS * G_TIME_SPAN_MILLISECOND;
    if (job == NULL) {
        start_job(cache, line);
        return;
    }
    if (job->has_published)
        g_cancellable_cancel(job->cancellable);
    else if (!job->is_superseded)
        bf_cancel_after(job->cancellable, GRACE_MS);
    job->is_superseded = TRUE;
    g_cond_broadcast(&cache->superseded);
}

static CacheLine *choose_line(const BfQuery *query, const BfAnalysis *analysis, gconstpointer input)
{
    CacheLine *line = find_line(query, analysis, input), *last;

    if (line != NULL)
        return line;
    line = last = find_followed(query, analysis, input);
    /* Panels draw independently, so a late one must not call a line back to an old scene. */
    if (last != NULL && query->serial < last->serial)
        return last;
    /* Nor may it take the line from a panel that wants something else of the same scene. */
    if (last == NULL ||
        (query->serial == last->serial && (last->claimed & ~(1U << query->asker)))) {
        line = add_line(query->cache);
        line->result = last && last->result ? g_atomic_rc_box_acquire(last->result) : NULL;
    }
    want(query->cache, line, new_key(query, analysis, input));
    return line;
}

/* Takes the result. */
static void deliver(AnalysisJob *job, CachedResult *result, gboolean is_final)
{
    CacheLine *line = job->line;

    if (!job->has_published && job->began > 0 && job->key->is_hurried)
        bf_pace_end(pace_of(job->cache, job->key->analysis), job->began, TRUE);
    if (line == NULL || result == NULL || g_cancellable_is_cancelled(job->cancellable)) {
        g_clear_pointer(&result, unref_result);
        return;
    }
    g_clear_pointer(&line->result, unref_result);
    line->result = result;
    line->is_final = is_final && !job->is_superseded;
    job->has_published = TRUE;
    if (job->is_superseded)
        g_cancellable_cancel(job->cancellable);
    g_cond_broadcast(&job->cache->answered);
    job->cache->on_result(line->askers, job->cache->data);
}

/* The rest take the mutex themselves. */

static void on_sketch(gpointer sketch, gpointer data)
{
    AnalysisJob *job = data;
    gboolean is_first;

    g_mutex_lock(&job->cache->mutex);
    is_first = !job->has_published;
    deliver(job, new_result(job->key, sketch, NULL), FALSE);
    if (is_first && job->key->is_hurried)
        wait_unless_superseded(job, g_get_monotonic_time() + PAUSE_MS * G_TIME_SPAN_MILLISECOND);
    g_mutex_unlock(&job->cache->mutex);
}

static void on_progress(double fraction, gpointer job)
{
    g_atomic_int_set(&((AnalysisJob *)job)->permille, (int)(1000 * fraction));
}

/* FALSE if a newer key came while the job waited for its turn. */
static gboolean begin_job(AnalysisJob *job, double *share)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&job->cache->mutex);
    BfPace *pace = pace_of(job->cache, job->key->analysis);

    if (job->key->is_hurried) {
        wait_unless_superseded(job, pace->rests_until);
        if (job->is_superseded)
            return FALSE;
        *share = bf_pace_begin(pace, job->key->serial, job->key->is_overloaded);
    }
    job->began = g_get_monotonic_time();
    return !g_cancellable_is_cancelled(job->cancellable);
}

static void run_job(gpointer data, gpointer unused)
{
    AnalysisJob *job = data;
    BfProgress progress = {{job->cancellable, on_progress, job}, on_sketch, job};
    CachedResult *result = NULL;

    bf_parallel_yield_priority();
    if (begin_job(job, &progress.share))
        result = compute(job->key, &progress);
    g_mutex_lock(&job->cache->mutex);
    deliver(job, result, TRUE);
    if (job->line != NULL)
        job->line->job = NULL;
    if (job->line != NULL && job->is_superseded)
        start_job(job->cache, job->line);
    g_mutex_unlock(&job->cache->mutex);
    unref_key(job->key);
    g_object_unref(job->cancellable);
    g_free(job);
}

static CachedResult *ask_in_background(BfQuery *query, const BfAnalysis *analysis,
                                       gconstpointer input)
{
    BfCache *cache = query->cache;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->mutex);
    CacheLine *line = choose_line(query, analysis, input);
    guint bit = 1U << query->asker;

    if (query->serial >= line->serial) {
        line->claimed = bit | (query->serial == line->serial ? line->claimed : 0);
        line->serial = query->serial;
    }
    line->askers &= ~bit;
    line->touched |= bit;
    if (query->deadline == 0 && !is_current(line))
        query->deadline = line->awaited_until;
    while (!is_current(line) && g_cond_wait_until(&cache->answered, &cache->mutex, query->deadline))
        continue;
    line->askers |= bit;
    if (line->result == NULL || !matches(line->result->key, analysis, input)) {
        guint64 shown = line->result ? line->result->key->serial : 0;

        query->is_stale = TRUE;
        query->n_behind = MAX(query->n_behind, query->serial - MIN(shown, query->serial));
    }
    /* Another panel may have taken the line on meanwhile. */
    query->is_pending |= query->is_stale || !line->is_final;
    return line->result ? g_atomic_rc_box_acquire(line->result) : NULL;
}

/* The first panel to ask computes it, and the others wait for that. */
static CachedResult *ask_now(BfQuery *query, const BfAnalysis *analysis, gconstpointer input)
{
    BfCache *cache = query->cache;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->mutex);
    guint bit = 1U << query->asker;
    BfPace *pace = pace_of(cache, analysis);
    BfProgress progress = {query->monitor};
    CachedResult *result;
    CacheLine *line;
    gint64 began;

    while ((line = find_line(query, analysis, input)) && line->result == NULL)
        g_cond_wait(&cache->answered, &cache->mutex);
    line = line ? line : add_line(cache);
    line->askers |= bit;
    line->touched |= bit;
    if (line->result != NULL)
        return g_atomic_rc_box_acquire(line->result);
    line->wanted = new_key(query, analysis, input);
    if (bf_pace_begin(pace, query->serial, query->is_overloaded) < 1 && query->takes_drafts &&
        analysis->has_drafts) {
        line->wanted->is_draft = TRUE;
        progress.share = pace->share;
    }
    g_mutex_unlock(&cache->mutex);
    began = g_get_monotonic_time();
    result = compute(line->wanted, &progress);
    g_mutex_lock(&cache->mutex);
    bf_pace_end(pace, began, line->wanted->is_draft);
    line->result = g_atomic_rc_box_acquire(result);
    if (g_cancellable_is_cancelled(query->monitor.cancellable))
        g_ptr_array_remove(cache->lines, line);
    g_cond_broadcast(&cache->answered);
    return result;
}

gconstpointer bf_query_ask(BfQuery *query, const BfAnalysis *analysis, gconstpointer input)
{
    CachedResult *result = query->cache->pool != NULL && analysis->subject_size > 0
                               ? ask_in_background(query, analysis, input)
                               : ask_now(query, analysis, input);

    if (result == NULL)
        return NULL;
    query->results = g_slist_prepend(query->results, result);
    if (query->trouble == NULL && result->error != NULL)
        query->trouble = result->error->message;
    return result->value;
}

void bf_query_end(BfQuery *query)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&query->cache->mutex);
    GPtrArray *lines = query->cache->lines;
    guint bit = 1U << query->asker;

    query->trouble = NULL;
    g_clear_slist(&query->results, unref_result);
    for (guint i = lines->len; i-- > 0;) {
        CacheLine *line = lines->pdata[i];

        if (!(line->touched & bit)) {
            line->askers &= ~bit;
            line->claimed &= ~bit;
        }
        line->touched &= ~bit;
        if (line->askers == 0 && line->touched == 0)
            g_ptr_array_remove_index(lines, i);
    }
}

BfCache *bf_cache_new(void (*on_result)(guint askers, gpointer data), gpointer data)
{
    BfCache *cache = g_new0(BfCache, 1);

    g_mutex_init(&cache->mutex);
    g_cond_init(&cache->answered);
    g_cond_init(&cache->superseded);
    cache->paces = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    cache->lines = g_ptr_array_new_with_free_func(free_line);
    cache->pool = on_result ? g_thread_pool_new(run_job, NULL, N_WORKERS, TRUE, NULL) : NULL;
    cache->on_result = on_result;
    cache->data = data;
    return cache;
}

void bf_cache_free(BfCache *cache)
{
    g_mutex_lock(&cache->mutex);
    g_ptr_array_unref(cache->lines);
    g_mutex_unlock(&cache->mutex);
    if (cache->pool != NULL)
        g_thread_pool_free(cache->pool, FALSE, TRUE);
    g_hash_table_unref(cache->paces);
    g_cond_clear(&cache->superseded);
    g_cond_clear(&cache->answered);
    g_mutex_clear(&cache->mutex);
    g_free(cache);
}

double bf_cache_progress(BfCache *cache, guint asker)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&cache->mutex);
    int least = 1000;

    for (guint i = 0; i < cache->lines->len; i++) {
        CacheLine *line = cache->lines->pdata[i];
        int permille = line->job ? g_atomic_int_get(&line->job->permille) : least;

        if (line->askers >> asker & 1)
            least = MIN(least, permille);
    }
    return least / 1000.0;
}
