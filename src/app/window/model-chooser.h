/* The searchable list of models: the user's own, then the catalogue by topic. */
#pragma once

#include <gtk/gtk.h>

#define BF_TYPE_MODEL_CHOOSER bf_model_chooser_get_type()
G_DECLARE_FINAL_TYPE(BfModelChooser, bf_model_chooser, BF, MODEL_CHOOSER, GtkPopover)

/* `present` is the identifier of the model to mark. */
GtkWidget *bf_model_chooser_new(const char *present);
