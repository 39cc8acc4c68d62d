#include "app/window/autosave.h"

#include "app/window/user-models.h"
#include "base/file.h"
#include "model/catalogue.h"
#include "scene/data.h"
#include "scene/open.h"
#include "scene/revise.h"

#include <glib/gi18n.h>

#define WRITE_AFTER_MS 700
#define MOST_ON_SHELF 30
#define LAST "last.bifurca"
#define DRAFT "draft.model"
/* The first line of the last state, which a scene's reader takes for a comment. */
#define HOME_MARK "# Saved as "

struct BfAutosave {
    BfSession *session;
    GThreadPool *writer; /* one thread, so writes keep their order */
    guint timer;
    GMutex mutex;
    char *failure; /* of a write */
    gboolean has_warned;
};

typedef struct {
    BfDocument *document;
    char *home, *draft;
    gboolean is_for_shelf;
} Parcel;

static GFile *state_file(const char *name)
{
    return g_file_new_build_filename(g_get_user_state_dir(), "bifurca", name, NULL);
}

GPtrArray *bf_unsaved_work_list(void)
{
    g_autoptr(GFile) shelf = state_file("unsaved");
    return bf_folder_list(shelf, "");
}

gboolean bf_unsaved_work_holds(GFile *file)
{
    g_autoptr(GFile) shelf = state_file("unsaved");
    return g_file_has_parent(file, shelf);
}

const char *bf_document_name(const BfDocument *document)
{
    return document->title ? document->title : bf_scene_model(bf_document_scene(document))->title;
}

static gboolean write_text(GFile *file, const char *text, GError **error)
{
    g_autoptr(GFile) folder = g_file_get_parent(file);

    g_file_make_directory_with_parents(folder, NULL, NULL);
    return bf_file_write(file, text, strlen(text), error);
}

static GFile *make_room_on_shelf(const char *title, const char *ending)
{
    g_autoptr(GPtrArray) kept = bf_unsaved_work_list();
    g_autoptr(GFile) shelf = state_file("unsaved");
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%Y-%m-%d %H.%M.%S");

    g_file_make_directory_with_parents(shelf, NULL, NULL);
    for (guint i = 0; i + MOST_ON_SHELF <= kept->len; i++)
        g_file_delete(kept->pdata[i], NULL, NULL);
    for (guint copy = 1;; copy++) {
        g_autofree char *stem = copy == 1 ? g_strdup_printf("%s %s", time, title)
                                          : g_strdup_printf("%s (%u) %s", time, copy, title);
        g_autofree char *name = bf_file_name_for(stem, ending);
        g_autoptr(GFile) file = g_file_get_child(shelf, name);

        if (!g_file_query_exists(file, NULL))
            return g_steal_pointer(&file);
    }
}

static gboolean write_parcel(const Parcel *parcel, GError **error)
{
    const char *name = bf_document_name(parcel->document);
    g_autofree char *body = bf_document_to_text(parcel->document);
    g_autofree char *text =
        parcel->home ? g_strconcat(HOME_MARK, parcel->home, "\n", body, NULL) : g_strdup(body);
    g_autoptr(GFile) file =
        parcel->is_for_shelf ? make_room_on_shelf(name, ".bifurca") : state_file(LAST);
    g_autoptr(GFile) draft = state_file(DRAFT);

    if (!write_text(file, text, error))
        return FALSE;
    if (parcel->draft != NULL)
        return write_text(draft, parcel->draft, error);
    g_file_delete(draft, NULL, NULL);
    return TRUE;
}

static void write_in_turn(gpointer data, gpointer user_data)
{
    Parcel *parcel = data;
    BfAutosave *autosave = user_data;
    g_autoptr(GError) error = NULL;

    if (!write_parcel(parcel, &error)) {
        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&autosave->mutex);

        g_free(autosave->failure);
        autosave->failure = g_strdup(error->message);
    }
    bf_document_free(parcel->document);
    g_free(parcel->home);
    g_free(parcel->draft);
    g_free(parcel);
}

static void send(BfAutosave *autosave, gboolean is_for_shelf)
{
    GFile *home = is_for_shelf ? NULL : bf_session_file(autosave->session);
    Parcel parcel = {bf_document_copy(bf_session_document(autosave->session)),
                     home ? g_file_get_uri(home) : NULL,
                     g_strdup(bf_session_draft(autosave->session)), is_for_shelf};

    g_thread_pool_push(autosave->writer, g_memdup2(&parcel, sizeof parcel), NULL);
}

static gboolean on_timer(gpointer data)
{
    BfAutosave *autosave = data;
    g_autofree char *failure = NULL;

    /* A large table takes a while to write, and states must not pile up behind it. */
    if (g_thread_pool_unprocessed(autosave->writer) > 0)
        return G_SOURCE_CONTINUE;
    autosave->timer = 0;
    g_mutex_lock(&autosave->mutex);
    failure = g_steal_pointer(&autosave->failure);
    g_mutex_unlock(&autosave->mutex);
    if (failure != NULL && !autosave->has_warned) {
        autosave->has_warned = TRUE;
        bf_session_tell(autosave->session, _("Your work is not being kept for next time. %s"),
                        failure);
    }
    send(autosave, FALSE);
    return G_SOURCE_REMOVE;
}

