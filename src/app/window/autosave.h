/* Sees that closing, or a crash, loses nothing. The present document is written to the user's state
 * folder soon after each change; if that fails, the session says so once. */
#pragma once

#include "app/session.h"

typedef struct BfAutosave BfAutosave;

/* A session that is as the last one was left, or else on the opening model. If the last state
 * cannot be read, it is moved among the unsaved work and `error` says why. */
BfSession *bf_autosave_restore(GError **error);

BfAutosave *bf_autosave_new(BfSession *session);
/* Flushes first. */
void bf_autosave_free(BfAutosave *autosave);
/* Call before the document gives way to another. What cannot be written is tried again later. */
gboolean bf_autosave_keep_unsaved(BfAutosave *autosave, GError **error);
/* Writes all that is pending. Fails if unsaved work would be lost, or anything unannounced. */
gboolean bf_autosave_flush(BfAutosave *autosave, GError **error);

/* Moving the sliders of something built in does not count; anything written or added does. */
gboolean bf_session_has_unsaved_work(BfSession *session);
/* Whether its words, answers, steps, equations or data differ from what was last saved. */
gboolean bf_session_is_rewritten(BfSession *session);

/* GFile, oldest first. */
GPtrArray *bf_unsaved_work_list(void);
gboolean bf_unsaved_work_holds(GFile *file);
