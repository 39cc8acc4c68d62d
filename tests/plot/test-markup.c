#include "plot/typeset/markup.h"
#include "plot/typeset/text.h"
#include "support.h"

#include <math.h>

static void assert_number(double value, int digits, const char *expected)
{
    g_autofree char *text = bf_format_number(value, digits);
    g_assert_cmpstr(text, ==, expected);
}

static void test_numbers(void)
{
    assert_number(3.5, 6, "3.5");
    assert_number(-0.0, 3, "0");
    assert_number(-0.012345, 3, "−0.0123");
    assert_number(12345, 2, "12000");
    assert_number(999999.9, 3, "1 × 10⁶");
    assert_number(-2.5e-12, 4, "−2.5 × 10⁻¹²");
    assert_number(3.56994567187, 12, "3.56994567187");
    assert_number(1.7976e308, 2, "1.8 × 10³⁰⁸");
    assert_number(-INFINITY, 3, "−∞");
}

static void test_decimal_comma(void)
{
    if (!use_decimal_comma())
        return;
    assert_number(-3.25, 6, "−3,25");
    assert_number(1.5e9, 6, "1,5 × 10⁹");
    use_decimal_point();
}

static void assert_shows(const char *markup, const char *expected)
{
    g_autoptr(BfText) text = bf_text_new(markup, 12);
    g_assert_cmpstr(pango_layout_get_text(text->layout), ==, expected);
}

static void test_symbols(void)
{
    g_autofree char *population = bf_markup_symbol("N", "t-1");
    g_assert_nonnull(strstr(population, "<i>N</i><sub><i>t</i>−1</sub>"));
    g_autofree char *awkward = bf_markup_symbol("<b>&", "\xff");
    assert_shows(awkward, "<b>&\uFFFD");
}

static void test_bad_markup_is_text(void)
{
    assert_shows("a < b & <i>c", "a < b & <i>c");
    assert_shows("caf\xe9", "caf\uFFFD");
    assert_shows(NULL, "");
}

static void test_fitting(void)
{
    g_autofree char *endless = g_strnfill(100000, 'm');
    g_autoptr(BfText) line = bf_text_new_fitted(endless, 12, 100);
    g_assert_cmpfloat_with_epsilon(line->width, 90, 10.01);
    g_autoptr(BfText) block = bf_text_new_wrapped(endless, 12, 100, 3);
    g_assert_cmpint(pango_layout_get_line_count(block->layout), ==, 3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/markup/numbers", test_numbers);
    g_test_add_func("/markup/decimal-comma", test_decimal_comma);
    g_test_add_func("/markup/symbols", test_symbols);
    g_test_add_func("/markup/bad-markup-is-text", test_bad_markup_is_text);
    g_test_add_func("/markup/fitting", test_fitting);
    return g_test_run();
}
