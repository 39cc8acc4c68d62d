/* A stretch of values, divided evenly or by equal ratios. */
#pragma once

#include <glib.h>

typedef struct {
    double from, to;
    gboolean log; /* then both ends are positive */
} BfSpan;

/* Exactly `from` at 0 and `to` at 1, and the same bits on every machine. */
double bf_span_at(BfSpan span, double fraction);

/* The index-th of n values that include both ends; `from` if there is only one. */
double bf_span_node(BfSpan span, guint index, guint n);

/* The middle of the index-th of n cells that fill the span. */
double bf_span_cell(BfSpan span, guint index, guint n);
