/* Writes tables that any program reads back exactly. */
#pragma once

#include <glib.h>

/* Quoted if need be. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
void bf_csv_text(GString *table, const char *text);
/* NaN is an empty cell. */
void bf_csv_number(GString *table, double value);
void bf_csv_end_row(GString *table);
