#include "app/window/autosave.h"

#include "app/window/user-models.h"
#include "base/error.h"
#include "base/file.h"
#include "model/catalogue.h"
#include "scene/data.h"
#include "scene/lesson/lesson.h"
#include "scene/open.h"
#include "scene/settings/settings.h"

#include <errno.h>
#include <glib/gi18n.h>

#define WRITE_AFTER_MS 700
#define MOST_UNSAVED_FILES 30
#define LAST "last.bifurca"
#define DRAFT "draft.model"
/* The first line of the last state, which a scene's reader takes for a comment. */
#define SAVED_AS "# Saved as "

typedef struct {
    char *title, *text;
    const char *ending;
} UnsavedFile;

struct BfAutosave {
    BfSession *session;
    guint timer;
    gboolean is_changed, has_new_trail, has_warned;
    GError *failure; /* of the latest write of the state */
    GQueue unsaved;  /* UnsavedFile, until it is on disk */

    GThread *writer; /* it owns the copies below, and returns a GError */
    int is_writing;  /* atomic */
    BfDocument *document;
    char *uri, *draft;
};

static GFile *state_file(const char *name)
{
    return g_file_new_build_filename(g_get_user_state_dir(), "bifurca", name, NULL);
}

GPtrArray *bf_unsaved_work_list(void)
{
    g_autoptr(GFile) folder = state_file("unsaved");
    return bf_folder_list(folder, "");
}

gboolean bf_unsaved_work_holds(GFile *file)
{
    g_autoptr(GFile) folder = state_file("unsaved");
    return g_file_has_parent(file, folder);
}

static gboolean write_text(GFile *file, const char *text, GError **error)
{
    g_autoptr(GFile) folder = g_file_get_parent(file);

    if (g_mkdir_with_parents(g_file_peek_path(folder), 0777) != 0)
        return bf_fail(error, _("%s could not be written: %s."), g_file_peek_path(folder),
                       g_strerror(errno));
    return bf_file_write(file, text, strlen(text), error);
}

/* Its name begins with the time, so that the folder sorts by age. */
static GFile *new_unsaved_file(const char *title, const char *ending)
{
    g_autoptr(GFile) folder = state_file("unsaved");
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%Y-%m-%d %H.%M.%S");

    g_file_make_directory_with_parents(folder, NULL, NULL);
    for (guint copy = 1;; copy++) {
        g_autofree char *stem = copy == 1 ? g_strdup_printf("%s %s", time, title)
                                          : g_strdup_printf("%s (%u) %s", time, copy, title);
        g_autofree char *name = bf_file_name_for(stem, ending);
        g_autoptr(GFile) file = g_file_get_child(folder, name);

        if (!g_file_query_exists(file, NULL))
            return g_steal_pointer(&file);
    }
}

static void free_unsaved(gpointer data)
{
    UnsavedFile *unsaved = data;

    g_free(unsaved->title);
    g_free(unsaved->text);
    g_free(unsaved);
}

/* An old file is deleted only once a new one is safe. */
static gboolean write_unsaved(BfAutosave *autosave, GError **error)
{
    for (const UnsavedFile *next; (next = g_queue_peek_head(&autosave->unsaved));) {
        g_autoptr(GPtrArray) older = bf_unsaved_work_list();
        g_autoptr(GFile) file = new_unsaved_file(next->title, next->ending);

        if (!write_text(file, next->text, error))
            return FALSE;
        for (guint i = 0; i + MOST_UNSAVED_FILES <= older->len; i++)
            g_file_delete(older->pdata[i], NULL, NULL);
        free_unsaved(g_queue_pop_head(&autosave->unsaved));
    }
    return TRUE;
}

static gpointer write_state(gpointer data)
{
    BfAutosave *autosave = data;
    g_autoptr(BfDocument) document = autosave->document;
    g_autofree char *uri = autosave->uri, *draft = autosave->draft;
    g_autofree char *body = bf_document_to_text(document);
    g_autofree char *text = uri ? g_strconcat(SAVED_AS, uri, "\n", body, NULL) : NULL;
    g_autoptr(GFile) last = state_file(LAST), draft_file = state_file(DRAFT);
    GError *error = NULL;

    if (write_text(last, text ? text : body, &error) && draft != NULL)
        write_text(draft_file, draft, &error);
    else if (error == NULL)
        g_file_delete(draft_file, NULL, NULL);
    g_atomic_int_set(&autosave->is_writing, FALSE);
    return error;
}

