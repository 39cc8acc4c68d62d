/* How well a series is forecast from its own past, beside a linear forecast and shuffled copies. */
#include "analysis/samples.h"
#include "observations/forecast/forecast.h"
#include "scene/labels.h"
#include "scene/settings/settings.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>

typedef enum { SHUFFLED, LINEAR, SIMPLEX, N_FORECASTERS } Forecaster;

/* The linear forecast is given its best order, as it is in the conclusion. */
static double skill_of(const BfForecast *forecast, Forecaster method, gboolean by_horizon,
                       guint place)
{
    const BfSkill *skill = by_horizon ? bf_forecast_skill(forecast, forecast->best_dimension, place)
                                      : bf_forecast_skill(forecast, place, 1);
    double linear = skill->linear;

    for (guint order = 1; by_horizon && order <= forecast->plan.last_dimension; order++)
        linear = fmax(linear, bf_forecast_skill(forecast, order, place)->linear);
    return method == SIMPLEX ? skill->simplex : method == LINEAR ? linear : skill->best_shuffled;
}

static void draw_skill(BfFigure *figure, const BfForecast *forecast, Forecaster method,
                       gboolean by_horizon, BfExtent *heights)
{
    const BfPen pens[N_FORECASTERS] = {
        {BF_INK_MUTED, BF_LINE_DOTTED, .weight = 0.8, .legend = _("Shuffled"), .name = "shuffled"},
        {bf_ink_series(1), BF_LINE_DASHED, BF_MARK_SQUARE, 0.8, 0.8, .legend = _("Linear"),
         .name = "linear"},
        /* Translators: the forecast from the most similar past states */
        {bf_ink_series(0), .mark = BF_MARK_DOT, .legend = _("Nonlinear"), .name = "simplex"},
    };
    guint n = by_horizon ? forecast->plan.last_horizon : forecast->plan.last_dimension;
    BfPoint points[BF_MAX_FORECAST_HORIZON];

    for (guint i = 0; i < n; i++) {
        points[i] = (BfPoint){i + 1, skill_of(forecast, method, by_horizon, i + 1)};
        bf_extent_add(heights, points[i].y);
    }
    bf_figure_add_path(figure, pens[method], points, n);
}

static const char *headline(BfForecastVerdict verdict)
{
    static const char *const headlines[] = {
        [BF_FORECAST_TOO_SHORT] = N_("Too short to tell"),
        [BF_FORECAST_TREND] = N_("It drifts"),
        [BF_FORECAST_NOISE] = N_("Like noise"),
        [BF_FORECAST_UNDECIDED] = N_("Undecided"),
        [BF_FORECAST_REGULAR] = N_("Like a regular cycle"),
        [BF_FORECAST_LINEAR] = N_("No evidence of chaos"),
        [BF_FORECAST_NONLINEAR] = N_("Consistent with chaos"),
    };
    return _(headlines[verdict]);
}

/* What was examined and found, and on a second line the conclusion in full. */
static char *summarise(BfPanel panel, const BfForecast *forecast)
{
    g_autofree char *name = bf_label_source(panel.scene);
    g_autofree char *first = g_strdup_printf(
        bf_panel_choice(panel, BF_SETTING_SOURCE).index == BF_SOURCE_RUN ? _("The model’s %s: %s")
                                                                         : _("The data “%s”: %s"),
        name, headline(forecast->verdict));

    /* A sketch has none. */
    return *forecast->conclusion ? g_strconcat(first, "\n", forecast->conclusion, NULL) : NULL;
}

void bf_build_skill(BfRequest *request, BfFigure *figure)
{
    gboolean by_horizon = request->panel.view == BF_VIEW_SKILL_HORIZON;
    BfForecastInput input = {bf_samples_input(request->panel.scene)};
    const BfForecast *forecast = bf_request_ask(request, &bf_forecast_analysis, &input);
    guint last = forecast == NULL ? 10
                 : by_horizon     ? forecast->plan.last_horizon
                                  : forecast->plan.last_dimension;
    BfExtent heights = {0, 1, 1};
    g_autofree char *ahead = g_strdup_printf(_("Values ahead, in dimension %u"),
                                             forecast ? forecast->best_dimension : 1);

    for (Forecaster method = 0; forecast != NULL && method < N_FORECASTERS; method++)
        draw_skill(figure, forecast, method, by_horizon, &heights);
    figure->x.scale = bf_axis_span(request->panel, BF_X, (BfInterval){0.6, last + 0.4});
    figure->x.whole = TRUE;
    figure->y.scale = bf_axis_span(request->panel, BF_Y, (BfInterval){heights.low - 0.05, 1.05});
    bf_request_name_axis(request, figure, BF_X, by_horizon ? "horizon" : "dimension",
                         g_markup_escape_text(by_horizon ? ahead : _("Embedding dimension"), -1));
    bf_request_name_axis(request, figure, BF_Y, "skill",
                         g_markup_escape_text(_("Forecast skill"), -1));
    if (forecast != NULL)
        request->summary = summarise(request->panel, forecast);
}
