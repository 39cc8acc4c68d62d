/* A formula's tree, and the boxes it is set in. Private to the library. */
#pragma once

#include "plot/typeset/formula.h"
#include "plot/typeset/text.h"

typedef enum {
    BF_FORMULA_ATOM,
    BF_FORMULA_ROW,
    BF_FORMULA_LINES,
    BF_FORMULA_FRACTION, /* numerator, denominator */
    BF_FORMULA_SCRIPTS,  /* base, subscript or NULL, superscript or NULL */
    BF_FORMULA_ROOT,
    BF_FORMULA_FENCED,
} BfFormulaKind;

struct BfFormula {
    BfFormulaKind kind;
    BfAtom atom;
    char *text;
    char opening;
    GPtrArray *parts;
};

typedef struct {
    double size;            /* of the type, in device pixels like every length here */
    int scripts, fractions; /* how deep inside them */
} BfMathStyle;

/* Ink around a baseline that starts at the origin. */
typedef struct {
    double width, ascent, descent;
    double slant; /* how much of the width is the lean of a last italic letter */
    GArray *strokes;
} BfBox;

/* One item of a row. */
typedef struct {
    BfBox box;
    double space; /* before it */
    BfAtom atom;  /* BF_ATOM_SYMBOL for anything compound */
    int depth;    /* of the brackets around it */
} BfPiece;

/* A GArray of BfPiece: the formula with its rows and brackets opened up. */
GArray *bf_formula_set_pieces(const BfFormula *formula, BfMathStyle style);

/* Copies the ink of `part`, with its origin at x, y; y grows downwards. A zeroed box is empty. */
void bf_box_add(BfBox *box, const BfBox *part, double x, double y);
void bf_box_draw(const BfBox *box, cairo_t *cr, double x, double y);
void bf_box_clear(BfBox *box);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BfBox, bf_box_clear)
