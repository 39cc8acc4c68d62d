/* The values of a table, gathered in one pass in the order of the file. */
#pragma once

#include "observations/table/layout.h"

typedef struct {
    guint line; /* 0 for none */
    BfTableField field;
} BfFieldPlace;

/* What a column has of numbers, or of dates. */
typedef struct {
    guint count;
    BfFieldPlace first, first_ambiguous;
    gboolean shows[2]; /* whether some cell fits only this convention */
} BfCellTally;

typedef struct {
    char *name; /* NULL if the header gives none */
    GArray *values;
    GArray *ambiguous; /* the rows that fit both conventions, with their value by the second */
    BfCellTally numbers, dates;
    guint n_texts;
    BfFieldPlace first_text;
    gboolean has_short_years;
} BfRawColumn;

typedef struct {
    GArray *lines; /* guint: of each row */
    guint n_columns;
    BfRawColumn columns[BF_MAX_TABLE_COLUMNS];
} BfTableValues;

/* Afterwards each column has its final values, and those that are empty or hold text have no
 * `values`. */
BfTableValues *bf_table_values_new(const char *text, const BfTableLayout *layout,
                                   const BfImportChoices *import, const BfMonitor *monitor,
                                   GError **error);
void bf_table_values_free(BfTableValues *table);

static inline gboolean bf_raw_column_has_dates(const BfRawColumn *column)
{
    return column->dates.count > column->numbers.count;
}

/* With `time_is_first`, that column is taken for the time whatever the names say. */
BfDataset *bf_timeline_arrange(BfTableValues *table, const BfImportChoices *import,
                               gboolean time_is_first, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfTableValues, bf_table_values_free)
