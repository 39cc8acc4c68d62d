#include "observations/table/table-values.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define ROWS_BETWEEN_CHECKS 8192

typedef struct {
    guint row;
    double second;
} AmbiguousCell;

typedef struct {
    BfTableValues *table;
    const BfTableLayout *layout;
    guint width; /* that a row may have; 0 for any */
    BfLineTally titles, comments, empty, remarks, summaries, multiline;
} TableScan;

void bf_table_values_free(BfTableValues *table)
{
    for (guint i = 0; i < table->n_columns; i++) {
        g_free(table->columns[i].name);
        g_clear_pointer(&table->columns[i].values, g_array_unref);
        g_array_unref(table->columns[i].ambiguous);
    }
    g_array_unref(table->lines);
    g_free(table);
}

static void widen(BfTableValues *table, guint n_columns)
{
    for (; table->n_columns < MIN(n_columns, BF_MAX_TABLE_COLUMNS); table->n_columns++) {
        BfRawColumn *column = &table->columns[table->n_columns];

        column->values = g_array_new(FALSE, FALSE, sizeof(double));
        column->ambiguous = g_array_new(FALSE, FALSE, sizeof(AmbiguousCell));
        for (guint row = 0; row < table->lines->len; row++)
            g_array_append_vals(column->values, &(double){NAN}, 1);
    }
}

static void read_names(TableScan *scan)
{
    BfTableCursor cursor = scan->layout->header;
    guint skipped = scan->layout->unnamed;
    BfTableRow header;

    if (cursor.line == 0 || !bf_table_row_read(&cursor, &header))
        return;
    scan->width = header.n_fields + skipped;
    widen(scan->table, header.n_used + skipped);
    for (guint i = skipped; i < scan->table->n_columns; i++) {
        g_autofree char *name = bf_table_row_field_text(&header.fields[i - skipped]);

        if (*name != '\0')
            scan->table->columns[i].name = g_steal_pointer(&name);
    }
}

static void note_first(BfFieldPlace *first, guint line, const BfTableField *field)
{
    if (first->line == 0)
        *first = (BfFieldPlace){line, *field};
}

static void add_cell(BfRawColumn *column, guint line, const BfTableField *field)
{
    const double *parsed = field->cell.parsed;
    BfCellTally *tally = field->cell.kind == BF_CELL_DATE ? &column->dates : &column->numbers;
    guint convention = isnan(parsed[0]) ? 1 : 0;

    if (field->cell.kind == BF_CELL_TEXT) {
        column->n_texts++;
        note_first(&column->first_text, line, field);
    } else if (bf_cell_has_value(field->cell.kind)) {
        tally->count++;
        note_first(&tally->first, line, field);
        column->has_short_years |= field->cell.has_short_year;
        if (isnan(parsed[1 - convention])) {
            tally->shows[convention] = TRUE;
        } else if (parsed[0] != parsed[1]) {
            note_first(&tally->first_ambiguous, line, field);
            g_array_append_vals(column->ambiguous, &(AmbiguousCell){column->values->len, parsed[1]},
                                1);
        }
    }
    g_array_append_vals(column->values, &parsed[convention], 1);
}

static gboolean refuse_size(guint line, GError **error)
{
    return bf_fail(error, _("Line %u: a table may have at most %d rows and %d cells."), line,
                   BF_MAX_TABLE_ROWS, BF_MAX_TABLE_CELLS);
}

/* Reading the cells of an overfull table takes seconds, and counting them a moment. */
static gboolean count_cells(const char *text, char separator, GError **error)
{
    guint line = 1, n_cells = 0;
    gboolean is_between = TRUE;

    for (; *text != '\0'; text++) {
        line += *text == '\n';
        if (*text == '\n' || *text == separator) {
            is_between = TRUE;
        } else if (is_between && *text != ' ' && *text != '"') {
            is_between = FALSE;
            if (++n_cells > BF_MAX_TABLE_CELLS + BF_MAX_TABLE_COLUMNS)
                return refuse_size(line, error);
        }
    }
    return TRUE;
}

static gboolean check_size(const TableScan *scan, const BfTableRow *row, GError **error)
{
    const BfTableValues *table = scan->table;
    guint line = row->start.line, n_rows = table->lines->len + 1;
    gboolean is_spaced = scan->layout->separator == BF_ANY_SPACE;

    if (row->is_too_wide)
        return bf_fail(error, _("Line %u: a table may have at most %d columns."), line,
                       BF_MAX_TABLE_COLUMNS);
    if (n_rows > BF_MAX_TABLE_ROWS ||
        (gsize)n_rows * MAX(table->n_columns, row->n_used) > BF_MAX_TABLE_CELLS)
        return refuse_size(line, error);
    if (is_spaced && row->n_used < scan->width)
        return bf_fail(error,
                       _("Line %u has too few cells, and spaces do not show which is missing. "
                         "Write NA in its place."),
                       line);
    for (guint i = scan->width; i > 0 && i < row->n_used; i++)
        if (bf_cell_has_value(row->fields[i].cell.kind))
            return bf_fail(error,
                           _("Line %u has more numbers than the table has columns. A number that "
                             "contains the separator must be in quotes."),
                           line);
    return TRUE;
}

