/* Pieces of the dialog and the drawer for data. */
#pragma once

#include "observations/table/dataset.h"

#include <gtk/gtk.h>

/* Its first and last rows. */
GtkWidget *bf_table_preview_new(const BfDataset *dataset);
/* Its notes, as plain text. */
char *bf_table_notes(const BfDataset *dataset);

/* A drop-down list whose button shortens a long choice. It calls on_selected(owner, property,
 * list). */
GtkDropDown *bf_choice_list_new(const char *name, GtkStringList *choices, guint selected,
                                GCallback on_selected, gpointer owner);
