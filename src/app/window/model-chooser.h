/* The searchable list of models: the user's own, then the catalogue by topic. */
#pragma once

#include <gtk/gtk.h>

#define BF_TYPE_CHOOSER bf_chooser_get_type()
G_DECLARE_FINAL_TYPE(BfChooser, bf_chooser, BF, CHOOSER, GtkPopover)

/* `present` is the identifier of the model to mark. */
GtkWidget *bf_chooser_new(const char *present);
