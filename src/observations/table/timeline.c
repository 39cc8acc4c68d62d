/* Chooses a table's column of times, and puts its rows in order. */
#include "observations/table/table-values.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define ROW_COUNT (-1)

/* English, Portuguese and Spanish, without accents. */
static const char *const TIME_WORDS[] = {
    "time",   "tempo",      "tiempo",  "year",       "years",  "yr",   "ano",   "anos",
    "date",   "data",       "fecha",   "month",      "months", "mes",  "week",  "weeks",
    "semana", "day",        "days",    "dia",        "dias",   "hour", "hours", "hora",
    "horas",  "generation", "geracao", "generacion", NULL,
};

static double *values_of(const BfRawColumn *column)
{
    return (double *)column->values->data;
}

static gboolean is_named_as_time(const char *name)
{
    g_autofree char *plain = g_str_to_ascii(name ? name : "", "C");
    g_autofree char *word = g_ascii_strdown(plain, strcspn(plain, " _(["));

    return g_str_equal(plain, "t") || g_strv_contains(TIME_WORDS, word);
}

static gboolean is_in_order(const BfRawColumn *column)
{
    const double *values = values_of(column);
    gboolean rises = FALSE, falls = FALSE;

    for (guint i = 1; i < column->values->len; i++) {
        rises |= values[i] > values[i - 1];
        falls |= values[i] < values[i - 1];
    }
    return rises != falls;
}

/* The first column of values, unless another is plainly the time. */
static gboolean guess_time(const BfTableValues *table, int *time, GError **error)
{
    const BfRawColumn *first = NULL, *unread = NULL;
    guint n_usable = 0;

    for (guint i = 0; i < table->n_columns; i++) {
        const BfRawColumn *column = &table->columns[i];

        if (column->values == NULL) {
            if (unread == NULL && column->n_texts > 0 && is_named_as_time(column->name))
                unread = column;
            continue;
        }
        n_usable++;
        first = first ? first : column;
        if ((bf_raw_column_has_dates(column) || is_named_as_time(column->name)) &&
            (column == first || is_in_order(column) || !is_in_order(first))) {
            *time = i;
            return TRUE;
        }
    }
    if (unread != NULL && unread == table->columns) {
        g_autofree char *value = bf_table_row_field_text(&unread->first_text.field);

        return bf_fail(error,
                       _("Line %u: “%s” cannot be read as a time. Write numbers or dates such as "
                         "2024-01-31, or choose another column for the time."),
                       unread->first_text.line, value);
    }
    *time = n_usable > 1 ? (int)(first - table->columns) : ROW_COUNT;
    return TRUE;
}

static gboolean choose_time(const BfTableValues *table, const char *answer, int *time,
                            GError **error)
{
    BfColumn named[BF_MAX_TABLE_COLUMNS];
    guint places[BF_MAX_TABLE_COLUMNS], n = 0;
    int found;

    if (g_str_equal(answer, "none")) {
        *time = ROW_COUNT;
        return TRUE;
    }
    for (guint i = 0; i < table->n_columns; i++)
        if (table->columns[i].values != NULL) {
            named[n].name = table->columns[i].name;
            places[n++] = i;
        }
    found = bf_columns_find(named, n, answer, error);
    *time = found >= 0 ? (int)places[found] : ROW_COUNT;
    return found >= 0;
}

/* The name gives way to the ending, or a saved table would lose that when it is read again. */
static char *with_ending(const char *name, const char *ending)
{
    const char *end = name + strlen(name);

    while ((end - name) + strlen(ending) > BF_LONGEST_NAME)
        end = g_utf8_prev_char(end);
    return g_strdup_printf("%.*s%s", (int)(end - name), name, ending);
}

/* Takes `wanted`. */
static char *unique_name(const BfTableValues *table, guint n_named, char *wanted)
{
    g_autofree char *base = wanted;
    char *name = g_strdup(base);

    for (guint i = 0, copy = 2; i < n_named;)
        if (g_strcmp0(table->columns[i++].name, name) == 0) {
            g_autofree char *ending = g_strdup_printf("_%u", copy++);

            g_free(name);
            name = with_ending(base, ending);
            i = 0;
        }
    return name;
}

static void name_columns(BfTableValues *table, GArray *notes)
{
    for (guint i = 0; i < table->n_columns; i++) {
        BfRawColumn *column = &table->columns[i];
        gboolean is_named = column->name != NULL;

        column->name =
            unique_name(table, i, is_named ? column->name : g_strdup_printf("column%u", i + 1));
        if (column->values == NULL && (is_named || column->n_texts > 0))
            bf_notes_add(notes, BF_NOTE_LEFT_OUT,
                         column->n_texts > 0 ? _("The column “%s” holds text and is left out.")
                                             : _("The column “%s” is empty and is left out."),
                         column->name);
        if (column->values != NULL && column->n_texts > 0)
            bf_notes_add(notes, BF_NOTE_CAUTION,
                         ngettext("In “%s”, %u unreadable cell is taken as missing (line %u).",
                                  "In “%s”, %u unreadable cells are taken as missing (from line "
                                  "%u on).",
                                  column->n_texts),
                         column->name, column->n_texts, column->first_text.line);
    }
}

