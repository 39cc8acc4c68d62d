/* Equilibria and cycles as every view marks them. */
#pragma once

#include "dynamics/equilibria/equilibria.h"
#include "views/request.h"

/* The BfEquilibrium of the scene and its cycles of the chosen period, or NULL if not yet known. */
const GPtrArray *bf_ask_equilibria(BfRequest *request);
/* The same, but NULL unless the scene marks them. */
const GPtrArray *bf_ask_marked_equilibria(BfRequest *request);

/* Makes room around those that are points. The array may be NULL. */
void bf_equilibria_extend(const GPtrArray *equilibria, guint variable, BfExtent *extent);

/* Filled if it attracts, hollow if it repels, half filled if neutral; solid, dashed or dotted. */
BfPen bf_equilibrium_pen(const BfEquilibrium *equilibrium);
/* "Stable spiral" */
const char *bf_equilibrium_kind(const BfEquilibrium *equilibrium);

/* A click that starts the run beside one of its points. */
BfHandle bf_equilibrium_handle(BfRequest *request, const BfEquilibrium *equilibrium, guint point,
                               BfPoint at);
/* Draws that and makes it clickable. */
void bf_mark_equilibrium(BfRequest *request, BfFigure *figure, const BfEquilibrium *equilibrium,
                         guint point, BfPoint at);
/* The same where `at` is a place on paper, which is not exported as numbers. */
void bf_mark_equilibrium_unlisted(BfRequest *request, BfFigure *figure,
                                  const BfEquilibrium *equilibrium, guint point, BfPoint at);
/* `places` has one for each of the line's points. */
void bf_mark_line_of_equilibria(BfFigure *figure, const BfEquilibrium *line, const BfPoint *places);
/* Marks them all in a plane of two variables, the second `lead` steps on in a cycle. */
void bf_mark_equilibria_in_plane(BfRequest *request, BfFigure *figure, const GPtrArray *equilibria,
                                 guint x, guint y, guint lead);

/* And as levels of one variable, in a figure against time that magnifies it by `factor`. */
void bf_mark_equilibria_in_time(BfRequest *request, BfFigure *figure, const GPtrArray *equilibria,
                                guint variable, double factor);
void bf_mark_inflection(BfFigure *figure, BfPoint at);

static inline const double *bf_equilibrium_point(const BfEquilibrium *equilibrium, guint point)
{
    return equilibrium->points + point % equilibrium->period * equilibrium->n_variables;
}

/* The line at the varied parameter's present value, which can be dragged. */
void bf_mark_varied_parameter(BfRequest *request, BfFigure *figure);
