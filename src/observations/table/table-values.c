#include "observations/table/table-values.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define RECORDS_BETWEEN_CHECKS 8192

typedef struct {
    guint row;
    double second;
} Doubt;

typedef struct {
    BfTableValues *harvest;
    const BfTableLayout *layout;
    guint width; /* that a row may have; 0 for any */
    BfLineTally titles, comments, empty, remarks, summaries, folded;
} Pass;

void bf_table_values_free(BfTableValues *harvest)
{
    for (guint i = 0; i < harvest->n_columns; i++) {
        g_free(harvest->columns[i].name);
        g_clear_pointer(&harvest->columns[i].values, g_array_unref);
        g_array_unref(harvest->columns[i].doubts);
    }
    g_array_unref(harvest->lines);
    g_free(harvest);
}

static void widen(BfTableValues *harvest, guint n_columns)
{
    for (; harvest->n_columns < MIN(n_columns, BF_MAX_TABLE_COLUMNS); harvest->n_columns++) {
        BfRawColumn *column = &harvest->columns[harvest->n_columns];

        column->values = g_array_new(FALSE, FALSE, sizeof(double));
        column->doubts = g_array_new(FALSE, FALSE, sizeof(Doubt));
        for (guint row = 0; row < harvest->lines->len; row++)
            g_array_append_vals(column->values, &(double){NAN}, 1);
    }
}

static void read_names(Pass *pass)
{
    BfCursor cursor = pass->layout->header;
    guint skipped = pass->layout->unnamed;
    BfTableRow header;

    if (cursor.line == 0 || !bf_table_row_read(&cursor, &header))
        return;
    pass->width = header.n_fields + skipped;
    widen(pass->harvest, header.n_used + skipped);
    for (guint i = skipped; i < pass->harvest->n_columns; i++) {
        g_autofree char *name = bf_table_row_field_text(&header.fields[i - skipped]);

        if (*name != '\0')
            pass->harvest->columns[i].name = g_steal_pointer(&name);
    }
}

static void sight(BfFieldPlace *first, guint line, const BfTableField *field)
{
    if (first->line == 0)
        *first = (BfFieldPlace){line, *field};
}