static GDate date_of(double day)
{
    GDate date;

    g_date_clear(&date, 1);
    g_date_set_julian(&date, (guint32)day);
    return date;
}

/* Yearly and monthly dates become years, so that they are evenly spaced; others become days. */
static void convert_dates(const BfTableValues *table, BfRawColumn *column, GArray *notes)
{
    double *values = values_of(column), earliest = INFINITY;
    gboolean same_day = TRUE, month_ends = TRUE, same_month = TRUE, is_monthly;
    g_autofree char *origin = NULL, *name = NULL, *ending = NULL;
    GDate first;

    for (guint i = 0; i < column->values->len; i++)
        earliest = fmin(earliest, floor(values[i]));
    first = date_of(earliest);
    for (guint i = 0; i < column->values->len; i++) {
        GDate date = date_of(isnan(values[i]) ? earliest : values[i]);
        gboolean is_midnight = !(values[i] > floor(values[i]));

        same_day &= is_midnight && g_date_get_day(&date) == g_date_get_day(&first);
        month_ends &= is_midnight && g_date_is_last_of_month(&date);
        same_month &= g_date_get_month(&date) == g_date_get_month(&first);
    }
    is_monthly = same_day || month_ends;
    for (guint i = 0; i < column->values->len; i++)
        if (!isnan(values[i])) {
            GDate date = date_of(values[i]);
            double months = same_month ? 0 : g_date_get_month(&date) - 1;

            values[i] = is_monthly ? g_date_get_year(&date) + months / 12 : values[i] - earliest;
        }
    if (column->has_short_years)
        bf_notes_add(notes, BF_NOTE_CAUTION, _("Years of two digits are read as 1950 to 2049."));
    if (is_monthly) {
        bf_notes_add(notes, BF_NOTE_LAYOUT, _("The dates in “%s” are counted in years."),
                     column->name);
        return;
    }
    origin = g_strdup_printf("%04u-%02u-%02u", g_date_get_year(&first), g_date_get_month(&first),
                             g_date_get_day(&first));
    bf_notes_add(notes, BF_NOTE_LAYOUT, _("The dates in “%s” are counted in days since %s."),
                 column->name, origin);
    name = column->name;
    ending = g_strdup_printf(" (0 = %s)", origin);
    column->name = unique_name(table, table->n_columns, with_ending(name, ending));
}

static int compare_rows(gconstpointer a, gconstpointer b, gpointer data)
{
    const double *times = data;
    double first = times[*(const guint *)a], second = times[*(const guint *)b];

    return (first > second) - (first < second);
}

/* The rows that have a time, in its order. Rows of equal time keep theirs. */
static GArray *order_rows(const BfTableValues *table, const double *times, GArray *notes)
{
    GArray *order = g_array_new(FALSE, FALSE, sizeof(guint));
    const guint *lines = (const guint *)table->lines->data;
    BfLineTally timeless = {0}, early = {0}, repeats = {0};
    double last = -INFINITY;

    for (guint row = 0; row < table->lines->len; row++) {
        if (isnan(times[row])) {
            bf_line_tally_add(&timeless, lines[row]);
            continue;
        }
        if (times[row] < last)
            bf_line_tally_add(&early, lines[row]);
        last = times[row];
        g_array_append_val(order, row);
    }
    if (early.count > 0)
        g_array_sort_with_data(order, compare_rows, (gpointer)times);
    for (guint i = 1; i < order->len; i++)
        if (times[g_array_index(order, guint, i)] == times[g_array_index(order, guint, i - 1)])
            bf_line_tally_add(&repeats, lines[g_array_index(order, guint, i)]);
    bf_line_tally_note(&timeless, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u row has no time and is left out (line %s).",
                                "%u rows have no time and are left out (lines %s).",
                                timeless.count));
    bf_line_tally_note(&early, notes, BF_NOTE_CAUTION,
                       ngettext("The rows are sorted by time: %u was out of order (line %s).",
                                "The rows are sorted by time: %u were out of order (lines %s).",
                                early.count));
    bf_line_tally_note(&repeats, notes, BF_NOTE_CAUTION,
                       ngettext("%u row has the same time as another; both are kept (line %s).",
                                "%u rows have the same time as another; all are kept (lines %s).",
                                repeats.count));
    return order;
}

