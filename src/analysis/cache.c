#include "analysis/cache.h"

/* One for each study that a screen can ask for at once; they share the cores at low priority. */
#define N_WORKERS 6
/* A view waits this long for a new answer, so that quick studies never show a stale one. */
#define PATIENCE_MS 9
/* A superseded study that has shown nothing yet may go on this long, so a drag still gets frames.
 */
#define GRACE_MS 200

typedef struct {
    gpointer value;
    GDestroyNotify free_value;
    char *trouble;
} Answer;

typedef struct {
    char *detail;
    GBytes *answer;
} Memory;

/* The work on one subject. At most one run is under way, and only the newest waits. */
typedef struct {
    guint askers;  /* who is told of a new answer; not those who are waiting for it now */
    guint touched; /* who has asked in a build that is still under way */
    guint64 serial, answered_serial;
    gint64 awaited_until;
    char *wanted, *answered; /* details */
    gboolean is_final;
    GBytes *answer;
    BfScene *scene; /* keeps alive the system whose address is in the subject */
    struct BfStudyRun *running, *waiting;
} Slot;

typedef struct BfStudyRun {
    const BfStudy *study;
    BfStudio *studio;
    Slot *slot; /* NULL once dropped */
    BfRequest *request;
    char *detail;
    GCancellable *cancellable;
    gboolean has_published, is_doomed;
    int permille;
} Run;

struct BfStudio {
    GMutex mutex;
    GCond answered;
    GHashTable *slots; /* subject → Slot */
    GThreadPool *pool;
    void (*on_answer)(guint askers, gpointer data);
    gpointer data;
};

static void free_answer(gpointer data)
{
    Answer *answer = data;

    if (answer->value != NULL)
        answer->free_value(answer->value);
    g_free(answer->trouble);
    g_free(answer);
}

static GBytes *wrap(const BfStudy *study, gpointer value, const GError *error)
{
    Answer *answer = g_new(Answer, 1);

    *answer = (Answer){value, study->free_answer, error ? g_strdup(error->message) : NULL};
    return g_bytes_new_with_free_func(answer, sizeof *answer, free_answer, answer);
}

static gconstpointer unwrap(BfRequest *request, GBytes *bytes)
{
    const Answer *answer = g_bytes_get_data(bytes, NULL);

    g_ptr_array_add(request->answers, bytes);
    if (request->trouble == NULL)
        request->trouble = g_strdup(answer->trouble);
    return answer->value;
}

void bf_panel_describe(BfPanel panel, const char *keys, GString *text)
{
    g_auto(GStrv) list = g_strsplit(keys ? keys : "", " ", -1);

    for (char **key = list; *key != NULL; key++) {
        if (bf_panel_option(panel, *key)->type <= BF_OPTION_WHOLE) {
            g_string_append_printf(text, "%a\n", bf_panel_number(panel, *key));
        } else {
            const char *value = bf_panel_text(panel, *key);
            g_string_append_printf(text, "%s\n", value ? value : "");
        }
    }
}

static char *describe_subject(const BfRequest *request, const BfStudy *study)
{
    GString *text = g_string_new(NULL);

    g_string_printf(text, "%p %p %d\n", (const void *)study, (const void *)request->setup.system,
                    study->needs & BF_STUDY_PANEL ? (int)request->asker : -1);
    bf_panel_describe(request->panel, study->subject, text);
    bf_panel_describe(request->panel, study->sweeps, text);
    return g_string_free(text, FALSE);
}

static gboolean sweeps(const BfRequest *request, const BfStudy *study, const char *name)
{
    g_auto(GStrv) keys = g_strsplit(study->sweeps ? study->sweeps : "", " ", -1);

    for (char **key = keys; *key != NULL; key++)
        if (g_strcmp0(bf_panel_text(request->panel, *key), name) == 0)
            return TRUE;
    return FALSE;
}

static char *describe_detail(const BfRequest *request, const BfStudy *study)
{
    const BfScene *scene = request->panel.scene;
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(scene);
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        gboolean is_start = bf_model_find_variable(bf_scene_model(scene), name) >= 0;

        if ((is_start ? study->needs & BF_STUDY_START
                      : bf_scene_parameter_index(scene, name) >= 0) &&
            !sweeps(request, study, name))
            g_string_append_printf(text, "%a ", bf_scene_get(scene, name));
    }
    if (study->needs & BF_STUDY_SIZE)
        g_string_append_printf(text, "%d %d %a %a\n", bf_request_columns(request),
                               bf_request_rows(request), request->page.scale,
                               request->page.style.magnify);
    bf_panel_describe(request->panel, study->detail, text);
    return g_string_free(text, FALSE);
}

