#include "app/data/table-import.h"

#include "app/window/user-models.h"
#include "base/file.h"
#include "scene/data-file.h"

#include <glib/gi18n.h>

static BfTableImport *keep(BfTableImport reading)
{
    return g_memdup2(&reading, sizeof reading);
}

BfTableImport *bf_table_import_for_file(GFile *file)
{
    return keep((BfTableImport){bf_file_title(file), .file = g_object_ref(file)});
}

BfTableImport *bf_table_import_for_text(const char *text)
{
    return keep(
        (BfTableImport){g_strdup(_("Pasted table")), .bytes = g_bytes_new(text, strlen(text))});
}

BfTableImport *bf_table_import_for_series(const char *id)
{
    const BfSeries *series = bf_series_find(id);

    return series ? keep((BfTableImport){g_strdup(_(series->title)), series->id,
                                         .bytes = bf_series_built_in(id, NULL)})
                  : NULL;
}

BfTableImport *bf_table_import_for_dataset(const char *name, const char *series,
                                           const BfDataset *dataset)
{
    BfTableChoices canonical = bf_canonical_table_choices;

    canonical.answers[BF_CHOICE_TIME] = g_intern_string(dataset->time.name);
    return keep(
        (BfTableImport){g_strdup(name), series, .dataset = bf_dataset_ref(dataset), canonical});
}

BfTableImport *bf_table_import_copy(const BfTableImport *reading)
{
    return keep((BfTableImport){g_strdup(reading->name), reading->series,
                                reading->file ? g_object_ref(reading->file) : NULL,
                                reading->bytes ? g_bytes_ref(reading->bytes) : NULL,
                                reading->dataset ? bf_dataset_ref(reading->dataset) : NULL,
                                reading->choices});
}

void bf_table_import_free(gpointer data)
{
    BfTableImport *reading = data;

    g_clear_pointer(&reading->dataset, bf_dataset_unref);
    g_clear_pointer(&reading->bytes, g_bytes_unref);
    g_clear_object(&reading->file);
    g_free(reading->name);
    g_free(reading);
}

/* A table that fails only for its times can still be read by counting its rows. */
static void offer_row_count(BfTableImport *reading, const BfMonitor *monitor)
{
    BfTableChoices counted = reading->choices;
    g_autoptr(BfDataset) dataset = NULL;

    counted.answers[BF_CHOICE_TIME] = "none";
    if ((dataset = bf_dataset_read(reading->bytes, &counted, NULL, monitor, NULL)))
        reading->question =
            (BfTableQuestion){1, {{"none", _("Count the rows instead")}}, BF_CHOICE_TIME};
}

gpointer bf_table_import_run(gpointer data, const BfMonitor *monitor, GError **error)
{
    BfTableImport *reading = data;
    BfDataset *dataset = reading->dataset;

    if (dataset != NULL &&
        g_strcmp0(reading->choices.answers[BF_CHOICE_TIME], dataset->time.name) == 0)
        return bf_dataset_ref(dataset);
    if (reading->bytes == NULL)
        reading->bytes =
            dataset ? g_bytes_new(bf_dataset_text(dataset), strlen(bf_dataset_text(dataset)))
                    : bf_file_read(reading->file, BF_MAX_TABLE_BYTES, error);
    if (reading->bytes == NULL)
        return NULL;
    dataset =
        bf_dataset_read(reading->bytes, &reading->choices, &reading->question, monitor, error);
    if (dataset == NULL && reading->question.n_answers == 0)
        offer_row_count(reading, monitor);
    return dataset;
}
