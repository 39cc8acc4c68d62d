/* Typeset mathematics: a tree of boxes. Each constructor takes over the formulas it is given. */
#pragma once

#include "plot/style.h"

#include <cairo.h>

typedef struct BfFormula BfFormula;

typedef enum {
    BF_ATOM_SYMBOL,   /* italic letters: N, λ */
    BF_ATOM_NUMBER,   /* upright: 2.5 */
    BF_ATOM_FUNCTION, /* upright: exp */
    BF_ATOM_SIGN,     /* unary minus: no space around */
    BF_ATOM_OPERATOR, /* + − ·: medium space around; a long line may break before it */
    BF_ATOM_RELATION, /* = <: wide space around; lines align at their first one */
    BF_ATOM_COMMA,
} BfAtom;

BfFormula *bf_formula_atom(BfAtom atom, const char *text);
/* Neighbours in a row are spaced as TeX would; factors side by side get a hair of space. */
BfFormula *bf_formula_row(void);
void bf_formula_append(BfFormula *row_or_lines, BfFormula *item);
BfFormula *bf_formula_fraction(BfFormula *numerator, BfFormula *denominator);
/* Either script may be NULL. */
BfFormula *bf_formula_scripts(BfFormula *base, BfFormula *subscript, BfFormula *superscript);
BfFormula *bf_formula_root(BfFormula *radicand);
/* Between '(' and its partner, or two '|', as tall as the content. */
BfFormula *bf_formula_fenced(char opening, BfFormula *content);
/* Rows one below the other. */
BfFormula *bf_formula_lines(void);
void bf_formula_free(BfFormula *formula);

/* An image with a clear background, `width` logical pixels wide and as tall as needed, of `scale`
 * device pixels each. A formula too wide is set a little smaller, then broken at operators. */
cairo_surface_t *bf_formula_rasterise(const BfFormula *formula, const BfStyle *style, int width,
                                      double scale);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfFormula, bf_formula_free)
