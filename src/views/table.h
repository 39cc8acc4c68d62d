/* A table as a view's figure. */
#pragma once

#include "views/request.h"

typedef struct {
    BfRequest *request;
    BfFigure *figure;
    guint n_columns, capacity, n_rows, n_to_skip;
    GPtrArray *cells;
    GString *words;
} BfTable;

/* The headings are plain text and end with NULL. */
BfTable bf_table_begin(BfRequest *request, BfFigure *figure, const char *const *headings);
/* Cells are plain text. Takes the handle, which then covers the row. */
void bf_table_add_row(BfTable *table, const char *const *cells, BfHandle handle);
/* How many rows fit. */
guint bf_table_room(const BfTable *table);
void bf_table_end(BfTable *table);
