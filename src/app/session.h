/* What a window shows: the document with its history, and the scheduler that draws it. Widgets
 * change it and follow its signals; they do not talk to each other.
 *
 *   changed (BfChange)   something is different
 *   frame (slot, frame)  the scheduler has a new picture or verdict
 *   leaving              the present document is about to give way to another
 *   message (text)       something to tell in passing */
#pragma once

#include "render/scheduler.h"
#include "scene/document.h"

#include <gio/gio.h>

typedef enum {
    BF_CHANGED_VALUES = 1 << 0,
    BF_CHANGED_SETTINGS = 1 << 1,
    BF_CHANGED_MODEL = 1 << 2,
    BF_CHANGED_DOCUMENT = 1 << 3, /* its steps, its file, or the place in its history */
    BF_CHANGED_MODE = 1 << 4,
    BF_CHANGED_TRAIL = 1 << 5, /* it comes alone, in every frame of a run that keeps going */
    BF_CHANGED_ALL = (1 << 5) - 1,
} BfChange;

#define BF_TYPE_SESSION bf_session_get_type()
G_DECLARE_FINAL_TYPE(BfSession, bf_session, BF, SESSION, GObject)

/* Takes the document. */
BfSession *bf_session_new(BfDocument *document);

/* Calls func(follower, BfChange) now with everything changed, and then on each change. The
 * follower, a GObject, keeps the session alive until it is finalized or stops following. */
#define bf_session_follow(self, follower, func) \
    bf_session_add_follower(self, follower, G_CALLBACK(func))
void bf_session_add_follower(BfSession *self, gpointer follower, GCallback func);
/* Disconnects the follower from every signal, and clears its pointer to the session. */
void bf_session_unfollow(BfSession **self, gpointer follower);
/* Calls func(object, the signal's arguments) while the object lives. */
#define bf_connect(source, signal, func, object) \
    g_signal_connect_object(source, signal, G_CALLBACK(func), object, G_CONNECT_SWAPPED)

const BfDocument *bf_session_document(BfSession *self);
const BfScene *bf_session_scene(BfSession *self);
BfModel *bf_session_model(BfSession *self);
BfScheduler *bf_session_scheduler(BfSession *self);

/* A copy of the scene, to change and then commit. */
BfScene *bf_session_edit(BfSession *self);
/* These take the scene. Commits in a row with one `gesture`, until bf_session_rest(), are one step
 * of the history, and axes only grow meanwhile. NULL is a step of its own. */
void bf_session_commit(BfSession *self, BfScene *scene, gconstpointer gesture);
/* For a scene that has little to do with the last: its axes are fitted afresh. */
void bf_session_jump(BfSession *self, BfScene *scene);
/* For motion that goes on by itself: it makes no step. */
void bf_session_drift(BfSession *self, BfScene *scene);
void bf_session_extend(BfSession *self, const BfTrail *trail);
void bf_session_rest(BfSession *self);
/* For gestures with no clear end, such as scrolling. */
void bf_session_rest_soon(BfSession *self);

/* These take the document. `file`, which may be NULL, is where saving writes. */
void bf_session_open(BfSession *self, BfDocument *document, GFile *file);
void bf_session_commit_document(BfSession *self, BfDocument *document, gconstpointer gesture);
void bf_session_go_to_step(BfSession *self, guint step);

/* `direction` is −1 to undo and 1 to redo. */
gboolean bf_session_can_travel(BfSession *self, int direction);
void bf_session_travel(BfSession *self, int direction);

GFile *bf_session_file(BfSession *self);
/* The document as it was opened or last saved. */
const BfDocument *bf_session_saved(BfSession *self);
gboolean bf_session_is_modified(BfSession *self);
void bf_session_set_saved(BfSession *self, const BfDocument *saved, GFile *file);
/* The document with the axes that are on screen. */
BfDocument *bf_session_freeze(BfSession *self);

gboolean bf_session_is_presenting(BfSession *self);
void bf_session_set_presenting(BfSession *self, gboolean is_presenting);
/* While a lesson is being written, its goals begin from each new value, and are never met. */
void bf_session_set_authoring(BfSession *self, gboolean is_authoring);
/* How the scene's present values stand with its goal. */
BfGoalState bf_session_goal(BfSession *self);
/* While a point is held, a playing run waits for it. */
gboolean bf_session_is_held(BfSession *self);
void bf_session_set_held(BfSession *self, gboolean is_held);

/* Equations that were typed but are not yet a model, or NULL. */
const char *bf_session_draft(BfSession *self);
void bf_session_set_draft(BfSession *self, const char *draft);

void bf_session_tell(BfSession *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Tells which settings cannot apply to the model. */
void bf_session_tell_idle_settings(BfSession *self);
