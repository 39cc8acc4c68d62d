#include "base/interval.h"

#include "base/elementary.h"

#include <float.h>
#include <math.h>

/* Relative to the ends. It leaves some 4500 doubles between them: one for each pixel. */
#define NARROWEST 1e-12
#define SMALLEST 1e-300

/* ln(a/b). In a deep zoom the two logarithms would agree in most of their digits. */
static double log_ratio(double a, double b)
{
    return fabs(a - b) < b / 2 ? log1p((a - b) / b) : log(a) - log(b);
}

double bf_interval_fraction(BfInterval interval, double value)
{
    if (!interval.log) {
        double span = interval.to - interval.from;
        if (isfinite(span) && isfinite(value - interval.from))
            return (value - interval.from) / span;
        return (value / 2 - interval.from / 2) / (interval.to / 2 - interval.from / 2);
    }
    if (!(value > 0))
        return NAN;
    return log_ratio(value, interval.from) / log_ratio(interval.to, interval.from);
}

double bf_interval_at(BfInterval interval, double fraction)
{
    double ratio = interval.to / interval.from;

    if (fraction == 0 || fraction == 1)
        return fraction == 0 ? interval.from : interval.to;
    if (!interval.log)
        return 2 * (interval.from / 2 + fraction * (interval.to / 2 - interval.from / 2));
    if (isnormal(ratio) && fraction > 0 && fraction < 1)
        return interval.from * bf_pow(ratio, fraction);
    /* Here the power could overflow though the value does not. */
    if (fabs(ratio - 1) < 1)
        return interval.from * exp(fraction * log_ratio(interval.to, interval.from));
    return exp(log(interval.from) + fraction * (log(interval.to) - log(interval.from)));
}

double bf_interval_node(BfInterval interval, guint index, guint n)
{
    return bf_interval_at(interval, n > 1 ? (double)index / (n - 1) : 0);
}

double bf_interval_cell(BfInterval interval, guint index, guint n)
{
    return bf_interval_at(interval, (index + 0.5) / n);
}

double bf_interval_zoom(BfInterval home, BfInterval shown)
{
    double part = bf_interval_fraction(home, shown.to) - bf_interval_fraction(home, shown.from);
    return part < 1 ? 1 / MAX(part, 1e-16) : 1;
}

static BfInterval make_valid(double low, double high, gboolean log)
{
    double lowest = log ? SMALLEST : -DBL_MAX;
    low = CLAMP(low, lowest, DBL_MAX);
    high = CLAMP(high, lowest, DBL_MAX);

    double least = fmax(NARROWEST * fmax(fabs(low), fabs(high)), log ? 0 : SMALLEST);
    if (high - low >= least)
        return (BfInterval){low, high, log};
    low = CLAMP(low / 2 + high / 2 - least / 2, lowest, DBL_MAX - least);
    return (BfInterval){low, fmin(low + least, DBL_MAX), log};
}

BfInterval bf_interval_part(BfInterval interval, double from, double to)
{
    double a = bf_interval_at(interval, from), b = bf_interval_at(interval, to);
    if (isnan(a) || isnan(b))
        return interval;
    return make_valid(fmin(a, b), fmax(a, b), interval.log);
}

/* count × 10^exponent; dividing makes 3 tenths the same double as 0.3. */
static double decimal(double count, double exponent)
{
    return exponent < 0 ? count / pow(10, -exponent) : count * pow(10, exponent);
}

static BfInterval around_linear(double low, double high)
{
    double size = fmax(fabs(low), fabs(high));
    if (high - low <= fmax(size * NARROWEST, SMALLEST)) {
        if (size <= SMALLEST)
            return (BfInterval){0, 1, FALSE};
        low = fmax(low - size / 10, -DBL_MAX);
        high = fmin(high + size / 10, DBL_MAX);
    }
    double tenth = high / 10 - low / 10, room = tenth / 5;
    double exponent = floor(log10(tenth)), leading = tenth / decimal(1, exponent);
    double multiple = leading < 2 ? 1 : leading < 5 ? 2 : 5;
    double step = decimal(multiple, exponent);
    double min = decimal(floor((low - room) / step) * multiple, exponent);
    double max = decimal(ceil((high + room) / step) * multiple, exponent);
    /* The room never suggests a negative population. */
    return make_valid(low >= 0 ? fmax(min, 0) : min, high <= 0 ? fmin(max, 0) : max, FALSE);
}

static BfInterval around_log(double low, double high)
{
    if (high <= 0)
        return (BfInterval){0.1, 10, TRUE};
    high = fmax(high, SMALLEST * 10);
    low = low > 0 ? fmax(low, SMALLEST) : high / 1e6;
    if (high / 3 < low) {
        BfInterval linear = around_linear(low, high);
        return make_valid(linear.from, linear.to, TRUE);
    }
    double bottom = low / 1.05, top = fmin(high * 1.05, DBL_MAX);
    double first = floor(log10(bottom)), last = floor(log10(top));
    double min = bottom / decimal(1, first), max = top / decimal(1, last);
    min = min >= 5 ? 5 : min >= 2 ? 2 : 1;
    max = max <= 2 ? 2 : max <= 5 ? 5 : 10;
    return make_valid(decimal(min, first), decimal(max, last), TRUE);
}

BfInterval bf_interval_around(double low, double high, gboolean log)
{
    if (!isfinite(low))
        low = isfinite(high) ? fmin(high, 0) : 0;
    if (!isfinite(high))
        high = fmax(low, 0);
    return (log ? around_log : around_linear)(fmin(low, high), fmax(low, high));
}

gboolean bf_interval_equal(BfInterval a, BfInterval b)
{
    return a.from == b.from && a.to == b.to && !a.log == !b.log;
}
