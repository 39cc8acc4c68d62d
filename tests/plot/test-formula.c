#include "plot/typeset/formula-box.h"
#include "support.h"

#define SIZE 40

static BfFormula *symbol(const char *text)
{
    return bf_formula_atom(BF_ATOM_SYMBOL, text);
}

static BfFormula *ratio(void)
{
    return bf_formula_fraction(symbol("N"), symbol("K"));
}

/* left = a + a + … */
static BfFormula *equation(const char *left, int n_terms)
{
    BfFormula *row = bf_formula_row();
    bf_formula_append(row, symbol(left));
    for (int i = 0; i < n_terms; i++) {
        bf_formula_append(row, i ? bf_formula_atom(BF_ATOM_OPERATOR, "+")
                                 : bf_formula_atom(BF_ATOM_RELATION, "="));
        bf_formula_append(row, symbol("a"));
    }
    return row;
}

/* The size of the formula's first piece. It frees the formula. */
static BfBox measure(BfFormula *formula)
{
    g_autoptr(GArray) pieces = bf_formula_set_pieces(formula, (BfMathStyle){SIZE});
    BfBox box = g_array_index(pieces, BfPiece, 0).box;
    bf_formula_free(formula);
    return (BfBox){box.width, box.ascent, box.descent};
}

static Picture *draw(BfFormula *formula)
{
    Picture *picture = bf_formula_rasterise(formula, &BF_STYLE_LIGHT, 280, 1);
    bf_formula_free(formula);
    return picture;
}

static void test_brackets_and_roots_grow(void)
{
    BfBox content = measure(ratio());
    BfBox small = measure(bf_formula_fenced('(', symbol("x")));
    BfBox tall = measure(bf_formula_fenced('(', ratio()));
    BfBox root = measure(bf_formula_root(ratio()));
    g_assert_cmpfloat(small.ascent + small.descent, <, 1.2 * SIZE);
    g_assert_cmpfloat(tall.ascent, >=, content.ascent);
    g_assert_cmpfloat(tall.descent, >=, content.descent);
    g_assert_cmpfloat(root.ascent, >, content.ascent);
    g_assert_cmpfloat(root.width, >, content.width);
}

static void test_scripts_stack(void)
{
    BfBox plain = measure(symbol("x"));
    BfBox lower = measure(bf_formula_scripts(symbol("x"), symbol("n"), NULL));
    BfBox both = measure(
        bf_formula_scripts(bf_formula_scripts(symbol("x"), symbol("n"), NULL), NULL, symbol("n")));
    g_assert_cmpfloat(lower.descent, >, plain.descent + 0.1 * SIZE);
    g_assert_cmpfloat(both.ascent, >, plain.ascent + 0.1 * SIZE);
    g_assert_cmpfloat_with_epsilon(both.width, lower.width, 0.1 * SIZE);
}

/* The first or last column with ink between two rows. */
static int ink_edge(Picture *picture, int top, int bottom, gboolean last)
{
    for (int i = 0; i < 280; i++)
        if (ink_in(picture, (BfRect){last ? 279 - i : i, top, 1, bottom - top}) > 0)
            return last ? 279 - i : i;
    g_assert_not_reached();
}

static int darkest_row(Picture *picture, int x)
{
    int darkest = 0;
    for (int y = 0; y < cairo_image_surface_get_height(picture); y++)
        if (pixel_at(picture, x, y) >> 24 > pixel_at(picture, x, darkest) >> 24)
            darkest = y;
    return darkest;
}

static void test_fraction_is_on_the_axis(void)
{
    BfFormula *row = bf_formula_row();
    bf_formula_append(row, bf_formula_atom(BF_ATOM_SIGN, "−"));
    bf_formula_append(row, ratio());
    g_autoptr(Picture) picture = draw(row);
    int height = cairo_image_surface_get_height(picture);
    int minus = darkest_row(picture, ink_edge(picture, 0, height, FALSE) + 2);
    int bar = darkest_row(picture, ink_edge(picture, 0, height, TRUE) - 1);
    g_assert_cmpint(ABS(minus - bar), <=, 1);
}

static void test_relations_align(void)
{
    BfFormula *lines = bf_formula_lines();
    bf_formula_append(lines, equation("x", 1));
    bf_formula_append(lines, equation("WWW", 1));
    g_autoptr(Picture) picture = draw(lines);
    int middle = cairo_image_surface_get_height(picture) / 2;
    g_assert_cmpint(ink_edge(picture, 0, middle, TRUE), ==,
                    ink_edge(picture, middle, 2 * middle, TRUE));
    g_assert_cmpint(ink_edge(picture, 0, middle, FALSE), >,
                    ink_edge(picture, middle, 2 * middle, FALSE) + 20);
}

static void assert_inside(Picture *picture)
{
    int height = cairo_image_surface_get_height(picture);
    g_assert_cmpint(cairo_image_surface_get_width(picture), ==, 280);
    g_assert_cmpint(ink_edge(picture, 0, height, FALSE), >, 0);
    g_assert_cmpint(ink_edge(picture, 0, height, TRUE), <, 279);
}

static void test_long_formulas_fit(void)
{
    g_autoptr(Picture) brief = draw(equation("x", 2));
    g_autoptr(Picture) broken = draw(equation("x", 30));
    g_autoptr(Picture) shrunk = draw(bf_formula_fraction(equation("x", 20), symbol("<\xff")));
    assert_inside(broken);
    assert_inside(shrunk);
    g_assert_cmpint(cairo_image_surface_get_height(broken), >,
                    3 * cairo_image_surface_get_height(brief));
}

static void test_empty(void)
{
    g_autoptr(Picture) picture = draw(bf_formula_lines());
    g_assert_cmpint(cairo_image_surface_get_height(picture), >, 0);
    g_assert_cmpfloat(ink_in(picture, (BfRect){0, 0, 280, 100}), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formula/brackets-and-roots-grow", test_brackets_and_roots_grow);
    g_test_add_func("/formula/scripts-stack", test_scripts_stack);
    g_test_add_func("/formula/fraction-is-on-the-axis", test_fraction_is_on_the_axis);
    g_test_add_func("/formula/relations-align", test_relations_align);
    g_test_add_func("/formula/long-formulas-fit", test_long_formulas_fit);
    g_test_add_func("/formula/empty", test_empty);
    return g_test_run();
}
