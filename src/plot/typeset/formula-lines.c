/* Fits a formula's lines to a width: aligned, shrunk and broken. */
#include "plot/canvas.h"
#include "plot/typeset/formula-box.h"

#include <math.h>

#define TYPE_SIZE 17
#define LINE_GAP 0.6   /* between equations, in type sizes */
#define BREAK_GAP 0.35 /* within one */
#define BORDER 2

typedef struct {
    double shrink;
    int breaks; /* lines may break inside fewer brackets than this */
    gboolean aligned;
} LineBreaking;

/* In order of preference. If none fits, the last is set smaller until it does. */
static const LineBreaking BREAKINGS[] = {
    {1, 0, TRUE},           {0.94, 0, TRUE}, {0.88, 0, TRUE},         {1, 1, TRUE},
    {0.94, 1, TRUE},        {0.88, 1, TRUE}, {0.82, 1, TRUE},         {0.76, 1, TRUE},
    {0.88, G_MAXINT, TRUE}, {0.8, 1, FALSE}, {0.76, G_MAXINT, FALSE},
};

typedef struct {
    BfBox box;
    LineBreaking breaking;
    double size, width;
} EquationBlock;

static const BfPiece *piece_at(const GArray *pieces, guint index)
{
    return &g_array_index(pieces, BfPiece, index);
}

/* From the start of the line to its first relation, or 0. */
static double left_side_width(const GArray *pieces)
{
    double width = 0;
    for (guint i = 0; i < pieces->len; i++) {
        const BfPiece *piece = piece_at(pieces, i);
        if (piece->atom == BF_ATOM_RELATION && piece->depth == 0)
            return width + piece->space;
        width += piece->space + piece->box.width;
    }
    return 0;
}

/* Where the line that starts with piece `first` at `x` ends: before the last operator that fits,
 * of those inside the fewest brackets. */
static guint find_break(const EquationBlock *block, const GArray *pieces, guint first, double x)
{
    guint best = 0;
    x -= piece_at(pieces, first)->space;
    for (guint i = first; i < pieces->len; i++) {
        const BfPiece *piece = piece_at(pieces, i);
        gboolean breaks = piece->atom == BF_ATOM_OPERATOR ||
                          (piece->atom == BF_ATOM_RELATION && !block->breaking.aligned);
        if (breaks && i > first && piece->depth < block->breaking.breaks &&
            (!best || piece->depth <= piece_at(pieces, best)->depth ||
             piece_at(pieces, best)->atom == BF_ATOM_RELATION))
            best = i;
        x += piece->space + piece->box.width;
        if (x > block->width && best)
            return best;
    }
    return pieces->len;
}

static void add_equation(EquationBlock *block, const GArray *pieces, double relation_x)
{
    double x = block->breaking.aligned ? relation_x - left_side_width(pieces) : 0;
    for (guint first = 0, end; first < pieces->len; first = end) {
        end = find_break(block, pieces, first, x);
        g_auto(BfBox) line = {0, 0.7 * block->size, 0.25 * block->size};
        for (guint i = first; i < end; i++) {
            const BfPiece *piece = piece_at(pieces, i);
            bf_box_add(&line, &piece->box, i == first ? x : line.width + piece->space, 0);
        }
        double gap = block->box.descent == 0 ? 0 : first == 0 ? LINE_GAP : BREAK_GAP;
        bf_box_add(&block->box, &line, 0, block->box.descent + gap * block->size + line.ascent);
        x = block->breaking.aligned ? relation_x + block->size : block->size / 2;
    }
}

static BfBox set_block(const BfFormula *formula, LineBreaking breaking, double size, double width)
{
    EquationBlock block = {.breaking = breaking, .size = size * breaking.shrink, .width = width};
    gboolean several = formula->kind == BF_FORMULA_LINES;
    g_autoptr(GPtrArray) equations = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    double relation_x = 0;
    for (guint i = 0; i < (several ? formula->parts->len : 1); i++) {
        GArray *pieces = bf_formula_set_pieces(several ? formula->parts->pdata[i] : formula,
                                               (BfMathStyle){block.size});
        relation_x = fmax(relation_x, left_side_width(pieces));
        g_ptr_array_add(equations, pieces);
    }
    for (guint i = 0; i < equations->len; i++)
        add_equation(&block, equations->pdata[i], relation_x);
    return block.box;
}

static BfBox fit_block(const BfFormula *formula, double size, double width)
{
    LineBreaking breaking = BREAKINGS[0];
    for (guint next = 1;; next++) {
        BfBox box = set_block(formula, breaking, size, width);
        if (box.width <= width || breaking.shrink < 0.1)
            return box;
        if (next < G_N_ELEMENTS(BREAKINGS))
            breaking = BREAKINGS[next];
        else
            breaking.shrink *= CLAMP(width / box.width, 0.5, 0.97);
        bf_box_clear(&box);
    }
}

cairo_surface_t *bf_formula_rasterise(const BfFormula *formula, const BfStyle *style, int width,
                                      double scale)
{
    double size = TYPE_SIZE * bf_style_checked(style).magnify * scale, border = BORDER * scale;
    double device_width = fmax(round(width * scale), 1);
    g_auto(BfBox) box = fit_block(formula, size, device_width - 2 * border);
    double height = round(ceil(box.descent / scale + 2 * BORDER) * scale);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)device_width,
                                                          (int)fmin(height, G_MAXINT16));
    cairo_t *cr = cairo_create(surface);
    BfColour ink = bf_style_colour(style, BF_INK_TEXT);
    cairo_set_source_rgb(cr, ink.red, ink.green, ink.blue);
    bf_box_draw(&box, cr, fmax(floor((device_width - box.width) / 2), 0), border);
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    return surface;
}
