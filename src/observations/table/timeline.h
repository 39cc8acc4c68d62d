/* Chooses a table's column of times, and puts its rows in order. */
#pragma once

#include "observations/table/table-values.h"

/* With `time_is_first`, that column is taken whatever the names say. */
BfDataset *bf_timeline_arrange(BfTableValues *table, const BfImportChoices *import,
                               gboolean time_is_first, GError **error);
