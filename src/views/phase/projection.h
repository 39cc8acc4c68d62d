/* A box in three dimensions, seen from some side and drawn on a flat figure. */
#pragma once

#include "views/request.h"

#define BF_SPACE_AXES 3

/* The box runs from −1 to 1 each way, and its third axis is upright. */
typedef struct {
    BfScale scales[BF_SPACE_AXES];
    double right[BF_SPACE_AXES], up[BF_SPACE_AXES], out[BF_SPACE_AXES]; /* the viewer's */
} BfSpace;

/* Takes the panel's turn, tilt and magnification, and gives the figure scales to suit. */
void bf_space_aim(BfSpace *space, const BfRequest *request, BfFigure *figure);

/* Not a number for values outside the box. */
BfPoint bf_space_project(const BfSpace *space, const double *values);

/* The far walls, with the axes' labels, which are markup, and their end values. */
void bf_space_add_box(const BfSpace *space, BfFigure *figure, char *const *labels);

/* A run of points, three values each. */
typedef struct {
    BfPen pen;
    const GArray *values;
} BfSpaceCurve;

/* Draws from the back to the front, thinner and paler with distance. */
void bf_space_add_curves(const BfSpace *space, BfFigure *figure, const GArray *curves);
