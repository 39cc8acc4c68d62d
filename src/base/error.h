/* The error domain of every message meant for the user. */
#pragma once

#include <glib.h>

#define BF_ERROR bf_error_quark()

typedef enum {
    BF_ERROR_INPUT,   /* something the user gave cannot be used */
    BF_ERROR_RUN,     /* a run diverged, left the formula's domain or was too much work */
    BF_ERROR_EXTINCT, /* a run ended as a population reached zero */
} BfErrorCode;

GQuark bf_error_quark(void);

/* Sets a BF_ERROR_INPUT and returns FALSE. */
gboolean bf_fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same, for functions that return a pointer. */
#define BF_FAIL(...) (bf_fail(__VA_ARGS__), NULL)
