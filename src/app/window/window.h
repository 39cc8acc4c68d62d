/* The window. It opens as the last one was left. */
#pragma once

#include "app/sidebar/player.h"

#define BF_TYPE_WINDOW bf_window_get_type()
G_DECLARE_FINAL_TYPE(BfWindow, bf_window, BF, WINDOW, AdwApplicationWindow)

BfWindow *bf_window_new(GtkApplication *application);
BfSession *bf_window_session(BfWindow *self);

/* Takes the document. A bare model gets the present data, and while a lesson is being written it
 * goes into the present step. */
void bf_window_take(BfWindow *self, BfDocument *document);
/* Reads any file that Bifurca knows, in the background. */
void bf_window_open_file(BfWindow *self, GFile *file);
void bf_window_save_to(BfWindow *self, GFile *file);

/* The searchable list of models: the user's own, then the catalogue by topic. */
#define BF_TYPE_MODEL_CHOOSER bf_model_chooser_get_type()
G_DECLARE_FINAL_TYPE(BfModelChooser, bf_model_chooser, BF, MODEL_CHOOSER, GtkPopover)

/* `present` is the identifier of the model to mark. */
GtkWidget *bf_model_chooser_new(const char *present);