static void note_progress(double fraction, gpointer data)
{
    g_atomic_int_set(&((Run *)data)->permille, (int)(1000 * fraction));
}

static Run *new_run(const BfRequest *asking, const BfStudy *study, Slot *slot)
{
    Run *run = g_new0(Run, 1);
    BfRequest *request = bf_request_new(asking->panel, &asking->page);

    *run = (Run){study, asking->studio, slot, request, g_strdup(slot->wanted), g_cancellable_new()};
    memcpy(request->held, asking->held, sizeof request->held);
    request->is_moving = asking->is_moving;
    request->serial = asking->serial;
    request->monitor = (BfMonitor){run->cancellable, note_progress, run};
    request->run = run;
    return run;
}

static void free_run(Run *run)
{
    bf_request_free(run->request);
    g_object_unref(run->cancellable);
    g_free(run->detail);
    g_free(run);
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

/* The functions from here to bf_request_publish need the studio's mutex. */

static void free_slot(gpointer data)
{
    Slot *slot = data;

    if (slot->running != NULL) {
        slot->running->slot = NULL;
        g_cancellable_cancel(slot->running->cancellable);
    }
    g_clear_pointer(&slot->waiting, free_run);
    g_clear_pointer(&slot->answer, g_bytes_unref);
    bf_scene_unref(slot->scene);
    g_free(slot->wanted);
    g_free(slot->answered);
    g_free(slot);
}

static void start_next(BfStudio *studio, Slot *slot)
{
    if ((slot->running = g_steal_pointer(&slot->waiting)))
        g_thread_pool_push(studio->pool, slot->running, NULL);
}

static void supersede(Run *run)
{
    if (run->has_published)
        g_cancellable_cancel(run->cancellable);
    else if (!run->is_doomed)
        bf_cancel_after(run->cancellable, GRACE_MS);
    run->is_doomed = TRUE;
}

static gboolean is_current(const Slot *slot)
{
    return g_strcmp0(slot->answered, slot->wanted) == 0;
}

static void want(const BfRequest *request, const BfStudy *study, Slot *slot, const char *detail)
{
    g_free(slot->wanted);
    slot->wanted = g_strdup(detail);
    slot->is_final = FALSE;
    g_clear_pointer(&slot->waiting, free_run);
    slot->waiting = new_run(request, study, slot);
    if (slot->running != NULL)
        supersede(slot->running);
    else
        start_next(request->studio, slot);
}

/* Takes the answer. */
static void deliver(Run *run, GBytes *answer, gboolean is_final)
{
    Slot *slot = run->slot;

    if (slot == NULL || g_cancellable_is_cancelled(run->cancellable)) {
        g_bytes_unref(answer);
        return;
    }
    g_clear_pointer(&slot->answer, g_bytes_unref);
    g_free(slot->answered);
    slot->answer = answer;
    slot->answered_serial = run->request->serial;
    slot->answered = g_strdup(run->detail);
    slot->is_final = is_final && !run->is_doomed;
    run->has_published = TRUE;
    if (run->is_doomed)
        g_cancellable_cancel(run->cancellable);
    g_cond_broadcast(&run->studio->answered);
    run->studio->on_answer(slot->askers, run->studio->data);
}

gboolean bf_request_wants_sketches(const BfRequest *request)
{
    return request->run != NULL;
}

void bf_request_publish(BfRequest *request, gpointer sketch)
{
    Run *run = request->run;

    g_mutex_lock(&run->studio->mutex);
    deliver(run, wrap(run->study, sketch, NULL), FALSE);
    g_mutex_unlock(&run->studio->mutex);
}

static void work(gpointer data, gpointer unused)
{
    Run *run = data;
    BfStudio *studio = run->studio;
    g_autoptr(GError) error = NULL;
    gpointer value = NULL;

    bf_parallel_yield_priority();
    if (!g_cancellable_is_cancelled(run->cancellable))
        value = run->study->run(run->request, &error);
    g_mutex_lock(&studio->mutex);
    deliver(run, wrap(run->study, value, error), TRUE);
    if (run->slot != NULL)
        start_next(studio, run->slot);
    g_mutex_unlock(&studio->mutex);
    free_run(run);
}

static GBytes *ask_studio(BfRequest *request, const BfStudy *study)
{
    BfStudio *studio = request->studio;
    g_autofree char *subject = describe_subject(request, study);
    g_autofree char *detail = describe_detail(request, study);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&studio->mutex);
    Slot *slot = g_hash_table_lookup(studio->slots, subject);

    if (slot == NULL) {
        slot = g_new0(Slot, 1);
        slot->scene = bf_scene_ref(request->panel.scene);
        g_hash_table_insert(studio->slots, g_steal_pointer(&subject), slot);
    }
    slot->askers &= ~(1U << request->asker);
    slot->touched |= 1U << request->asker;
    /* Panels draw independently, so a late one must not call a shared study back to an old scene.
     */
    if (request->serial >= slot->serial && g_strcmp0(slot->wanted, detail) != 0) {
        want(request, study, slot, detail);
        slot->awaited_until = g_get_monotonic_time() + PATIENCE_MS * G_TIME_SPAN_MILLISECOND;
    }
    slot->serial = MAX(slot->serial, request->serial);
    if (request->deadline == 0 && !is_current(slot))
        request->deadline = slot->awaited_until;
    while (!is_current(slot) &&
           g_cond_wait_until(&studio->answered, &studio->mutex, request->deadline))
        continue;
    slot->askers |= 1U << request->asker;
    if (g_strcmp0(slot->answered, detail) != 0) {
        request->is_stale = TRUE;
        request->n_behind =
            MAX(request->n_behind, request->serial - MIN(slot->answered_serial, request->serial));
    }
    request->is_pending |= request->is_stale || !slot->is_final;
    return slot->answer ? g_bytes_ref(slot->answer) : NULL;
}

