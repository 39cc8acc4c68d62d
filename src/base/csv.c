#include "base/csv.h"

#include "base/number.h"

#include <math.h>

/* Every cell ends in a comma, and the end of the row replaces the last. */

void bf_csv_text(GString *table, const char *text)
{
    gboolean is_quoted = text[strcspn(text, ",;\"\r\n")] != '\0';

    if (is_quoted)
        g_string_append_c(table, '"');
    if (*text != '\0' && strchr("=+-@\t\r", *text))
        g_string_append_c(table, '\'');
    for (; *text != '\0'; text++)
        g_string_append_len(table, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    g_string_append(table, is_quoted ? "\"," : ",");
}

void bf_csv_number(GString *table, double value)
{
    if (!isnan(value))
        g_string_append(table, bf_number_digits(value).text);
    g_string_append_c(table, ',');
}

void bf_csv_end_row(GString *table)
{
    table->str[table->len - 1] = '\n';
}
