#include "app/data/table-import.h"

#include "app/window/user-models.h"
#include "base/file.h"
#include "scene/data-file.h"

#include <glib/gi18n.h>

static BfTableImport *import_new(BfTableImport import)
{
    return g_memdup2(&import, sizeof import);
}

BfTableImport *bf_table_import_for_file(GFile *file)
{
    return import_new((BfTableImport){bf_file_title(file), .file = g_object_ref(file)});
}

BfTableImport *bf_table_import_for_text(const char *text)
{
    return import_new(
        (BfTableImport){g_strdup(_("Pasted table")), .bytes = g_bytes_new(text, strlen(text))});
}

BfTableImport *bf_table_import_for_series(const char *id)
{
    const BfSeries *series = bf_series_find(id);

    return series ? import_new((BfTableImport){g_strdup(_(series->title)), series->id,
                                               .bytes = bf_series_built_in(id, NULL)})
                  : NULL;
}

BfTableImport *bf_table_import_for_dataset(const char *name, const char *series,
                                           const BfDataset *dataset)
{
    BfTableChoices canonical = bf_canonical_table_choices;

    canonical.answers[BF_CHOICE_TIME] = g_intern_string(dataset->time.name);
    return import_new(
        (BfTableImport){g_strdup(name), series, .dataset = bf_dataset_ref(dataset), canonical});
}

BfTableImport *bf_table_import_copy(const BfTableImport *import)
{
    return import_new((BfTableImport){
        g_strdup(import->name), import->series, import->file ? g_object_ref(import->file) : NULL,
        import->bytes ? g_bytes_ref(import->bytes) : NULL,
        import->dataset ? bf_dataset_ref(import->dataset) : NULL, import->choices});
}

void bf_table_import_free(gpointer data)
{
    BfTableImport *import = data;

    g_clear_pointer(&import->dataset, bf_dataset_unref);
    g_clear_pointer(&import->bytes, g_bytes_unref);
    g_clear_object(&import->file);
    g_free(import->name);
    g_free(import);
}

/* A table that fails only for its times can still be read by counting its rows. */
static void offer_row_count(BfTableImport *import, const BfMonitor *monitor)
{
    BfTableChoices counted = import->choices;
    g_autoptr(BfDataset) dataset = NULL;

    counted.answers[BF_CHOICE_TIME] = "none";
    if ((dataset = bf_dataset_read(import->bytes, &counted, NULL, monitor, NULL)))
        import->question = (BfTableQuestion){1,
                                             {{ "none",
                                                _("Count the rows instead") }},
                                             BF_CHOICE_TIME};
}

gpointer bf_table_import_run(gpointer data, const BfMonitor *monitor, GError **error)
{
    BfTableImport *import = data;
    BfDataset *dataset = import->dataset;

    if (dataset != NULL &&
        g_strcmp0(import->choices.answers[BF_CHOICE_TIME], dataset->time.name) == 0)
        return bf_dataset_ref(dataset);
    if (import->bytes == NULL)
        import->bytes =
            dataset ? g_bytes_new(bf_dataset_text(dataset), strlen(bf_dataset_text(dataset)))
                    : bf_file_read(import->file, BF_MAX_TABLE_BYTES, error);
    if (import->bytes == NULL)
        return NULL;
    dataset = bf_dataset_read(import->bytes, &import->choices, &import->question, monitor, error);
    if (dataset == NULL && import->question.n_answers == 0)
        offer_row_count(import, monitor);
    return dataset;
}
