/* The background of a flow's phase portrait: arrows, nullclines and separatrices. */
#include "analysis/curves.h"
#include "dynamics/equilibria/landmarks.h"
#include "dynamics/traits/traits.h"
#include "scene/axes.h"
#include "scene/data.h"
#include "scene/labels.h"
#include "scene/settings/settings.h"
#include "views/observed.h"
#include "views/phase/phase.h"
#include "views/runs.h"

#include <glib/gi18n-lib.h>

#define ARROW_SPACING 26 /* logical pixels */
#define MOST_ARROWS 60   /* each way */

static BfPhasePlane plane_of(const BfRequest *request, const BfFigure *figure)
{
    return (BfPhasePlane){
        request->setup,
        {bf_phase_axis(request->panel, BF_X), bf_phase_axis(request->panel, BF_Y)},
        figure->x.scale,
        figure->y.scale,
        bf_scene_clock(request->panel.scene).origin};
}

static guint count_arrows(const BfRequest *request, double length)
{
    return (guint)CLAMP(length / (ARROW_SPACING * request->page.style.magnify), 2, MOST_ARROWS);
}

static void add_arrows(const BfRequest *request, BfFigure *figure, const BfPhasePlane *plane)
{
    guint columns = count_arrows(request, request->area.width);
    guint n = columns * count_arrows(request, request->area.height);
    g_autofree BfPoint *places = g_new(BfPoint, n);
    g_autofree BfPoint *directions = g_new(BfPoint, n);

    bf_direction_field(plane, columns, n / columns, places, directions);
    bf_figure_add_arrows(figure, (BfPen){BF_INK_MUTED, .weight = 0.5, .fade = 0.35}, places,
                         directions, n);
}

static void add_nullcline(BfFigure *figure, const BfPhasePlane *plane, BfAxisName which)
{
    BfPhaseAxis axis = plane->axes[which];
    g_autoptr(GArray) lines = bf_nullcline(plane, which);
    g_autofree char *rate = bf_label_rate(axis.name);
    g_autofree char *legend = g_strconcat(rate, " = 0", NULL);
    g_autofree char *name = g_strconcat(axis.name, " nullcline", NULL);

    bf_figure_add_points(figure,
                         (BfPen){bf_ink_series(2 + 2 * axis.variable), .weight = 0.7,
                                 .legend = legend, .name = name},
                         lines);
}

void bf_phase_add_field(BfRequest *request, BfFigure *figure)
{
    BfPhasePlane plane = plane_of(request, figure);

    /* The flow's own, even where a method steps it. */
    plane.setup.system = bf_request_model(request)->system;
    if (bf_panel_switch(request->panel, BF_SETTING_PHASE_FIELD))
        add_arrows(request, figure, &plane);
    if (bf_panel_switch(request->panel, BF_SETTING_PHASE_NULLCLINES)) {
        add_nullcline(figure, &plane, BF_X);
        add_nullcline(figure, &plane, BF_Y);
    }
}

/* Where one species is absent: it parts nothing from anything. */
static gboolean is_along_an_axis(const GArray *points)
{
    BfExtent x = BF_NO_EXTENT, y = BF_NO_EXTENT;

    bf_points_extend(points, &x, &y);
    return (x.low == 0 && x.high == 0) || (y.low == 0 && y.high == 0);
}

void bf_phase_add_separatrices(BfRequest *request, BfFigure *figure, const GPtrArray *equilibria)
{
    BfPhasePlane plane = plane_of(request, figure);
    BfPhaseAxis x = plane.axes[BF_X], y = plane.axes[BF_Y];
    g_autoptr(GPtrArray) separatrices = NULL;

    if (!x.is_plain || !y.is_plain || x.variable == y.variable)
        return;
    plane.setup = bf_setup_allow_signs(&plane.setup);
    separatrices = bf_separatrices(&plane, equilibria, request->query.monitor.cancellable);
    for (guint i = 0; i < separatrices->len; i++) {
        const BfSeparatrix *separatrix = separatrices->pdata[i];

        if (is_along_an_axis(separatrix->points))
            continue;
        bf_figure_add_points(
            figure,
            (BfPen){BF_INK_TEXT, separatrix->is_stable ? BF_LINE_SOLID : BF_LINE_DASHED,
                    .weight = 0.55, .fade = 0.15,
                    .legend = separatrix->is_stable ? _("Separatrix") : NULL,
                    .name = separatrix->is_stable ? "stable manifold" : "unstable manifold"},
            separatrix->points);
    }
}