static void on_changed(BfAutosave *autosave)
{
    if (autosave->timer == 0)
        autosave->timer = g_timeout_add(WRITE_AFTER_MS, on_timer, autosave);
}

gboolean bf_session_is_rewritten(BfSession *session)
{
    const BfDocument *now = bf_session_document(session), *then = bf_session_saved(session);

    if (now->steps->len != then->steps->len || g_strcmp0(now->title, then->title) != 0)
        return TRUE;
    for (guint i = 0; i < now->steps->len; i++) {
        const BfScene *a = now->steps->pdata[i], *b = then->steps->pdata[i];

        if (!bf_scene_same_words(a, b) || !bf_data_equal(bf_scene_data(a), bf_scene_data(b)) ||
            !g_str_equal(bf_scene_model(a)->text, bf_scene_model(b)->text))
            return TRUE;
    }
    return FALSE;
}

gboolean bf_session_has_unsaved_work(BfSession *session)
{
    return bf_session_file(session) ? bf_session_is_modified(session)
                                    : bf_session_is_rewritten(session);
}

static void on_leaving(BfAutosave *autosave)
{
    const char *draft = bf_session_draft(autosave->session);

    if (draft != NULL) {
        g_autoptr(GFile) file =
            make_room_on_shelf(bf_document_name(bf_session_document(autosave->session)), ".model");
        write_text(file, draft, NULL);
    }
    if (bf_session_has_unsaved_work(autosave->session))
        send(autosave, TRUE);
}

BfAutosave *bf_autosave_new(BfSession *session)
{
    BfAutosave *autosave = g_new0(BfAutosave, 1);

    autosave->session = g_object_ref(session);
    autosave->writer = g_thread_pool_new(write_in_turn, autosave, 1, FALSE, NULL);
    g_mutex_init(&autosave->mutex);
    g_signal_connect_swapped(session, "changed", G_CALLBACK(on_changed), autosave);
    g_signal_connect_swapped(session, "leaving", G_CALLBACK(on_leaving), autosave);
    return autosave;
}

void bf_autosave_free(BfAutosave *autosave)
{
    if (autosave->timer != 0)
        send(autosave, FALSE);
    g_clear_handle_id(&autosave->timer, g_source_remove);
    g_thread_pool_free(autosave->writer, FALSE, TRUE);
    g_signal_handlers_disconnect_by_data(autosave->session, autosave);
    g_object_unref(autosave->session);
    g_mutex_clear(&autosave->mutex);
    g_free(autosave->failure);
    g_free(autosave);
}

static char *read_state(const char *name)
{
    g_autoptr(GFile) file = state_file(name);
    char *text = NULL;

    g_file_load_contents(file, NULL, &text, NULL, NULL, NULL);
    return text;
}

/* What the last state is compared with, to know whether it holds unsaved work: its file if it has
 * one, else the catalogue's model of that name. */
static void recall_saved(BfSession *session, const char *text)
{
    const char *mark = g_str_has_prefix(text, HOME_MARK) ? text + strlen(HOME_MARK) : NULL;
    g_autofree char *uri = mark ? g_strndup(mark, strcspn(mark, "\r\n")) : NULL;
    g_autoptr(GFile) home = uri ? g_file_new_for_uri(uri) : NULL;
    g_autoptr(BfDocument) saved =
        home ? bf_document_open(home, NULL, NULL)
             : bf_document_open_built_in(bf_scene_model(bf_session_scene(session))->id, NULL);

    if (saved == NULL) {
        g_clear_object(&home);
        saved = bf_document_open_built_in(BF_OPENING_MODEL, NULL);
    }
    bf_session_set_saved(session, saved, home);
}

BfSession *bf_autosave_restore(GError **error)
{
    g_autofree char *text = read_state(LAST);
    g_autofree char *draft = read_state(DRAFT);
    BfDocument *document = text ? bf_document_from_text(text, LAST, error) : NULL;
    BfSession *session;

    if (text != NULL && document == NULL) {
        g_autoptr(GFile) last = state_file(LAST);
        g_autoptr(GFile) aside = make_room_on_shelf("Bifurca", ".bifurca");

        g_file_move(last, aside, G_FILE_COPY_NONE, NULL, NULL, NULL, NULL);
    }
    if (document == NULL)
        return bf_session_new(bf_document_open_built_in(BF_OPENING_MODEL, NULL));
    session = bf_session_new(document);
    recall_saved(session, text);
    if (draft != NULL && g_utf8_validate(draft, -1, NULL))
        bf_session_set_draft(session, draft);
    return session;
}
