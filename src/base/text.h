/* Text and numbers as people save and type them. */
#pragma once

#include <gio/gio.h>

/* Reads at most `limit` bytes; a longer file is refused. */
GBytes *bf_file_read(GFile *file, gsize limit, GError **error);

/* UTF-8 with \n line ends, from UTF-8, UTF-16 or Windows-1252 with or without a byte-order mark. */
char *bf_text_decode(GBytes *bytes, GError **error);

/* A finite number with a decimal point or comma, whatever the locale. */
gboolean bf_number_parse(const char *text, double *value);

/* The fewest digits that read back as the same double, with a decimal point. */
typedef struct {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} BfDigits;
BfDigits bf_number_digits(double value);
