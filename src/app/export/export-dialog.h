/* Chooses what to export and how, with a preview. */
#pragma once

#include "app/widgets/widgets.h"

#define BF_TYPE_EXPORT_DIALOG bf_export_dialog_get_type()
G_DECLARE_FINAL_TYPE(BfExportDialog, bf_export_dialog, BF, EXPORT_DIALOG, AdwWindow)

/* Over the widget's window. `panel` is the one first chosen, or −1 for all. */
BfExportDialog *bf_export_dialog_show(gpointer widget, BfSession *session, int panel);
/* What the Save button does once it has a file or folder. The dialog closes when it is done. */
void bf_export_dialog_save(BfExportDialog *self, GFile *target);
