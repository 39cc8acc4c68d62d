/* A box in three dimensions, seen from some side and drawn on a flat figure. */
#pragma once

#include "views/request.h"

#define BF_3D_AXES 3

/* The box runs from −1 to 1 each way, and its third axis is upright. */
typedef struct {
    BfInterval scales[BF_3D_AXES];
    double right[BF_3D_AXES], up[BF_3D_AXES], out[BF_3D_AXES]; /* the viewer's */
} BfProjection;

/* Takes the panel's turn, tilt and magnification, and gives the figure scales to suit. */
void bf_projection_aim(BfProjection *projection, const BfRequest *request, BfFigure *figure);

/* Not a number for values outside the box. */
BfPoint bf_project(const BfProjection *projection, const double *values);

/* The far walls, with the axes' labels, which are markup, and their end values. */
void bf_projection_add_box(const BfProjection *projection, BfFigure *figure, char *const *labels);

/* A run of points, three values each. */
typedef struct {
    BfPen pen;
    const GArray *values;
} BfCurve3d;

/* Draws from the back to the front, thinner and paler with distance. */
void bf_projection_add_curves(const BfProjection *projection, BfFigure *figure,
                              const GArray *curves);
