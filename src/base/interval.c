#include "base/interval.h"

#include <sleef.h>

double bf_span_at(BfSpan span, double fraction)
{
    if (fraction == 1)
        return span.to;
    if (span.log)
        return span.from * Sleef_cinz_powd1_u10purec(span.to / span.from, fraction);
    return span.from + (span.to - span.from) * fraction;
}

double bf_span_node(BfSpan span, guint index, guint n)
{
    return bf_span_at(span, n > 1 ? (double)index / (n - 1) : 0);
}

double bf_span_cell(BfSpan span, guint index, guint n)
{
    return bf_span_at(span, (index + 0.5) / n);
}
