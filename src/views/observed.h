/* A scene's data as the views draw it. Points are arrays of BfPoint. */
#pragma once

#include "observations/fit/misfit.h"
#include "views/request.h"

/* Either extent may be NULL. */
void bf_points_extend(const GArray *points, BfExtent *x, BfExtent *y);
/* Marks without a line, of which those that would hide each other are left out. The figure's axes
 * must be set. Exported numbers have them all, under the pen's name. */
void bf_add_scatter(BfRequest *request, BfFigure *figure, BfPen pen, const GArray *points);
/* The same in the look that data has. The legend is plain text, or NULL for "Data". */
void bf_add_observed(BfRequest *request, BfFigure *figure, BfInk ink, const char *legend,
                     const GArray *points);

/* The variable's column, or NULL. */
const char *bf_observed_name(const BfScene *scene, guint variable);
/* The horizontal axis as the run's time, or as the data's if there is any. */
void bf_name_time_axis(BfRequest *request, BfFigure *figure);

/* NULL if the scene has no data or the result is not yet known. */
const BfMisfit *bf_ask_misfit(BfRequest *request);
void bf_add_misfit(BfRequest *request, BfFigure *figure, const BfMisfit *misfit);