static void start_writing(BfAutosave *autosave)
{
    GFile *file = bf_session_file(autosave->session);
    const char *lesson = bf_session_saved(autosave->session)->lesson;

    autosave->document = bf_document_copy(bf_session_document(autosave->session));
    autosave->uri = file     ? g_file_get_uri(file)
                    : lesson ? g_strconcat(BF_LESSON_PREFIX, lesson, NULL)
                             : NULL;
    autosave->draft = g_strdup(bf_session_draft(autosave->session));
    autosave->is_changed = autosave->has_new_trail = FALSE;
    autosave->is_writing = TRUE;
    autosave->writer = g_thread_new("autosave", write_state, autosave);
}

static void finish_writing(BfAutosave *autosave)
{
    if (autosave->writer != NULL) {
        g_clear_error(&autosave->failure);
        autosave->failure = g_thread_join(g_steal_pointer(&autosave->writer));
    }
}

static gboolean on_timer(gpointer data)
{
    BfAutosave *autosave = data;

    /* A large table takes a while to write, and states must not pile up behind it. */
    if (g_atomic_int_get(&autosave->is_writing))
        return G_SOURCE_CONTINUE;
    finish_writing(autosave);
    if (autosave->failure != NULL && !autosave->has_warned)
        bf_session_tell(autosave->session, _("Your work is not being kept for next time. %s"),
                        autosave->failure->message);
    autosave->has_warned = autosave->failure != NULL;
    if (autosave->is_changed)
        start_writing(autosave);
    else
        autosave->timer = 0;
    return autosave->timer != 0;
}

/* A trail alone would keep the disk busy, so it waits for another change, or for the close. */
static void on_changed(BfAutosave *autosave, BfChange change)
{
    autosave->has_new_trail = change == BF_CHANGED_TRAIL;
    autosave->is_changed |= !autosave->has_new_trail;
    if (autosave->timer == 0 && autosave->is_changed)
        autosave->timer = g_timeout_add(WRITE_AFTER_MS, on_timer, autosave);
}

