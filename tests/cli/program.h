/* Runs bifurca-cli in the present test's folder. */
#pragma once

#include <glib.h>

extern const char *program_path, *program_locale;

typedef struct {
    int status;
    char *output, *messages;
} Result;

static inline void clear_result(Result *result)
{
    g_free(result->output);
    g_free(result->messages);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Result, clear_result)

Result run(const char *arguments);
/* These fail the test unless the program succeeds. */
char *output_of(const char *arguments);
/* The rows below the header, which must be this one. */
GStrv table_of(const char *arguments, const char *header);
double cell(const char *row, guint column);
