/* What a variable settles on, against a parameter. */
#include "analysis/diagram/diagram.h"
#include "scene/axes.h"
#include "scene/settings/choices.h"
#include "views/marks.h"
#include "views/parameter/branches.h"

#include <glib/gi18n-lib.h>

/* Under branches the density steps back. */
#define BACKDROP_FADE 0.45

static BfPen pen_for(const BfDiagram *diagram, guint layer)
{
    switch (diagram->origins[layer]) {
    case BF_FROM_SEVERAL:
        return (BfPen){bf_ink_series(1), .legend = _("Other starts")};
    case BF_FROM_BELOW:
        return (BfPen){bf_ink_series(1), .legend = _("Swept up")};
    case BF_FROM_ABOVE:
        return (BfPen){BF_INK_DENSITY, .legend = _("Swept down")};
    default:
        return (BfPen){BF_INK_DENSITY, .legend = diagram->n_layers > 1 ? _("This start") : NULL};
    }
}

static BfInterval heights(BfRequest *request, const BfDiagram *diagram, const char *name)
{
    BfInterval scale;

    if (diagram == NULL || bf_axis_stated(request->panel, BF_Y, "zoom", &scale) ||
        bf_axis_stated(request->panel, BF_Y, "range", &scale))
        return bf_axis_over(request->panel, BF_Y, name);
    /* A sketch's rough range is not worth holding on to. */
    request->fitted[BF_Y] =
        request->is_pending && !request->is_moving
            ? request->held[BF_Y]
            : (BfHold){!request->is_stale || request->held[BF_Y].is_set, diagram->images[0]->y};
    return diagram->images[0]->y;
}

static void mark_equilibria(BfRequest *request, BfFigure *figure, guint variable)
{
    const GPtrArray *equilibria = bf_ask_marked_equilibria(request);
    double value = bf_scene_get(request->panel.scene, bf_panel_text(request->panel, "vary"));

    for (guint i = 0; equilibria != NULL && i < equilibria->len; i++) {
        const BfEquilibrium *equilibrium = equilibria->pdata[i];

        for (guint point = 0;
             equilibrium->type != BF_EQUILIBRIUM_LINE && point < equilibrium->period; point++)
            bf_mark_equilibrium(
                request, figure, equilibrium, point,
                (BfPoint){value, bf_equilibrium_point(equilibrium, point)[variable]});
    }
}

static void build(BfRequest *request, BfFigure *figure)
{
    const char *varied = bf_panel_text(request->panel, "vary");
    const char *name = bf_panel_text(request->panel, "variable");
    guint variable = bf_model_find_variable(bf_request_model(request), name);
    gboolean has_branches = bf_panel_switch(request->panel, "branches");
    const BfDiagram *diagram = bf_ask_diagram(request);

    figure->x.scale = bf_axis_over(request->panel, BF_X, varied);
    figure->y.scale = heights(request, diagram, name);
    if (has_branches && bf_panel_text(request->panel, "y-zoom") == NULL &&
        bf_panel_text(request->panel, "y-range") == NULL)
        figure->y.scale = bf_widen_for_branches(request, figure->y.scale, variable);
    bf_request_name_quantity(request, figure, BF_X, varied);
    bf_request_name_quantity(request, figure, BF_Y, name);
    for (guint i = 0; diagram != NULL && i < diagram->n_layers; i++) {
        BfPen pen = pen_for(diagram, i);

        pen.fade = has_branches && diagram->n_layers == 1 ? BACKDROP_FADE : 0;
        bf_figure_add_density(figure, pen, diagram->images[i]);
    }
    if (diagram != NULL && diagram->is_blank)
        bf_figure_notify(figure, _("All the runs tried in this range diverge or stop."));
    if (request->numbers != NULL)
        bf_diagram_add_numbers(request, figure->y.scale);
    if (has_branches)
        bf_draw_branches(request, figure, variable);
    bf_mark_varied_parameter(request, figure);
    mark_equilibria(request, figure, variable);
}

static void list_origins(const BfScene *scene, GArray *choices)
{
    bf_choices_add(choices, "start", g_strdup(_("This start")));
    bf_choices_add(choices, "several", g_strdup(_("Several starts")));
    bf_choices_add(choices, "up-down", g_strdup(_("Swept up and down")));
}

static gboolean can_have_branches(BfPanel panel)
{
    return bf_equilibria_exist(bf_scene_system(panel.scene), NULL);
}

const BfView bf_bifurcation_view = {
    "bifurcation",
    N_("Bifurcation diagram"),
    .options =
        (const BfOption[]){
            {"variable", BF_OPTION_CHOICE, N_("Variable"), .list = bf_list_variables,
             .applies = bf_has_several_variables, .resets = "y-range y-zoom y-held"},
            {"from", BF_OPTION_CHOICE, N_("Runs begin from"), .list = list_origins},
            {"turns", BF_OPTION_SWITCH, N_("Maxima and minima"), "no", .applies = bf_is_forced,
             .resets = "y-range y-zoom y-held"},
            {"branches", BF_OPTION_SWITCH, N_("Stable and unstable branches"), "no",
             .applies = can_have_branches},
            {0},
        },
    .scene_options = (const char *const[]){"vary", "settle", "keep", "follow", NULL},
    .along_parameter = TRUE,
    .obstacle = bf_view_needs_parameter,
    .build = build,
};
