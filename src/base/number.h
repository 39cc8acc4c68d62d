/* Numbers as text, whatever the locale. */
#pragma once

#include <glib.h>

/* A finite number with a decimal point or comma. */
gboolean bf_number_parse(const char *text, double *value);

/* The fewest digits that read back as the same double, with a decimal point. */
typedef struct {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} BfDigits;

BfDigits bf_number_digits(double value);

/* The number with the fewest digits from low to high. A pointer gives a pixel, not a number, and
 * this lets it land on 2 rather than on 1.9987. */
double bf_roundest_between(double low, double high);
