#include "plot/scale.h"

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

double bf_scale_fraction(BfScale scale, double value)
{
    if (!scale.log) {
        double span = scale.max - scale.min;
        if (isfinite(span) && isfinite(value - scale.min))
            return (value - scale.min) / span;
        return (value / 2 - scale.min / 2) / (scale.max / 2 - scale.min / 2);
    }
    if (!(value > 0))
        return NAN;
    return log_ratio(value, scale.min) / log_ratio(scale.max, scale.min);
}

double bf_scale_value(BfScale scale, double fraction)
{
    if (fraction == 0 || fraction == 1)
        return fraction == 0 ? scale.min : scale.max;
    if (!scale.log)
        return 2 * (scale.min / 2 + fraction * (scale.max / 2 - scale.min / 2));
    if (scale.max / 2 < scale.min)
        return scale.min * exp(fraction * log_ratio(scale.max, scale.min));
    return exp(log(scale.min) + fraction * (log(scale.max) - log(scale.min)));
}

static BfScale make_valid(double low, double high, gboolean log)
{
    double lowest = log ? SMALLEST : -DBL_MAX;
    low = CLAMP(low, lowest, DBL_MAX);
    high = CLAMP(high, lowest, DBL_MAX);

    double least = fmax(NARROWEST * fmax(fabs(low), fabs(high)), log ? 0 : SMALLEST);
    if (high - low >= least)
        return (BfScale){low, high, log};
    low = CLAMP(low / 2 + high / 2 - least / 2, lowest, DBL_MAX - least);
    return (BfScale){low, fmin(low + least, DBL_MAX), log};
}

BfScale bf_scale_part(BfScale scale, double from, double to)
{
    double a = bf_scale_value(scale, from), b = bf_scale_value(scale, to);
    if (isnan(a) || isnan(b))
        return scale;
    return make_valid(fmin(a, b), fmax(a, b), scale.log);
}

/* count × 10^exponent; dividing makes 3 tenths the same double as 0.3. */
static double decimal(double count, double exponent)
{
    return exponent < 0 ? count / pow(10, -exponent) : count * pow(10, exponent);
}

static BfScale around_linear(double low, double high)
{
    double size = fmax(fabs(low), fabs(high));
    if (high - low <= fmax(size * NARROWEST, SMALLEST)) {
        if (size <= SMALLEST)
            return (BfScale){0, 1, FALSE};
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

static BfScale around_log(double low, double high)
{
    if (high <= 0)
        return (BfScale){0.1, 10, TRUE};
    high = fmax(high, SMALLEST * 10);
    low = low > 0 ? fmax(low, SMALLEST) : high / 1e6;
    if (high / 3 < low) {
        BfScale linear = around_linear(low, high);
        return make_valid(linear.min, linear.max, TRUE);
    }
    double bottom = low / 1.05, top = fmin(high * 1.05, DBL_MAX);
    double first = floor(log10(bottom)), last = floor(log10(top));
    double min = bottom / decimal(1, first), max = top / decimal(1, last);
    min = min >= 5 ? 5 : min >= 2 ? 2 : 1;
    max = max <= 2 ? 2 : max <= 5 ? 5 : 10;
    return make_valid(decimal(min, first), decimal(max, last), TRUE);
}

BfScale bf_scale_around(double low, double high, gboolean log)
{
    if (!isfinite(low))
        low = isfinite(high) ? fmin(high, 0) : 0;
    if (!isfinite(high))
        high = fmax(low, 0);
    return (log ? around_log : around_linear)(fmin(low, high), fmax(low, high));
}

gboolean bf_scale_equal(BfScale a, BfScale b)
{
    return a.min == b.min && a.max == b.max && !a.log == !b.log;
}
