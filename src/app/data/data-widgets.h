/* Pieces of the dialog and the drawer for data. */
#pragma once

#include "app/background-task.h"
#include "observations/table/dataset.h"

#include <gtk/gtk.h>

/* Its first and last rows. */
GtkWidget *bf_table_preview_new(const BfDataset *dataset);
/* Its notes, as plain text. */
char *bf_table_notes(const BfDataset *dataset);

/* A drop-down list whose button shortens a long choice. */
GtkDropDown *bf_choice_list_new(const char *name, GtkStringList *choices, guint selected);

/* Keeps the bar at the progress of the task, whose handle must last as long as the bar. */
void bf_progress_follow(GtkProgressBar *bar, BfBackgroundTask **handle);
