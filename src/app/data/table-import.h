/* A table on its way in, from a file, pasted text, a built-in series or the scene itself. */
#pragma once

#include "app/background-task.h"
#include "observations/table/reader.h"

typedef struct {
    char *name;
    const char *series; /* interned; NULL unless it is built in */
    GFile *file;        /* these three are tried from the last to the first */
    GBytes *bytes;
    BfDataset *dataset;
    BfTableChoices choices; /* interned */
    BfTableQuestion question;
} BfTableImport;

BfTableImport *bf_table_import_for_file(GFile *file);
BfTableImport *bf_table_import_for_text(const char *text);
/* NULL if there is no such series. */
BfTableImport *bf_table_import_for_series(const char *id);
BfTableImport *bf_table_import_for_dataset(const char *name, const char *series,
                                           const BfDataset *dataset);
BfTableImport *bf_table_import_copy(const BfTableImport *import);
void bf_table_import_free(gpointer data);

/* The `run` of a BfTaskFuncs. It returns a BfDataset, or fails and may leave a question. */
gpointer bf_table_import_run(gpointer data, const BfMonitor *monitor, GError **error);

/* Endings of tables, without dots. Workbooks are among them, to be told how to export them. */
#define BF_TABLE_SUFFIXES "csv", "tsv", "txt", "tab", "dat", "xlsx", "xls", "ods"
