/* Finds the table in a text: what separates its cells, its names and its first row. */
#pragma once

#include "observations/table/import-choices.h"

typedef struct {
    char separator;
    BfTableCursor header; /* on line 0 if there is none */
    guint first_line;     /* of the values */
    guint unnamed;        /* leading columns that the header skips, as R's row names */
} BfTableLayout;

gboolean bf_table_layout_find(const char *text, const BfImportChoices *import,
                              BfTableLayout *layout, GError **error);