static void add_cell(BfRawColumn *column, guint line, const BfTableField *field)
{
    const double *readings = field->cell.readings;
    BfCellTally *tally = field->cell.kind == BF_CELL_DATE ? &column->dates : &column->numbers;
    guint reading = isnan(readings[0]) ? 1 : 0;

    if (field->cell.kind == BF_CELL_TEXT) {
        column->n_texts++;
        sight(&column->first_text, line, field);
    } else if (bf_cell_has_value(field->cell.kind)) {
        tally->count++;
        sight(&tally->first, line, field);
        column->has_short_years |= field->cell.has_short_year;
        if (isnan(readings[1 - reading])) {
            tally->shows[reading] = TRUE;
        } else if (readings[0] != readings[1]) {
            sight(&tally->first_doubt, line, field);
            g_array_append_vals(column->doubts, &(Doubt){column->values->len, readings[1]}, 1);
        }
    }
    g_array_append_vals(column->values, &readings[reading], 1);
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

static gboolean check_size(const Pass *pass, const BfTableRow *record, GError **error)
{
    const BfTableValues *harvest = pass->harvest;
    guint line = record->start.line, n_rows = harvest->lines->len + 1;
    gboolean is_spaced = pass->layout->separator == BF_ANY_SPACE;

    if (record->is_too_wide)
        return bf_fail(error, _("Line %u: a table may have at most %d columns."), line,
                       BF_MAX_TABLE_COLUMNS);
    if (n_rows > BF_MAX_TABLE_ROWS ||
        (gsize)n_rows * MAX(harvest->n_columns, record->n_used) > BF_MAX_TABLE_CELLS)
        return refuse_size(line, error);
    if (is_spaced && record->n_used < pass->width)
        return bf_fail(error,
                       _("Line %u has too few cells, and spaces do not show which is missing. "
                         "Write NA in its place."),
                       line);
    for (guint i = pass->width; i > 0 && i < record->n_used; i++)
        if (bf_cell_has_value(record->fields[i].cell.kind))
            return bf_fail(error,
                           _("Line %u has more numbers than the table has columns. A number that "
                             "contains the separator must be in quotes."),
                           line);
    return TRUE;
}

static gboolean add_row(Pass *pass, const BfTableRow *record, GError **error)
{
    static const BfTableField absent = {"", .cell = {BF_CELL_EMPTY, {NAN, NAN}}};
    BfTableValues *harvest = pass->harvest;

    if (pass->width == 0 && pass->layout->separator == BF_ANY_SPACE)
        pass->width = record->n_used;
    if (!check_size(pass, record, error))
        return FALSE;
    widen(harvest, record->n_used);
    for (guint i = 0; i < harvest->n_columns; i++)
        add_cell(&harvest->columns[i], record->start.line,
                 i < record->n_used ? &record->fields[i] : &absent);
    g_array_append_val(harvest->lines, record->start.line);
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
static BfLineTally *tally_for(Pass *pass, const BfTableRow *record)
{
    if (record->is_comment)
        return &pass->comments;
    if (record->n_used == 0)
        return &pass->empty;
    if (record->start.line < pass->layout->first_line)
        return &pass->titles;
    if (pass->layout->separator == BF_ONE_COLUMN)
        return NULL;
    if (is_summary(&record->fields[0]))
        return &pass->summaries;
    /* Between spaces, a footnote's year would pass for a value. */
    if (pass->layout->separator == BF_ANY_SPACE && record->n_used != pass->width &&
        record->fields[0].cell.kind == BF_CELL_TEXT && record->n_texts > record->n_values)
        return &pass->remarks;
    return record->n_values == 0 && record->n_texts > 0 ? &pass->remarks : NULL;
}

static gboolean gather(Pass *pass, const char *text, const BfMonitor *monitor, GError **error)
{
    BfCursor cursor = {text, 1, pass->layout->separator};
    double length = strlen(text);
    BfTableRow record;

    for (guint count = 0; bf_table_row_read(&cursor, &record); count++) {
        BfLineTally *tally = tally_for(pass, &record);

        if (monitor != NULL && count % RECORDS_BETWEEN_CHECKS == 0) {
            if (g_cancellable_set_error_if_cancelled(monitor->cancellable, error))
                return FALSE;
            if (monitor->on_progress != NULL)
                monitor->on_progress((cursor.next - text) / length, monitor->data);
        }
        if (record.start.line == pass->layout->header.line)
            continue;
        if (cursor.line > record.start.line + 1)
            bf_line_tally_add(&pass->folded, record.start.line);
        if (tally != NULL)
            bf_line_tally_add(tally, record.start.line);
        else if (!add_row(pass, &record, error))
            return FALSE;
    }
    return TRUE;
}

static void note_lines(const Pass *pass, GArray *notes)
{
    bf_line_tally_note(&pass->titles, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u line above the values is skipped (line %s).",
                                "%u lines above the values are skipped (lines %s).",
                                pass->titles.count));
    bf_line_tally_note(&pass->comments, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u comment is skipped (line %s).",
                                "%u comments are skipped (lines %s).", pass->comments.count));
    bf_line_tally_note(&pass->empty, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u empty row is skipped (line %s).",
                                "%u empty rows are skipped (lines %s).", pass->empty.count));
    bf_line_tally_note(&pass->remarks, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u row of text is skipped (line %s).",
                                "%u rows of text are skipped (lines %s).", pass->remarks.count));
    bf_line_tally_note(&pass->summaries, notes, BF_NOTE_LEFT_OUT,
                       ngettext("%u row of totals or means is skipped (line %s).",
                                "%u rows of totals or means are skipped (lines %s).",
                                pass->summaries.count));
    bf_line_tally_note(&pass->folded, notes, BF_NOTE_CAUTION,
                       ngettext("In %u row, a quoted cell runs over several lines (line %s).",
                                "In %u rows, a quoted cell runs over several lines (lines %s).",
                                pass->folded.count));
}

static BfCellTally *main_tally(BfRawColumn *column)
{
    return bf_raw_column_has_dates(column) ? &column->dates : &column->numbers;
}