static gboolean add_row(TableScan *scan, const BfTableRow *row, GError **error)
{
    static const BfTableField absent = {"", .cell = {BF_CELL_EMPTY, {NAN, NAN}}};
    BfTableValues *table = scan->table;

    if (scan->width == 0 && scan->layout->separator == BF_ANY_SPACE)
        scan->width = row->n_used;
    if (!check_size(scan, row, error))
        return FALSE;
    widen(table, row->n_used);
    for (guint i = 0; i < table->n_columns; i++)
        add_cell(&table->columns[i], row->start.line, i < row->n_used ? &row->fields[i] : &absent);
    g_array_append_val(table->lines, row->start.line);
    return TRUE;
}

/* What a spreadsheet adds below its rows. */
static gboolean is_summary(const BfTableField *label)
{
    static const char *const words[] = {"total", "totals",  "totais", "sum",   "soma", "suma",
                                        "mean",  "average", "média",  "media", NULL};
    g_autofree char *word =
        label->cell.kind == BF_CELL_TEXT ? g_utf8_strdown(label->text, label->length) : NULL;

    return word != NULL && g_strv_contains(words, g_strchomp(g_strdelimit(word, ":", ' ')));
}

/* Where a line that is no row of values is counted; NULL for a row. */
static BfLineTally *tally_for(TableScan *scan, const BfTableRow *row)
{
    if (row->is_comment)
        return &scan->comments;
    if (row->n_used == 0)
        return &scan->empty;
    if (row->start.line < scan->layout->first_line)
        return &scan->titles;
    if (scan->layout->separator == BF_ONE_COLUMN)
        return NULL;
    if (is_summary(&row->fields[0]))
        return &scan->summaries;
    /* Between spaces, a footnote's year would pass for a value. */
    if (scan->layout->separator == BF_ANY_SPACE && row->n_used != scan->width &&
        row->fields[0].cell.kind == BF_CELL_TEXT && row->n_texts > row->n_values)
        return &scan->remarks;
    return row->n_values == 0 && row->n_texts > 0 ? &scan->remarks : NULL;
}

static gboolean read_rows(TableScan *scan, const char *text, const BfMonitor *monitor,
                          GError **error)
{
    BfTableCursor cursor = {text, 1, scan->layout->separator};
    double length = strlen(text);
    BfTableRow row;

    for (guint count = 0; bf_table_row_read(&cursor, &row); count++) {
        BfLineTally *tally = tally_for(scan, &row);

        if (monitor != NULL && count % ROWS_BETWEEN_CHECKS == 0) {
            if (g_cancellable_set_error_if_cancelled(monitor->cancellable, error))
                return FALSE;
            if (monitor->on_progress != NULL)
                monitor->on_progress((cursor.next - text) / length, monitor->data);
        }
        if (row.start.line == scan->layout->header.line)
            continue;
        if (cursor.line > row.start.line + 1)
            bf_line_tally_add(&scan->multiline, row.start.line);
        if (tally != NULL)
            bf_line_tally_add(tally, row.start.line);
        else if (!add_row(scan, &row, error))
            return FALSE;
    }
    return TRUE;
}

static void note_lines(const TableScan *scan, GArray *notes)
{
    bf_line_tally_note(&scan->titles, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u line above the values is skipped (line %s).",
                                "%u lines above the values are skipped (lines %s).",
                                scan->titles.count));
    bf_line_tally_note(&scan->comments, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u comment is skipped (line %s).",
                                "%u comments are skipped (lines %s).", scan->comments.count));
    bf_line_tally_note(&scan->empty, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u empty row is skipped (line %s).",
                                "%u empty rows are skipped (lines %s).", scan->empty.count));
    bf_line_tally_note(&scan->remarks, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u row of text is skipped (line %s).",
                                "%u rows of text are skipped (lines %s).", scan->remarks.count));
    bf_line_tally_note(&scan->summaries, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u row of totals or means is skipped (line %s).",
                                "%u rows of totals or means are skipped (lines %s).",
                                scan->summaries.count));
    bf_line_tally_note(&scan->multiline, notes, BF_NOTE_CAUTION,
                       ngettext("In %u row, a quoted cell runs over several lines (line %s).",
                                "In %u rows, a quoted cell runs over several lines (lines %s).",
                                scan->multiline.count));
}

