/* The background of a flow's phase portrait: arrows, nullclines and separatrices. */
#include "dynamics/equilibria/landmarks.h"
#include "dynamics/field.h"
#include "scene/axes.h"
#include "scene/data.h"
#include "scene/labels.h"
#include "views/phase/phase.h"

#include <glib/gi18n-lib.h>

#define ARROW_SPACING 26 /* logical pixels */
#define MOST_ARROWS 60   /* each way */

/* With more variables, or with time in the rules, a point of the plane has no one direction. */
gboolean bf_phase_has_nullclines(BfPanel panel)
{
    const BfSystem *system = bf_scene_model(panel.scene)->system;
    BfPhaseAxis x = bf_phase_axis(panel, BF_X), y = bf_phase_axis(panel, BF_Y);

    return system->kind == BF_KIND_FLOW && system->n_variables == 2 && !bf_phase_is_solid(panel) &&
           !bf_system_uses_time(system) && x.is_plain && y.is_plain && x.variable != y.variable;
}

gboolean bf_phase_has_field(BfPanel panel)
{
    return bf_phase_axis(panel, BF_X).name == NULL || bf_phase_has_nullclines(panel);
}

static guint count_arrows(const BfRequest *request, double length)
{
    return (guint)CLAMP(length / (ARROW_SPACING * request->page.style.magnify), 2, MOST_ARROWS);
}

static void add_arrows(const BfRequest *request, BfFigure *figure, const BfSetup *flow,
                       const BfPlane *plane)
{
    guint columns = count_arrows(request, request->area.width);
    guint n = columns * count_arrows(request, request->area.height);
    double origin = plane->x == BF_PLANE_TIME ? bf_scene_clock(request->panel.scene).origin : 0;
    g_autofree double *cells = NULL;
    g_autofree BfPoint *places = g_new(BfPoint, n);
    g_autofree BfPoint *directions = g_new(BfPoint, n);
    BfPlane timed = *plane;

    timed.x_span.from -= origin;
    timed.x_span.to -= origin;
    timed.x_span.log = timed.x_span.log && timed.x_span.from > 0;
    cells = bf_field_rates(flow, &timed, columns, n / columns);
    for (guint i = 0; i < n; i++) {
        places[i] = (BfPoint){origin + cells[4 * i], cells[4 * i + 1]};
        directions[i] = (BfPoint){cells[4 * i + 2], cells[4 * i + 3]};
    }
    bf_figure_add_arrows(figure, (BfPen){BF_INK_MUTED, .weight = 0.5, .fade = 0.35}, places,
                         directions, n);
}

static void add_nullcline(BfFigure *figure, const BfSetup *flow, const BfPlane *plane,
                          BfPhaseAxis axis)
{
    g_autoptr(GArray) lines = bf_field_nullcline(flow, plane, axis.variable);
    g_autofree char *rate = bf_label_rate(axis.name);
    g_autofree char *legend = g_strconcat(rate, " = 0", NULL);
    g_autofree char *name = g_strconcat(axis.name, " nullcline", NULL);

    bf_figure_add_path(figure,
                       (BfPen){bf_ink_series(2 + 2 * axis.variable), .weight = 0.7,
                               .legend = legend, .name = name},
                       (const BfPoint *)lines->data, lines->len / 2);
}

void bf_phase_add_field(BfRequest *request, BfFigure *figure)
{
    BfPhaseAxis x = bf_phase_axis(request->panel, BF_X), y = bf_phase_axis(request->panel, BF_Y);
    BfSetup flow = request->setup;
    BfPlane plane = {x.name ? x.variable : BF_PLANE_TIME, y.variable, figure->x.scale,
                     figure->y.scale, flow.start};

    flow.system = bf_request_model(request)->system;
    if (bf_panel_switch(request->panel, "field"))
        add_arrows(request, figure, &flow, &plane);
    if (bf_panel_switch(request->panel, "nullclines")) {
        add_nullcline(figure, &flow, &plane, x);
        add_nullcline(figure, &flow, &plane, y);
    }
}

void bf_phase_add_separatrices(BfRequest *request, BfFigure *figure, const GPtrArray *equilibria)
{
    BfPhaseAxis x = bf_phase_axis(request->panel, BF_X), y = bf_phase_axis(request->panel, BF_Y);
    gboolean swapped = x.variable > y.variable;
    BfInterval first = swapped ? figure->y.scale : figure->x.scale;
    BfInterval second = swapped ? figure->x.scale : figure->y.scale;
    g_autoptr(GPtrArray) separatrices = NULL;

    if (!x.is_plain || !y.is_plain || x.variable == y.variable)
        return;
    separatrices = bf_separatrices_trace(
        &request->setup, equilibria, (BfPlaneBox){{first.from, second.from}, {first.to, second.to}},
        request->monitor.cancellable);
    for (guint i = 0; i < separatrices->len; i++) {
        const BfSeparatrix *separatrix = separatrices->pdata[i];
        g_autofree BfPoint *points = g_new(BfPoint, separatrix->points->len);

        for (guint k = 0; k < separatrix->points->len; k++) {
            BfPoint point = g_array_index(separatrix->points, BfPoint, k);
            points[k] = swapped ? (BfPoint){point.y, point.x} : (BfPoint){point.x, point.y};
        }
        bf_figure_add_path(
            figure,
            (BfPen){BF_INK_TEXT, separatrix->is_stable ? BF_LINE_SOLID : BF_LINE_DASHED,
                    .weight = 0.55, .fade = 0.15,
                    .legend = separatrix->is_stable ? _("Separatrix") : NULL,
                    .name = separatrix->is_stable ? "stable manifold" : "unstable manifold"},
            points, separatrix->points->len);
    }
}
