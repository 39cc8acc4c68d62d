#include "tables.h"

BfDataset *read_table(const char *text, const BfTableChoices *choices, BfTableQuestion *question,
                      GError **error)
{
    g_autoptr(GBytes) bytes = g_str_has_prefix(text, BF_SERIES_PREFIX)
                                  ? bf_series_built_in(text + strlen(BF_SERIES_PREFIX), error)
                                  : g_bytes_new_static(text, strlen(text));

    return bytes ? bf_dataset_read(bytes, choices, question, NULL, error) : NULL;
}

BfDataset *fixture_table(const char *text)
{
    g_autoptr(GError) error = NULL;
    BfDataset *dataset = read_table(text, NULL, NULL, &error);

    g_assert_no_error(error);
    return dataset;
}

void cancel_on_progress(double fraction, gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
}