static BfCellTally *main_tally(BfRawColumn *column)
{
    return bf_raw_column_has_dates(column) ? &column->dates : &column->numbers;
}

static gboolean check_text(BfRawColumn *column, const BfImportChoices *import, GError **error)
{
    gboolean has_dates = bf_raw_column_has_dates(column);
    const BfFieldPlace *odd = has_dates ? &column->numbers.first : &column->dates.first;
    g_autofree char *value = NULL;

    if (column->n_texts > main_tally(column)->count || main_tally(column)->count == 0) {
        g_clear_pointer(&column->values, g_array_unref);
        return TRUE;
    }
    if (odd->line > 0) {
        value = bf_table_row_field_text(&odd->field);
        return bf_fail(error, _("Line %u: with “%s”, one column has both numbers and dates."),
                       odd->line, value);
    }
    return column->n_texts == 0 || bf_import_choices_answer(import, BF_CHOICE_UNREADABLE) == 0 ||
           bf_import_choices_ask(import, BF_CHOICE_UNREADABLE, column->first_text.line,
                                 &column->first_text.field, 0, error);
}

/* An ambiguous cell follows the user, else its column, else the table. `shown` is what the
 * table's other cells allow, and gains the convention taken. */
static gboolean resolve_column(BfRawColumn *column, gboolean shown[2], char separator,
                               const BfImportChoices *import, GError **error)
{
    const BfCellTally *tally = main_tally(column);
    const BfTableField *field = &tally->first_ambiguous.field;
    BfTableChoice choice = tally == &column->dates ? BF_CHOICE_DATES : BF_CHOICE_DECIMAL;
    const gboolean *shows = tally->shows[0] || tally->shows[1] ? tally->shows : shown;
    int convention = bf_import_choices_answer(import, choice);

    if (column->ambiguous->len == 0)
        return TRUE;
    if (convention < 0 && shows[0] != shows[1])
        convention = shows[1];
    /* Programs that put commas between columns write decimal points. */
    if (convention < 0 && !shows[1] && choice == BF_CHOICE_DECIMAL && separator == ',' &&
        memchr(field->text, '.', field->length))
        convention = 0;
    if (convention < 0)
        return bf_import_choices_ask(import, choice, tally->first_ambiguous.line, field, 0, error);
    for (guint i = 0; convention == 1 && i < column->ambiguous->len; i++) {
        AmbiguousCell each = g_array_index(column->ambiguous, AmbiguousCell, i);

        g_array_index(column->values, double, each.row) = each.second;
    }
    shown[convention] = TRUE;
    return TRUE;
}

static void note_conventions(const gboolean shown[2], const char *first, const char *second,
                             const char *both, GArray *notes)
{
    if (shown[0] && shown[1])
        bf_notes_add(notes, BF_NOTE_CAUTION, "%s", both);
    else if (shown[0] || shown[1])
        bf_notes_add(notes, BF_NOTE_LAYOUT, "%s", shown[0] ? first : second);
}

static gboolean resolve_ambiguities(BfTableValues *table, char separator,
                                    const BfImportChoices *import, GError **error)
{
    gboolean shown[2][2] = {{FALSE}}; /* of numbers, and of dates */

    for (BfRawColumn *column = table->columns; column < table->columns + table->n_columns;
         column++) {
        if (!check_text(column, import, error))
            return FALSE;
        for (guint i = 0; column->values != NULL && i < 2; i++)
            shown[bf_raw_column_has_dates(column)][i] |= main_tally(column)->shows[i];
    }
    for (guint i = 0; i < table->n_columns; i++) {
        BfRawColumn *column = &table->columns[i];

        if (column->values != NULL &&
            !resolve_column(column, shown[bf_raw_column_has_dates(column)], separator, import,
                            error))
            return FALSE;
    }
    note_conventions(shown[0], _("The decimal mark is a point."), _("The decimal mark is a comma."),
                     _("Some numbers have a decimal point and others a decimal comma."),
                     import->notes);
    note_conventions(shown[1], _("Dates have the day first."), _("Dates have the month first."),
                     _("Some dates have the day first and others the month."), import->notes);
    return TRUE;
}

BfTableValues *bf_table_values_new(const char *text, const BfTableLayout *layout,
                                   const BfImportChoices *import, const BfMonitor *monitor,
                                   GError **error)
{
    g_autoptr(BfTableValues) table = g_new0(BfTableValues, 1);
    TableScan scan = {table, layout};

    table->lines = g_array_new(FALSE, FALSE, sizeof(guint));
    read_names(&scan);
    if (!count_cells(text, layout->separator, error) || !read_rows(&scan, text, monitor, error))
        return NULL;
    note_lines(&scan, import->notes);
    return resolve_ambiguities(table, layout->separator, import, error) ? g_steal_pointer(&table)
                                                                        : NULL;
}
