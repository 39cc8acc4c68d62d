#include "app/session.h"

#include "analysis/opening.h"
#include "app/background-task.h"
#include "scene/history.h"
#include "scene/learned.h"
#include "scene/lesson/lesson.h"
#include "scene/settings/keys.h"
#include "scene/settings/settings.h"

#define REST_MS 500
#define FOLLOWED_KEY "bf-followed-session"

/* Where a document is saved. Undo can bring back an earlier document, and with it its file. */
typedef struct {
    GFile *file;
    BfDocument *saved;
} SaveState;

struct _BfSession {
    GObject parent;
    BfHistory *history;
    GPtrArray *save_states; /* by the documents' identity */
    BfScheduler *scheduler;
    BfScene *published;
    BfBackgroundTask *learning;
    BfScene *learned; /* the last whose values were learned from */
    gboolean is_moving, is_presenting, is_held, is_authoring;
    guint rest_timer;
    char *draft;
};

G_DEFINE_FINAL_TYPE(BfSession, bf_session, G_TYPE_OBJECT)

enum { CHANGED, FRAME, LEAVING, MESSAGE, N_SIGNALS };
static guint signals[N_SIGNALS];

static void free_save_state(gpointer data)
{
    SaveState *state = data;

    g_clear_object(&state->file);
    bf_document_free(state->saved);
    g_free(state);
}

static void add_save_state(BfSession *self, BfDocument *document, GFile *file)
{
    SaveState *state = g_new0(SaveState, 1);

    document->identity = self->save_states->len;
    state->saved = bf_document_copy(document);
    g_set_object(&state->file, file);
    g_ptr_array_add(self->save_states, state);
}

static SaveState *present_save_state(BfSession *self)
{
    return self->save_states->pdata[bf_session_document(self)->identity];
}

/* Takes the scene. */
static BfDocument *with_scene(BfSession *self, BfScene *scene)
{
    BfDocument *document = bf_document_copy(bf_session_document(self));

    bf_document_set_scene(document, scene);
    bf_scene_unref(scene);
    return document;
}

static void note_learned(BfSession *self)
{
    g_clear_pointer(&self->learned, bf_scene_unref);
    self->learned = bf_scene_ref(bf_session_scene(self));
}

static void publish(BfSession *self, BfChange change, gboolean is_moving);

static gpointer learn(gpointer scene, const BfMonitor *monitor, GError **error)
{
    return bf_scene_learn(scene, monitor->cancellable);
}

static void on_learned(gpointer owner, gpointer before, gpointer scene, const GError *error)
{
    BfSession *self = owner;

    bf_history_amend(self->history, with_scene(self, bf_scene_ref(scene)));
    note_learned(self);
    if (!bf_scene_same_settings(before, scene, TRUE))
        publish(self, 0, self->is_moving);
}

static const BfTaskFuncs LEARN = {learn, on_learned, (GDestroyNotify)bf_scene_unref,
                                  (GDestroyNotify)bf_scene_unref};

/* Any change ends the learning under way, whose result would undo it. Scales wait for a drag's end.
 */
static void start_learning(BfSession *self)
{
    const BfScene *scene = bf_session_scene(self);
    BfLearning wanted = bf_scene_learning(scene);

    bf_background_task_cancel(&self->learning);
    if (wanted == BF_LEARN_ALL || (wanted == BF_LEARN_SCALES && !self->is_moving &&
                                   !bf_scene_same_values(scene, self->learned)))
        bf_background_task_start(&self->learning, &LEARN, self, bf_scene_ref(scene));
}

static void publish(BfSession *self, BfChange change, gboolean is_moving)
{
    g_autoptr(BfScene) before = self->published;
    const BfScene *scene = bf_session_scene(self);

    self->published = bf_scene_ref(scene);
    self->is_moving = is_moving;
    if (before == NULL || bf_scene_model(before) != bf_scene_model(scene))
        change |= BF_CHANGED_MODEL | BF_CHANGED_SETTINGS;
    else if (!bf_scene_same_settings(before, scene, TRUE))
        change |= BF_CHANGED_SETTINGS;
    if (change & BF_CHANGED_MODEL)
        g_clear_pointer(&self->draft, g_free);
    start_learning(self);
    bf_scheduler_set_scene(self->scheduler, scene, is_moving);
    g_signal_emit(self, signals[CHANGED], 0,
                  change == BF_CHANGED_TRAIL ? change : change | BF_CHANGED_VALUES);
}