static gboolean check_text(BfRawColumn *column, const BfImportChoices *inquiry, GError **error)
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
    return column->n_texts == 0 || bf_import_choices_answer(inquiry, BF_CHOICE_UNREADABLE) == 0 ||
           bf_import_choices_ask(inquiry, BF_CHOICE_UNREADABLE, column->first_text.line,
                                 &column->first_text.field, 0, error);
}

/* A cell with two readings follows the user, else its column, else the table. `shown` is what the
 * table's other cells allow, and gains the reading taken. */
static gboolean settle_doubts(BfRawColumn *column, gboolean shown[2], char separator,
                              const BfImportChoices *inquiry, GError **error)
{
    const BfCellTally *tally = main_tally(column);
    const BfTableField *doubt = &tally->first_doubt.field;
    BfTableChoice choice = tally == &column->dates ? BF_CHOICE_DATES : BF_CHOICE_DECIMAL;
    const gboolean *shows = tally->shows[0] || tally->shows[1] ? tally->shows : shown;
    int reading = bf_import_choices_answer(inquiry, choice);

    if (column->doubts->len == 0)
        return TRUE;
    if (reading < 0 && shows[0] != shows[1])
        reading = shows[1];
    /* Programs that put commas between columns write decimal points. */
    if (reading < 0 && !shows[1] && choice == BF_CHOICE_DECIMAL && separator == ',' &&
        memchr(doubt->text, '.', doubt->length))
        reading = 0;
    if (reading < 0)
        return bf_import_choices_ask(inquiry, choice, tally->first_doubt.line, doubt, 0, error);
    for (guint i = 0; reading == 1 && i < column->doubts->len; i++) {
        Doubt each = g_array_index(column->doubts, Doubt, i);

        g_array_index(column->values, double, each.row) = each.second;
    }
    shown[reading] = TRUE;
    return TRUE;
}

static void note_readings(const gboolean shown[2], const char *first, const char *second,
                          const char *both, GArray *notes)
{
    if (shown[0] && shown[1])
        bf_notes_add(notes, BF_NOTE_CAUTION, "%s", both);
    else if (shown[0] || shown[1])
        bf_notes_add(notes, BF_NOTE_LAYOUT, "%s", shown[0] ? first : second);
}

static gboolean settle(BfTableValues *harvest, char separator, const BfImportChoices *inquiry,
                       GError **error)
{
    gboolean shown[2][2] = {{FALSE}}; /* of numbers, and of dates */

    for (BfRawColumn *column = harvest->columns; column < harvest->columns + harvest->n_columns;
         column++) {
        if (!check_text(column, inquiry, error))
            return FALSE;
        for (guint i = 0; column->values != NULL && i < 2; i++)
            shown[bf_raw_column_has_dates(column)][i] |= main_tally(column)->shows[i];
    }
    for (guint i = 0; i < harvest->n_columns; i++) {
        BfRawColumn *column = &harvest->columns[i];

        if (column->values != NULL && !settle_doubts(column, shown[bf_raw_column_has_dates(column)],
                                                     separator, inquiry, error))
            return FALSE;
    }
    note_readings(shown[0], _("The decimal mark is a point."), _("The decimal mark is a comma."),
                  _("Some numbers have a decimal point and others a decimal comma."),
                  inquiry->notes);
    note_readings(shown[1], _("Dates have the day first."), _("Dates have the month first."),
                  _("Some dates have the day first and others the month."), inquiry->notes);
    return TRUE;
}

BfTableValues *bf_table_values_new(const char *text, const BfTableLayout *layout,
                                   const BfImportChoices *inquiry, const BfMonitor *monitor,
                                   GError **error)
{
    g_autoptr(BfTableValues) harvest = g_new0(BfTableValues, 1);
    Pass pass = {harvest, layout};

    harvest->lines = g_array_new(FALSE, FALSE, sizeof(guint));
    read_names(&pass);
    if (!count_cells(text, layout->separator, error) || !gather(&pass, text, monitor, error))
        return NULL;
    note_lines(&pass, inquiry->notes);
    return settle(harvest, layout->separator, inquiry, error) ? g_steal_pointer(&harvest) : NULL;
}
