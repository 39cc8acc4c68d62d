/* Shows how a table was read, asks what the reader could not tell, and matches its columns to a
 * model's variables. */
#pragma once

#include "app/data/table-import.h"
#include "app/window/window.h"

#define BF_TYPE_DATA_DIALOG bf_data_dialog_get_type()
G_DECLARE_FINAL_TYPE(BfDataDialog, bf_data_dialog, BF, DATA_DIALOG, AdwWindow)

/* Takes the import. */
void bf_data_dialog_show(BfWindow *window, BfTableImport *import);