BfGoalState bf_session_goal(BfSession *self)
{
    const BfFrame *verdict = bf_scheduler_frame(self->scheduler, BF_VERDICT_SLOT);
    const BfScene *scene = bf_session_scene(self);

    return verdict != NULL && bf_scene_same_values(verdict->request->panel.scene, scene) &&
                   bf_scene_same_settings(verdict->request->panel.scene, scene, FALSE)
               ? verdict->request->goal
               : BF_GOAL_UNKNOWN;
}

/* A goal stays met once the hand rests on it. A doubling is met by recording it. */
static void note_goal(BfSession *self, const BfRequest *verdict)
{
    BfScene *scene;

    if (verdict->goal != BF_GOAL_REACHED || verdict->query.takes_drafts || self->is_authoring ||
        bf_scene_switch(verdict->panel.scene, BF_SETTING_GOAL_MET) ||
        bf_scene_goal(verdict->panel.scene) == BF_GOAL_DOUBLING ||
        bf_session_goal(self) != BF_GOAL_REACHED)
        return;
    scene = bf_session_edit(self);
    bf_scene_meet_goal(scene);
    bf_history_amend(self->history, with_scene(self, scene));
    publish(self, 0, self->is_moving);
}

static void on_frame(guint slot, const BfFrame *frame, gpointer self)
{
    g_signal_emit(self, signals[FRAME], 0, slot, frame);
    if (slot == BF_VERDICT_SLOT)
        note_goal(self, frame->request);
}

static void bf_session_finalize(GObject *object)
{
    BfSession *self = BF_SESSION(object);

    g_clear_handle_id(&self->rest_timer, g_source_remove);
    bf_background_task_cancel(&self->learning);
    bf_scene_unref(self->learned);
    bf_scheduler_free(self->scheduler);
    bf_scene_unref(self->published);
    bf_history_free(self->history);
    g_ptr_array_unref(self->save_states);
    g_free(self->draft);
    G_OBJECT_CLASS(bf_session_parent_class)->finalize(object);
}

static guint new_signal(const char *name, GType argument)
{
    return g_signal_new(name, BF_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                        argument != G_TYPE_NONE, argument);
}

static void bf_session_class_init(BfSessionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = bf_session_finalize;
    signals[CHANGED] = new_signal("changed", G_TYPE_UINT);
    signals[FRAME] = g_signal_new("frame", BF_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_POINTER);
    signals[LEAVING] = new_signal("leaving", G_TYPE_NONE);
    signals[MESSAGE] = new_signal("message", G_TYPE_STRING);
}

static void bf_session_init(BfSession *self)
{
    self->save_states = g_ptr_array_new_with_free_func(free_save_state);
    self->scheduler = bf_scheduler_new(on_frame, self);
}

BfSession *bf_session_new(BfDocument *document)
{
    BfSession *self = g_object_new(BF_TYPE_SESSION, NULL);

    add_save_state(self, document, NULL);
    self->history = bf_history_new(document);
    note_learned(self);
    publish(self, 0, FALSE);
    return self;
}

void bf_session_add_follower(BfSession *self, gpointer follower, GCallback func)
{
    g_object_set_data_full(follower, FOLLOWED_KEY, g_object_ref(self), g_object_unref);
    bf_connect(self, "changed", func, follower);
    ((void (*)(gpointer, BfChange))func)(follower, BF_CHANGED_ALL);
}

void bf_session_unfollow(BfSession **self, gpointer follower)
{
    g_signal_handlers_disconnect_by_data(*self, follower);
    *self = NULL;
    g_object_set_data(follower, FOLLOWED_KEY, NULL);
}

const BfDocument *bf_session_document(BfSession *self)
{
    return bf_history_present(self->history);
}

const BfScene *bf_session_scene(BfSession *self)
{
    return bf_document_scene(bf_session_document(self));
}

BfModel *bf_session_model(BfSession *self)
{
    return bf_scene_model(bf_session_scene(self));
}

BfScheduler *bf_session_scheduler(BfSession *self)
{
    return self->scheduler;
}

BfScene *bf_session_edit(BfSession *self)
{
    return bf_scene_copy(bf_session_scene(self));
}

/* Takes the scene. */
static BfDocument *with_edit(BfSession *self, BfScene *scene)
{
    if (self->is_authoring)
        bf_scene_begin_goal(scene);
    return with_scene(self, scene);
}

void bf_session_commit(BfSession *self, BfScene *scene, gconstpointer gesture)
{
    g_clear_handle_id(&self->rest_timer, g_source_remove);
    if (bf_scene_equal(scene, bf_session_scene(self))) {
        bf_scene_unref(scene);
        return;
    }
    bf_history_record(self->history, with_edit(self, scene), gesture);
    publish(self, 0, gesture != NULL);
}

void bf_session_jump(BfSession *self, BfScene *scene)
{
    bf_session_commit_document(self, with_edit(self, scene), NULL);
}