static void free_memory(gpointer data)
{
    Memory *memory = data;

    g_free(memory->detail);
    g_bytes_unref(memory->answer);
    g_free(memory);
}

GHashTable *bf_memo_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_memory);
}

static GBytes *run_now(BfRequest *request, const BfStudy *study)
{
    g_autofree char *subject = describe_subject(request, study);
    g_autofree char *detail = describe_detail(request, study);
    const Memory *known = request->memo ? g_hash_table_lookup(request->memo, subject) : NULL;
    g_autoptr(GError) error = NULL;
    gpointer value;
    GBytes *answer;

    if (known != NULL && g_str_equal(known->detail, detail))
        return g_bytes_ref(known->answer);
    value = study->run(request, &error);
    answer = wrap(study, value, error);
    if (request->memo != NULL)
        g_hash_table_insert(
            request->memo, g_steal_pointer(&subject),
            g_memdup2(&(Memory){g_steal_pointer(&detail), g_bytes_ref(answer)}, sizeof(Memory)));
    return answer;
}

gconstpointer bf_request_ask(BfRequest *request, const BfStudy *study)
{
    GBytes *answer = request->studio ? ask_studio(request, study) : run_now(request, study);
    return answer ? unwrap(request, answer) : NULL;
}

BfStudio *bf_studio_new(void (*on_answer)(guint askers, gpointer data), gpointer data)
{
    BfStudio *studio = g_new0(BfStudio, 1);

    g_mutex_init(&studio->mutex);
    g_cond_init(&studio->answered);
    studio->slots = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_slot);
    studio->pool = g_thread_pool_new(work, NULL, N_WORKERS, TRUE, NULL);
    studio->on_answer = on_answer;
    studio->data = data;
    return studio;
}

void bf_studio_free(BfStudio *studio)
{
    g_mutex_lock(&studio->mutex);
    g_hash_table_remove_all(studio->slots);
    g_mutex_unlock(&studio->mutex);
    g_thread_pool_free(studio->pool, FALSE, TRUE);
    g_hash_table_unref(studio->slots);
    g_cond_clear(&studio->answered);
    g_mutex_clear(&studio->mutex);
    g_free(studio);
}

void bf_studio_settle(BfStudio *studio, guint asker)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&studio->mutex);
    guint bit = 1U << asker;
    GHashTableIter slots;
    Slot *slot;

    g_hash_table_iter_init(&slots, studio->slots);
    while (g_hash_table_iter_next(&slots, NULL, (gpointer *)&slot)) {
        if (!(slot->touched & bit))
            slot->askers &= ~bit;
        slot->touched &= ~bit;
        if (slot->askers == 0 && slot->touched == 0)
            g_hash_table_iter_remove(&slots);
    }
}

double bf_studio_progress(BfStudio *studio, guint asker)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&studio->mutex);
    int least = 1000;
    GHashTableIter slots;
    Slot *slot;

    g_hash_table_iter_init(&slots, studio->slots);
    while (g_hash_table_iter_next(&slots, NULL, (gpointer *)&slot)) {
        if ((slot->askers & 1U << asker) && slot->running != NULL) {
            int permille = g_atomic_int_get(&slot->running->permille);
            least = MIN(least, permille);
        }
    }
    return least / 1000.0;
}