gboolean bf_session_is_rewritten(BfSession *session)
{
    const BfDocument *now = bf_session_document(session), *then = bf_session_saved(session);

    if (now->steps->len != then->steps->len || g_strcmp0(now->title, then->title) != 0 ||
        g_strcmp0(now->student, then->student) != 0)
        return TRUE;
    for (guint i = 0; i < now->steps->len; i++) {
        const BfScene *a = now->steps->pdata[i], *b = then->steps->pdata[i];

        if (!bf_scene_same_lesson(a, b) || !bf_data_equal(bf_scene_data(a), bf_scene_data(b)) ||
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

/* Takes the text. */
static void queue_unsaved(BfAutosave *autosave, const char *ending, char *text)
{
    const char *title = bf_document_name(bf_session_document(autosave->session));
    UnsavedFile unsaved = {g_strdup(title), text, ending};

    g_queue_push_tail(&autosave->unsaved, g_memdup2(&unsaved, sizeof unsaved));
}

gboolean bf_autosave_keep_unsaved(BfAutosave *autosave, GError **error)
{
    BfSession *session = autosave->session;
    guint n_before = autosave->unsaved.length;

    if (bf_session_draft(session) != NULL)
        queue_unsaved(autosave, ".model", g_strdup(bf_session_draft(session)));
    if (bf_session_has_unsaved_work(session))
        queue_unsaved(autosave, ".bifurca", bf_document_to_text(bf_session_document(session)));
    return autosave->unsaved.length == n_before || write_unsaved(autosave, error);
}

gboolean bf_autosave_flush(BfAutosave *autosave, GError **error)
{
    finish_writing(autosave);
    if (autosave->is_changed || autosave->has_new_trail || autosave->failure != NULL)
        start_writing(autosave);
    finish_writing(autosave);
    if (!write_unsaved(autosave, error))
        return FALSE;
    if (autosave->failure == NULL ||
        (autosave->has_warned && bf_session_draft(autosave->session) == NULL &&
         !bf_session_has_unsaved_work(autosave->session)))
        return TRUE;
    autosave->has_warned = TRUE;
    return bf_fail(error, "%s", autosave->failure->message);
}

BfAutosave *bf_autosave_new(BfSession *session)
{
    BfAutosave *autosave = g_new0(BfAutosave, 1);

    autosave->session = g_object_ref(session);
    g_signal_connect_swapped(session, "changed", G_CALLBACK(on_changed), autosave);
    return autosave;
}

void bf_autosave_free(BfAutosave *autosave)
{
    g_autoptr(GError) error = NULL;

    if (!bf_autosave_flush(autosave, &error))
        g_printerr("%s\n", error->message);
    g_clear_handle_id(&autosave->timer, g_source_remove);
    g_signal_handlers_disconnect_by_data(autosave->session, autosave);
    g_object_unref(autosave->session);
    g_queue_clear_full(&autosave->unsaved, free_unsaved);
    g_clear_error(&autosave->failure);
    g_free(autosave);
}

static char *read_state(const char *name)
{
    g_autoptr(GFile) file = state_file(name);
    char *text = NULL;

    g_file_load_contents(file, NULL, &text, NULL, NULL, NULL);
    return text;
}

static BfDocument *without_held_axes(const BfDocument *document)
{
    BfDocument *copy = bf_document_copy(document);

    for (copy->current = 0; copy->current < copy->steps->len; copy->current++) {
        g_autoptr(BfScene) scene = bf_scene_copy(bf_document_scene(copy));

        bf_scene_forget(scene, BF_VIEW_EVERY, BF_SETTING_X_HELD);
        bf_scene_forget(scene, BF_VIEW_EVERY, BF_SETTING_Y_HELD);
        bf_document_set_scene(copy, scene);
    }
    copy->current = document->current;
    return copy;
}

/* A file also has the axes that were on screen when it was saved. */
static gboolean is_as_saved(const BfDocument *document, const BfDocument *saved)
{
    g_autoptr(BfDocument) a = without_held_axes(document), b = without_held_axes(saved);
    return bf_document_equal(a, b);
}

/* What the last state is compared with, to know whether it holds unsaved work: its file or built-in
 * lesson if it has one, else the catalogue's model of that name. */
static void restore_saved(BfSession *session, const char *text)
{
    const char *mark = g_str_has_prefix(text, SAVED_AS) ? text + strlen(SAVED_AS) : NULL;
    g_autofree char *uri = mark ? g_strndup(mark, strcspn(mark, "\r\n")) : NULL;
    g_autoptr(GFile) file =
        uri && !g_str_has_prefix(uri, BF_LESSON_PREFIX) ? g_file_new_for_uri(uri) : NULL;
    g_autoptr(BfDocument) saved =
        file ? bf_document_open(file, NULL, NULL)
             : bf_document_open_built_in(uri ? uri : bf_session_model(session)->id, NULL);
    const BfDocument *last = bf_session_document(session);

    if (saved == NULL) {
        g_clear_object(&file);
        saved = bf_document_open_built_in(BF_OPENING_MODEL, NULL);
    }
    bf_session_set_saved(session, file && is_as_saved(last, saved) ? last : saved, file);
}

BfSession *bf_autosave_restore(GError **error)
{
    g_autofree char *text = read_state(LAST);
    g_autofree char *draft = read_state(DRAFT);
    BfDocument *document = text ? bf_document_from_text(text, LAST, error) : NULL;
    BfSession *session;

    if (text != NULL && document == NULL) {
        g_autoptr(GFile) last = state_file(LAST);
        g_autoptr(GFile) aside = new_unsaved_file("Bifurca", ".bifurca");

        g_file_move(last, aside, G_FILE_COPY_NONE, NULL, NULL, NULL, NULL);
    }
    if (document == NULL)
        return bf_session_new(bf_document_open_built_in(BF_OPENING_MODEL, NULL));
    session = bf_session_new(document);
    restore_saved(session, text);
    if (draft != NULL && g_utf8_validate(draft, -1, NULL))
        bf_session_set_draft(session, draft);
    return session;
}
