#include "views/cobweb/cobweb.h"

#include "scene/settings/conditions.h"
#include "views/runs.h"
#include "views/views.h"

#define DIAGONAL_POINTS 64

void bf_build_cobweb(BfRequest *request, BfFigure *figure)
{
    if (bf_is_map_of_one_variable(request->panel))
        bf_build_staircase(request, figure);
    else if (bf_shows_growth_curve(request->panel))
        bf_build_growth_curve(request, figure);
    else
        bf_build_return_map(request, figure);
}

void bf_add_diagonal(BfFigure *figure)
{
    BfPoint points[DIAGONAL_POINTS];

    for (guint i = 0; i < DIAGONAL_POINTS; i++)
        points[i].x = points[i].y = bf_interval_at(figure->x.scale, i / (DIAGONAL_POINTS - 1.0));
    bf_figure_add_path(figure, (BfPen){BF_INK_MUTED, .weight = 0.6}, points, DIAGONAL_POINTS);
}

void bf_add_start_on_axis(BfRequest *request, BfFigure *figure, double height)
{
    const char *name = bf_request_model(request)->variables[0].name;

    bf_add_draggable(request, figure, BF_INK_MARKER,
                     (BfHandle){BF_GRIP_POINT, {request->setup.start[0], height}, name});
    bf_request_add_handle(request, (BfHandle){BF_GRIP_ANYWHERE, .x_name = name});
}