void bf_session_drift(BfSession *self, BfScene *scene)
{
    bf_history_amend(self->history, with_edit(self, scene));
    publish(self, 0, TRUE);
}

void bf_session_extend(BfSession *self, const BfTrail *trail)
{
    BfScene *scene = bf_session_edit(self);

    bf_scene_set_trail(scene, trail);
    bf_history_amend(self->history, with_scene(self, scene));
    publish(self, BF_CHANGED_TRAIL, TRUE);
}

void bf_session_rest(BfSession *self)
{
    g_clear_handle_id(&self->rest_timer, g_source_remove);
    bf_history_end_gesture(self->history);
    if (self->is_moving)
        publish(self, 0, FALSE);
}

static void on_rest(gpointer data)
{
    BfSession *self = data;

    self->rest_timer = 0;
    bf_session_rest(self);
}

void bf_session_rest_soon(BfSession *self)
{
    g_clear_handle_id(&self->rest_timer, g_source_remove);
    self->rest_timer = g_timeout_add_once(REST_MS, on_rest, self);
}

static void arrive(BfSession *self)
{
    note_learned(self);
    bf_scheduler_forget_axes(self->scheduler);
    publish(self, BF_CHANGED_DOCUMENT, FALSE);
}

void bf_session_commit_document(BfSession *self, BfDocument *document, gconstpointer gesture)
{
    bf_history_record(self->history, document, gesture);
    arrive(self);
}

void bf_session_open(BfSession *self, BfDocument *document, GFile *file)
{
    g_signal_emit(self, signals[LEAVING], 0);
    add_save_state(self, document, file);
    bf_session_commit_document(self, document, NULL);
    bf_session_tell_idle_settings(self);
}

void bf_session_go_to_step(BfSession *self, guint step)
{
    BfDocument *document;

    if (step >= bf_session_document(self)->steps->len || step == bf_session_document(self)->current)
        return;
    document = bf_document_copy(bf_session_document(self));
    document->current = step;
    bf_history_end_gesture(self->history);
    bf_history_amend(self->history, document);
    arrive(self);
}

gboolean bf_session_can_travel(BfSession *self, int direction)
{
    return bf_history_can_go(self->history, direction);
}

void bf_session_travel(BfSession *self, int direction)
{
    bf_history_go(self->history, direction);
    arrive(self);
}

GFile *bf_session_file(BfSession *self)
{
    return present_save_state(self)->file;
}

const BfDocument *bf_session_saved(BfSession *self)
{
    return present_save_state(self)->saved;
}

gboolean bf_session_is_modified(BfSession *self)
{
    return !bf_document_equal(bf_session_document(self), bf_session_saved(self));
}

void bf_session_set_saved(BfSession *self, const BfDocument *saved, GFile *file)
{
    SaveState *state = present_save_state(self);
    BfDocument *copy = bf_document_copy(saved);

    bf_document_free(state->saved);
    state->saved = copy;
    g_set_object(&state->file, file);
    g_signal_emit(self, signals[CHANGED], 0, BF_CHANGED_DOCUMENT);
}

BfDocument *bf_session_freeze(BfSession *self)
{
    return with_scene(self, bf_scheduler_freeze(self->scheduler));
}

gboolean bf_session_is_presenting(BfSession *self)
{
    return self->is_presenting;
}

void bf_session_set_presenting(BfSession *self, gboolean is_presenting)
{
    self->is_presenting = is_presenting;
    g_signal_emit(self, signals[CHANGED], 0, BF_CHANGED_MODE);
}

void bf_session_set_authoring(BfSession *self, gboolean is_authoring)
{
    self->is_authoring = is_authoring;
}

gboolean bf_session_is_held(BfSession *self)
{
    return self->is_held;
}

void bf_session_set_held(BfSession *self, gboolean is_held)
{
    self->is_held = is_held;
}

const char *bf_session_draft(BfSession *self)
{
    return self->draft;
}

void bf_session_set_draft(BfSession *self, const char *draft)
{
    g_free(self->draft);
    self->draft = g_strdup(draft);
    g_signal_emit(self, signals[CHANGED], 0, 0);
}

void bf_session_tell(BfSession *self, const char *format, ...)
{
    g_autofree char *message = NULL;
    va_list arguments;

    va_start(arguments, format);
    message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_signal_emit(self, signals[MESSAGE], 0, message);
}

void bf_session_tell_idle_settings(BfSession *self)
{
    g_autofree char *notes = bf_scene_explain_idle(bf_session_scene(self));
    g_auto(GStrv) lines = g_strsplit(notes ? notes : "", "\n", -1);

    for (char **line = lines; *line != NULL; line++)
        bf_session_tell(self, "%s", *line);
}
