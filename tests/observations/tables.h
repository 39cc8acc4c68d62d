/* Datasets for tests. Anything wrong with them fails the test. */
#pragma once

#include "observations/table/reader.h"

/* The text of a table, or "data:NAME". */
BfDataset *fixture_table(const char *text);

BfDataset *read_table(const char *text, const BfTableChoices *choices, BfTableQuestion *question,
                      GError **error);

/* Cancels the GCancellable that is its data at the first report of progress. */
void cancel_on_progress(double fraction, gpointer cancellable);
