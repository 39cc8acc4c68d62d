/* Writes a double with the first of %.15g, %.16g and %.17g that reads back the same. Numbers of
 * everyday size get those digits from exact integer arithmetic, which is far quicker. */
#include "base/number.h"

#include <float.h>
#include <math.h>

#define FEWEST_DIGITS 15
#define MOST_DIGITS 17

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 Wide;

/* Between these, every power of five that is needed fits 64 bits, and every shift is to the right.
 */
#define SMALLEST 1e-10
#define LARGEST 1e14

static guint64 power_of(guint64 base, int exponent)
{
    guint64 power = 1;

    for (; exponent > 0; exponent /= 2, base *= base)
        power *= exponent % 2 ? base : 1;
    return power;
}

/* As %g does. `decade` is the power of ten of the first figure, from −99 to below n. */
static void spell(char *to, guint64 whole, int n, int decade)
{
    char figures[MOST_DIGITS] = {0};
    gboolean is_scientific = decade < -4;
    int before_point = is_scientific ? 1 : decade + 1;

    for (int i = n - 1; i >= 0; i--, whole /= 10)
        figures[i] = (char)('0' + whole % 10);
    while (n > MAX(before_point, 1) && figures[n - 1] == '0')
        n--;
    for (int i = MIN(before_point - 1, 0); i < n; i++) {
        if (i == before_point)
            *to++ = '.';
        *to++ = i < 0 ? '0' : figures[i];
    }
    if (is_scientific) {
        to = g_stpcpy(to, "e-");
        *to++ = (char)('0' + -decade / 10);
        *to++ = (char)('0' + -decade % 10);
    }
    *to = '\0';
}

/* FALSE out of range, and next to a power of ten, where the decade is in doubt. */
static gboolean write_exactly(char *to, double size)
{
    int exponent, decade;
    guint64 mantissa;

    if (!(size >= SMALLEST && size < LARGEST))
        return FALSE;
    mantissa = (guint64)ldexp(frexp(size, &exponent), DBL_MANT_DIG);
    decade = (int)floor(log10(size));
    for (int n = FEWEST_DIGITS; n <= MOST_DIGITS; n++) {
        /* size × 10^scale is exact / 2^shift, and the next double is `gap` further on. */
        int scale = n - 1 - decade, shift = DBL_MANT_DIG - exponent - scale;
        guint64 gap = power_of(5, scale), least = power_of(10, n - 1);
        Wide exact = (Wide)mantissa * gap, unit = (Wide)1 << shift, rest = exact & (unit - 1);
        guint64 whole = (guint64)(exact >> shift);
        gboolean rounds_up = 2 * rest > unit || (2 * rest == unit && whole % 2 == 1);
        /* Below a power of two, doubles lie twice as close. */
        gboolean is_narrow = !rounds_up && (mantissa & (mantissa - 1)) == 0;

        if (whole < least || whole + rounds_up >= 10 * least)
            return FALSE;
        if ((rounds_up ? unit - rest : rest) * (is_narrow ? 4 : 2) < gap) {
            spell(to, whole + rounds_up, n, decade);
            return TRUE;
        }
    }
    return FALSE;
}
#else
static gboolean write_exactly(char *to, double size)
{
    return FALSE;
}
#endif

BfDigits bf_number_digits(double value)
{
    static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
    BfDigits digits = {"-"};

    if (value == 0)
        return (BfDigits){"0"};
    if (write_exactly(digits.text + (value < 0), fabs(value)))
        return digits;
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_ascii_formatd(digits.text, sizeof digits.text, formats[i], value);
        if (g_ascii_strtod(digits.text, NULL) == value)
            break;
    }
    return digits;
}

gboolean bf_number_parse(const char *text, double *value)
{
    g_autoptr(GString) plain = g_string_new(text);
    char *end;
    double number;

    g_string_replace(plain, "−", "-", 0);
    g_string_replace(plain, "\u00A0", " ", 0);
    g_string_replace(plain, ",", ".", 0);
    g_strstrip(plain->str);
    /* strtod would also take hexadecimal, "inf" and "nan". */
    if (plain->str[strspn(plain->str, "0123456789+-.eE")] != '\0')
        return FALSE;
    number = g_ascii_strtod(plain->str, &end);
    if (end == plain->str || *end != '\0' || !isfinite(number))
        return FALSE;
    *value = number;
    return TRUE;
}
double bf_roundest_between(double low, double high)
{
    double middle = low / 2 + high / 2;
    char format[8], text[G_ASCII_DTOSTR_BUF_SIZE];

    if (low <= 0 && high >= 0)
        return 0;
    for (int digits = 1; digits < 17; digits++) {
        double rounded;

        g_snprintf(format, sizeof format, "%%.%dg", digits);
        rounded = g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, middle), NULL);
        if (rounded >= low && rounded <= high)
            return rounded;
    }
    return middle;
}
