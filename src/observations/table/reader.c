#include "observations/table/reader.h"

#include "base/error.h"
#include "base/text.h"
#include "model/catalogue.h"
#include "observations/table/table-values.h"

#include <glib/gi18n-lib.h>

/* .xlsx, .ods and .numbers are ZIP archives, and .xls is a compound file. */
static gboolean is_workbook(GBytes *bytes)
{
    gsize size;
    const char *data = g_bytes_get_data(bytes, &size);

    return size >= 4 &&
           (memcmp(data, "PK\x03\x04", 4) == 0 || memcmp(data, "\xD0\xCF\x11\xE0", 4) == 0);
}

static char *decode(GBytes *bytes, GError **error)
{
    g_autofree char *limit = g_format_size(BF_MAX_TABLE_BYTES);

    if (is_workbook(bytes))
        return BF_FAIL(error,
                       _("This looks like a workbook. In the spreadsheet program, choose File ▸ "
                         "Save As and the format CSV, or copy the cells and paste them."));
    if (g_bytes_get_size(bytes) > BF_MAX_TABLE_BYTES)
        return BF_FAIL(error, _("The table is too large: the limit is %s."), limit);
    return bf_text_decode(bytes, error);
}

static BfDataset *read_text(const char *text, BfImportChoices import, gboolean time_is_first,
                            const BfMonitor *monitor, GError **error)
{
    g_autoptr(GArray) notes = import.notes = bf_notes_new();
    g_autoptr(BfTableValues) table = NULL;
    BfTableLayout layout;

    if (!bf_import_choices_check(&import, error) ||
        !bf_table_layout_find(text, &import, &layout, error) ||
        !(table = bf_table_values_new(text, &layout, &import, monitor, error)))
        return NULL;
    return bf_timeline_arrange(table, &import, time_is_first, error);
}

BfDataset *bf_dataset_read(GBytes *bytes, const BfTableChoices *choices, BfTableQuestion *question,
                           const BfMonitor *monitor, GError **error)
{
    BfTableQuestion ignored;
    BfImportChoices import = {choices ? *choices : (BfTableChoices){{NULL}},
                              question ? question : &ignored};
    g_autofree char *text = decode(bytes, error);

    import.question->n_answers = 0;
    return text ? read_text(text, import, FALSE, monitor, error) : NULL;
}

const BfTableChoices bf_canonical_table_choices = {{
    [BF_CHOICE_SEPARATOR] = "comma",
    [BF_CHOICE_DECIMAL] = "point",
    [BF_CHOICE_HEADER] = "1",
}};

BfDataset *bf_dataset_from_text(const char *text, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    BfTableQuestion ignored;

    return read_text(valid, (BfImportChoices){bf_canonical_table_choices, &ignored}, TRUE, NULL,
                     error);
}

GBytes *bf_series_built_in(const char *name, GError **error)
{
    g_auto(GStrv) names = bf_built_in_list(BF_SERIES_FOLDER);
    g_autofree char *list = g_strjoinv(", ", names);
    const char *text = bf_built_in_text(BF_SERIES_FOLDER, name, ".csv");

    if (text != NULL)
        return g_bytes_new_static(text, strlen(text));
    return BF_FAIL(error, _("There is no built-in series “%s”. The series are: %s."), name, list);
}
