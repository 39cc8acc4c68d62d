/* A figure: two axes and the layers between them, in data coordinates. It knows no surface. */
#pragma once

#include "plot/raster/image.h"
#include "plot/style.h"

/* Every label in a figure is Pango markup; see markup.h. */
typedef struct {
    BfInterval scale;
    char *label;
    gboolean whole;  /* ticks only at whole numbers, as for generations */
    gboolean hidden; /* no line, ticks or label, as for a three-dimensional view */
} BfAxis;

typedef enum { BF_LINE_SOLID, BF_LINE_DASHED, BF_LINE_DOTTED, BF_LINE_NONE } BfLine;

typedef enum {
    BF_MARK_NONE,
    BF_MARK_DOT,
    BF_MARK_RING, /* hollow: paper inside */
    BF_MARK_HALF, /* half filled */
    BF_MARK_DIAMOND,
    BF_MARK_SQUARE,
    BF_MARK_CROSS,
    BF_MARK_HANDLE, /* a dot with a halo, which invites dragging */
} BfMark;

/* A zeroed pen draws a solid line of ordinary weight in the first series colour. */
typedef struct {
    BfInk ink;
    BfLine line;
    BfMark mark;
    double weight;      /* of the line, relative to a data curve; 0 means 1 */
    double size;        /* of the marks, relative to a data point; 0 means 1 */
    double fade;        /* 0 is opaque, 1 invisible */
    const char *legend; /* copied; layers with the same legend share one entry */
    const char *name;   /* copied; plain text. Only named layers are exported as numbers */
    double haze;        /* 0 to 1: how far the ink is mixed with paper, while it stays opaque */
} BfPen;

typedef enum { BF_ABOVE, BF_BELOW, BF_LEFT, BF_RIGHT } BfSide;

typedef struct {
    guint8 cell;
    BfColour colour;
    const char *label;
} BfSwatch;

typedef enum { BF_RAMP_NONE, BF_RAMP_SEQUENTIAL, BF_RAMP_DIVERGING } BfRamp;

/* What the cells of a colour map mean. Cell 0 is paper. With a ramp, cells 1 to BF_RAMP_CELLS run
 * along `scale`; a diverging ramp has zero at its middle cell, whatever the two ends are. Swatches
 * colour single cells, and those with a label appear in the legend. */
#define BF_RAMP_CELLS 239
typedef struct {
    BfRamp ramp;
    BfInterval scale;
    const char *label;
    const BfSwatch *swatches;
    guint n_swatches;
} BfColourKey;

/* The cell that shows a value on the key's ramp. Values beyond the ends take the end cells. */
guint8 bf_colour_key_cell(const BfColourKey *key, double value);

typedef struct {
    BfAxis x, y;
    char *notice; /* plain text shown in the plot: why a run stopped, or why nothing is there */
    GPtrArray *layers;
} BfFigure;

BfFigure *bf_figure_new(void);
void bf_figure_free(BfFigure *figure);

/* Layers are drawn in the order they were added, and copy what they are given. */

/* A line through the points with the pen's mark on each. Points that cannot be shown break it. */
void bf_figure_add_path(BfFigure *figure, BfPen pen, const BfPoint *points, gsize n_points);
/* Up to millions of fine dots, whose ink builds up where they crowd. */
void bf_figure_add_cloud(BfFigure *figure, BfPen pen, const BfPoint *points, gsize n_points);
/* Arrows of one length on paper, centred on `points`, along `directions` in data units. With
 * BF_LINE_NONE only the heads are drawn, to mark the direction of a curve. */
void bf_figure_add_arrows(BfFigure *figure, BfPen pen, const BfPoint *points,
                          const BfPoint *directions, gsize n_arrows);
/* Lines across the whole plot. A vertical one carries the pen's mark at its foot. */
void bf_figure_add_vertical(BfFigure *figure, BfPen pen, double x);
void bf_figure_add_horizontal(BfFigure *figure, BfPen pen, double y);
/* Text beside a point, moved if need be to stay inside the plot and off earlier labels. */
void bf_figure_add_label(BfFigure *figure, BfInk ink, BfPoint at, BfSide side, const char *markup);
/* Cells are the pen's opacity, 0 to 255. */
void bf_figure_add_density(BfFigure *figure, BfPen pen, BfImage *image);
void bf_figure_add_colour_map(BfFigure *figure, const BfColourKey *key, BfImage *image);

/* Rows of markup, one unit of y high each, from the top of the y axis down; the first is the
 * heading. The table spreads over the figure's width. */
void bf_figure_add_table(BfFigure *figure, const char *const *cells, guint n_rows, guint n_columns);

/* Whether nothing but labels and lines across the plot falls within the axes. */
gboolean bf_figure_is_blank(const BfFigure *figure);

typedef void (*BfPointsFunc)(const char *name, const BfPoint *points, gsize n_points,
                             gpointer data);
/* Visits the named paths and clouds. */
void bf_figure_foreach_named(const BfFigure *figure, BfPointsFunc func, gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfFigure, bf_figure_free)
