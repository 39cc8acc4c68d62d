/* Runs an .ode text through `bifurca-cli series` and through XPPAUT, in a scratch folder. */
#pragma once

#include <glib.h>

/* XPPAUT prints single precision. */
#define SAME 1e-6

typedef struct {
    int status;
    char *output, *messages;
} Outcome;

void outcome_clear(Outcome *outcome);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outcome, outcome_clear)

/* The file is called m.ode or m.model by its `ending`. A crash fails the test. */
Outcome run_cli(const char *command, const char *text, const char *ending, const char *options);

/* Skips the test if not. */
gboolean have_xppaut(void);
/* Its table, or NULL if it makes none. */
char *run_xppaut(const char *text);

/* The largest difference over XPPAUT's first rows, as a share of its column's largest value.
 * Infinite if we lack a row or a column. */
double table_difference(const char *ours, const char *theirs, guint most_rows);
guint count_lines(const char *text);