static BfColumn copy_in_order(const char *name, const double *values, const GArray *order)
{
    BfColumn column = {g_strdup(name), g_new(double, order->len)};

    for (guint i = 0; i < order->len; i++)
        column.values[i] = values[g_array_index(order, guint, i)];
    return column;
}

/* Marks in `has_gap` the rows where a kept column has no value. */
static GArray *copy_columns(const BfTableValues *table, int time, const GArray *order,
                            guint8 *has_gap, GArray *notes)
{
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(BfColumn));

    for (guint i = 0; i < table->n_columns; i++) {
        const BfRawColumn *raw = &table->columns[i];
        guint n_present = 0;
        BfColumn column;

        if (raw->values == NULL || (int)i == time)
            continue;
        for (guint k = 0; k < order->len; k++)
            n_present += !isnan(values_of(raw)[g_array_index(order, guint, k)]);
        if (n_present == 0) {
            bf_notes_add(notes, BF_NOTE_LEFT_OUT, _("The column “%s” is empty and is left out."),
                         raw->name);
            continue;
        }
        column = copy_in_order(raw->name, values_of(raw), order);
        for (guint k = 0; k < order->len; k++)
            has_gap[g_array_index(order, guint, k)] |= isnan(column.values[k]) != 0;
        g_array_append_val(columns, column);
    }
    return columns;
}

static void note_gaps(const BfTableValues *table, const guint8 *has_gap, const BfDataset *dataset)
{
    const double *times = dataset->time.values;
    double span = times[dataset->n_rows - 1] - times[0];
    BfLineTally gaps = {0};

    for (guint row = 0; row < table->lines->len; row++)
        if (has_gap[row])
            bf_line_tally_add(&gaps, g_array_index(table->lines, guint, row));
    bf_line_tally_note(&gaps, dataset->notes, BF_NOTE_CAUTION,
                       ngettext("%u row has missing values (line %s).",
                                "%u rows have missing values (lines %s).", gaps.count));
    if (span > 0 && (dataset->spacing == 0 || span > (dataset->n_rows - 0.5) * dataset->spacing))
        bf_notes_add(dataset->notes, BF_NOTE_CAUTION, _("The times are not evenly spaced."));
}

static BfDataset *assemble(const BfTableValues *table, int time, const char *name,
                           const double *times, GArray *notes, GError **error)
{
    g_autoptr(GArray) order = order_rows(table, times, notes);
    g_autofree guint8 *has_gap = g_malloc0(table->lines->len);
    g_autoptr(GArray) columns = copy_columns(table, time, order, has_gap, notes);
    guint n_columns = columns->len;
    BfDataset *dataset;

    if (n_columns == 0 && time == ROW_COUNT)
        return BF_FAIL(error, _("No rows of numbers were found."));
    if (n_columns == 0)
        return BF_FAIL(error, _("The table has times in “%s”, but no numbers beside them."), name);
    dataset = bf_dataset_new(order->len, copy_in_order(name, times, order),
                             g_array_steal(columns, NULL), n_columns, g_array_ref(notes));
    note_gaps(table, has_gap, dataset);
    return dataset;
}

static BfDataset *assemble_by_count(const BfTableValues *table, GArray *notes, GError **error)
{
    g_autofree char *name = unique_name(table, table->n_columns, g_strdup("t"));
    g_autofree double *counts = g_new0(double, table->lines->len + 1);

    for (guint row = 0; row < table->lines->len; row++)
        counts[row] = row;
    bf_notes_add(notes, BF_NOTE_LAYOUT, _("Time counts the rows, from 0."));
    return assemble(table, ROW_COUNT, name, counts, notes, error);
}

BfDataset *bf_timeline_arrange(BfTableValues *table, const BfImportChoices *import,
                               gboolean time_is_first, GError **error)
{
    const char *answer = import->choices.answers[BF_CHOICE_TIME];
    const BfRawColumn *column;
    int time = 0;

    name_columns(table, import->notes);
    if (!(time_is_first && table->columns[0].values != NULL) &&
        !(answer ? choose_time(table, answer, &time, error) : guess_time(table, &time, error)))
        return NULL;
    for (guint i = 0; i < table->n_columns; i++)
        if (table->columns[i].values != NULL && bf_raw_column_has_dates(&table->columns[i]))
            convert_dates(table, &table->columns[i], import->notes);
    if (time == ROW_COUNT)
        return assemble_by_count(table, import->notes, error);
    column = &table->columns[time];
    bf_notes_add(import->notes, BF_NOTE_LAYOUT, _("Time is the column “%s”."), column->name);
    return assemble(table, time, column->name, values_of(column), import->notes, error);
}
