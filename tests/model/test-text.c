/* Encodings, numbers and names. */
#include "base/number.h"
#include "base/text.h"
#include "model/name.h"

#include <math.h>

static char *decode(const char *data, gsize size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    return bf_text_decode(bytes, NULL);
}

static void test_encodings(void)
{
    static const char *const cases[][2] = {
        {"UTF-8", "População\nr = 1\n"},
        {"UTF-8", "\uFEFFPopulação\r\nr = 1\r\n"},
        {"UTF-16LE", "\uFEFFPopulação\r\nr = 1\r\n"},
        {"UTF-16BE", "\uFEFFPopulação\nr = 1\n"},
        {"UTF-16LE", "População\nr = 1\n"},
        {"WINDOWS-1252", "População\rr = 1\r"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        gsize size;
        g_autofree char *saved =
            g_convert(cases[i][1], -1, cases[i][0], "UTF-8", NULL, &size, NULL);
        g_autofree char *read = decode(saved, size);

        g_assert_cmpstr(read, ==, "População\nr = 1\n");
    }
    g_assert_null(decode("\x89PNG\r\n\x1A\n\0\0\0\rIHDR", 16));
    g_assert_null(decode("λ = 1\n\xE9", 8));
}

static void test_numbers(void)
{
    static const char *const refused[] = {"",    "abc", "1,2,3", "1.5x",
                                          "nan", "inf", "0x10",  "1e999"};
    double value;

    g_assert_true(bf_number_parse(" −3,5e1 ", &value));
    g_assert_cmpfloat(value, ==, -35);
    for (guint i = 0; i < G_N_ELEMENTS(refused); i++)
        g_assert_false(bf_number_parse(refused[i], &value));
    for (guint i = 0; i < 1000; i++) {
        double exact = g_test_rand_double_range(-1, 1) / g_test_rand_double_range(1e-9, 1);
        BfDigits digits = bf_number_digits(exact);

        g_assert_true(bf_number_parse(digits.text, &value));
        g_assert_cmpfloat(value, ==, exact);
    }
}

static void assert_digits_as_printf(double value)
{
    char expected[G_ASCII_DTOSTR_BUF_SIZE];
    BfDigits digits = bf_number_digits(value);

    for (int n = 15; n <= 17; n++) {
        g_snprintf(expected, sizeof expected, "%.*g", n, value);
        if (g_ascii_strtod(expected, NULL) == value)
            break;
    }
    g_assert_cmpstr(digits.text, ==, expected);
}

static void test_digits(void)
{
    for (int power = -60; power <= 60; power++) {
        double edges[] = {ldexp(1, power), pow(10, power)};

        for (guint i = 0; i < G_N_ELEMENTS(edges); i++) {
            assert_digits_as_printf(edges[i]);
            assert_digits_as_printf(nextafter(edges[i], 0));
            assert_digits_as_printf(nextafter(edges[i], INFINITY));
        }
    }
    for (guint i = 0; i < (g_test_thorough() ? 1000000 : 20000); i++) {
        int power = g_test_rand_int_range(-50, 55);

        assert_digits_as_printf(ldexp(g_test_rand_double_range(-1, 1), power));
        /* Few bits give ties in rounding, and few decimals give zeros to drop. */
        assert_digits_as_printf(ldexp(g_test_rand_int_range(1, 1 << 20), power / 2 - 10));
        assert_digits_as_printf(g_test_rand_int_range(1, 100000) / pow(10, i % 16));
    }
    assert_digits_as_printf(0);
    assert_digits_as_printf(-INFINITY);
}

static void test_names(void)
{
    static const char *const cases[][3] = {
        {"λ", "lambda", "λ"},        {"µ", "mu", "μ"},
        {"F₀", "F0", "F₀"},          {"Δ1", "Delta1", "Δ₁"},
        {"Nm", "Nm", "Nm"},          {"Mu", "Mu", "Μ"},
        {"x_max", "x_max", "x_max"}, {"presa", "presa", "presa"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *canonical = bf_name_canonical(cases[i][0]);
        g_autofree char *shown = bf_name_display(canonical);

        g_assert_cmpstr(canonical, ==, cases[i][1]);
        g_assert_cmpstr(shown, ==, cases[i][2]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/text/encodings", test_encodings);
    g_test_add_func("/text/numbers", test_numbers);
    g_test_add_func("/text/names", test_names);
    g_test_add_func("/text/digits", test_digits);
    return g_test_run();
}
