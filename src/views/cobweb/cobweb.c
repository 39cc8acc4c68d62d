#include "views/cobweb/cobweb.h"

#include "scene/settings/choices.h"
#include "views/runs.h"

#include <glib/gi18n-lib.h>

#define DIAGONAL_POINTS 64

static gboolean is_one_variable_rule(BfPanel panel)
{
    const BfSystem *system = bf_scene_system(panel.scene);
    return system->n_variables == 1 && !bf_system_uses_time(system);
}

static gboolean has_staircase(BfPanel panel)
{
    return is_one_variable_rule(panel) && bf_is_map(panel);
}

static gboolean can_choose_maxima(BfPanel panel)
{
    return is_one_variable_rule(panel) && bf_scene_system(panel.scene)->kind == BF_KIND_DELAY;
}

static gboolean has_growth_curve(BfPanel panel)
{
    return is_one_variable_rule(panel) && !bf_is_map(panel) && !bf_panel_switch(panel, "maxima");
}

static gboolean has_helper_curves(BfPanel panel)
{
    return has_growth_curve(panel) && bf_scene_model(panel.scene)->n_helpers > 0;
}

static const char *title(BfPanel panel)
{
    if (bf_panel_switch(panel, "per-capita"))
        return _("Growth per capita");
    return has_staircase(panel)      ? _("Cobweb")
           : has_growth_curve(panel) ? _("Growth curve")
                                     : _("Return map");
}

static void build(BfRequest *request, BfFigure *figure)
{
    if (has_staircase(request->panel))
        bf_build_staircase(request, figure);
    else if (has_growth_curve(request->panel))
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

#define NEW_AXES "x-range x-zoom x-held y-range y-zoom y-held"

const BfView bf_cobweb_view = {
    "cobweb",
    N_("Cobweb"),
    title,
    (const BfOption[]){
        {"iterate", BF_OPTION_WHOLE, N_("Also this iterate of the map"), "1", 1, 64,
         .applies = has_staircase},
        {"maxima", BF_OPTION_SWITCH, N_("Successive maxima"), "no", .applies = can_choose_maxima,
         .resets = NEW_AXES},
        {"per-capita", BF_OPTION_SWITCH, N_("Per capita"), "no", .applies = has_growth_curve,
         .resets = "y-range y-zoom y-held"},
        {"helpers", BF_OPTION_CHOICES, N_("Other quantities"), "none", .list = bf_list_helpers,
         .applies = has_helper_curves, .resets = "y-range y-zoom y-held"},
        {"variable", BF_OPTION_CHOICE, N_("Variable"), .list = bf_list_variables,
         .applies = bf_has_several_variables, .resets = NEW_AXES},
        {0},
    },
    .build = build,
};
