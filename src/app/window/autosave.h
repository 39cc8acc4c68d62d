/* Sees that closing, or a crash, loses nothing. The present document is written to the user's state
 * folder soon after each change. Unsaved work that gives way to another document goes on a shelf.
 */
#pragma once

#include "app/session.h"

typedef struct BfAutosave BfAutosave;

/* A session that is as the last one was left, or else on the opening model. If the last state
 * cannot be read, it goes on the shelf and `error` says why. */
BfSession *bf_autosave_restore(GError **error);

BfAutosave *bf_autosave_new(BfSession *session);
/* Writes what is not yet written, and waits for that. */
void bf_autosave_free(BfAutosave *autosave);

/* Moving the sliders of something built in is play; anything written or added is work. */
gboolean bf_session_has_unsaved_work(BfSession *session);
/* Whether its words, steps, equations or data differ from what was last saved. */
gboolean bf_session_is_rewritten(BfSession *session);

/* GFile, oldest first. */
GPtrArray *bf_unsaved_work_list(void);
gboolean bf_unsaved_work_holds(GFile *file);

/* Its own title, else its model's. */
const char *bf_document_name(const BfDocument *document);
