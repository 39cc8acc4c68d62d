/* Slow work that a view asks for. In the window it runs in the background and the view is drawn
 * again with each better answer; in an export it runs to the end at once. */
#pragma once

#include "views/request.h"

enum {
    BF_STUDY_START = 1 << 0, /* it depends on the starts */
    BF_STUDY_SIZE = 1 << 1,  /* and on the size of the plot */
    BF_STUDY_PANEL = 1 << 2, /* it reads a view's options, so panels do not share it */
};

/* A study depends on the system, the parameters and the options that it lists here, with spaces
 * between. It is run again when one of them changes, and only then. */
typedef struct {
    guint needs;
    const char *subject; /* when these change, the last answer means nothing */
    const char *detail;  /* when these change, the last answer stays until there is a new one */
    const char *sweeps;  /* options that name the quantities it sets for itself */
    /* Returns the final answer; or NULL if cancelled or with an error. */
    gpointer (*run)(BfRequest *request, GError **error);
    GDestroyNotify free_answer;
} BfStudy;

/* The best answer so far, or NULL. It lasts until the view is built. */
gconstpointer bf_request_ask(BfRequest *request, const BfStudy *study);

/* Whether a study's sketches would be seen. */
gboolean bf_request_wants_sketches(const BfRequest *request);
/* Hands over an answer that will be bettered. */
void bf_request_publish(BfRequest *request, gpointer sketch);

/* Appends the values of the listed options. */
void bf_panel_describe(BfPanel panel, const char *keys, GString *text);

/* Keeps the last answer on each subject, for scenes of one model. */
GHashTable *bf_memo_new(void);

/* Keeps answers and runs studies. `on_answer` is called in any thread with a bit for each asker
 * that should ask again. */
BfStudio *bf_studio_new(void (*on_answer)(guint askers, gpointer data), gpointer data);
/* Cancels everything and waits for it. */
void bf_studio_free(BfStudio *studio);
/* Call after each build, and when an asker is gone: what nobody asks for any more is dropped. */
void bf_studio_settle(BfStudio *studio, guint asker);
/* From 0 to 1, of the studies that an asker waits for. */
double bf_studio_progress(BfStudio *studio, guint asker);

/* From any thread, by the default main context. */
void bf_cancel_after(GCancellable *cancellable, guint milliseconds);
