/* How well a series is forecast from its own past, beside a linear forecast and shuffled copies. */
#include "analysis/cache.h"
#include "analysis/samples.h"
#include "views/observed.h"

#include <glib/gi18n-lib.h>

typedef enum { SHUFFLED, LINEAR, SIMPLEX, N_RIVALS } Rival;

extern const BfView bf_skill_horizon_view;

static gpointer run_forecast(BfRequest *request, GError **error)
{
    return bf_source_forecast(request->panel.scene, &request->monitor, error);
}

static const BfStudy FORECAST = {BF_STUDY_START, BF_SOURCE_KEYS, BF_NOISE_KEYS, .run = run_forecast,
                                 .free_answer = (GDestroyNotify)bf_forecast_unref};

/* The linear forecast is given its best order, as it is in the conclusion. */
static double skill_of(const BfForecast *forecast, Rival rival, gboolean by_horizon, guint place)
{
    const BfSkill *skill = by_horizon ? bf_forecast_skill(forecast, forecast->best_dimension, place)
                                      : bf_forecast_skill(forecast, place, 1);
    double linear = skill->linear;

    for (guint order = 1; by_horizon && order <= forecast->plan.last_dimension; order++)
        linear = fmax(linear, bf_forecast_skill(forecast, order, place)->linear);
    return rival == SIMPLEX ? skill->simplex : rival == LINEAR ? linear : skill->best_shuffled;
}

static void draw_rival(BfFigure *figure, const BfForecast *forecast, Rival rival,
                       gboolean by_horizon, BfExtent *heights)
{
    const BfPen pens[N_RIVALS] = {
        {BF_INK_MUTED, BF_LINE_DOTTED, .weight = 0.8, .legend = _("Shuffled"), .name = "shuffled"},
        {bf_ink_series(1), BF_LINE_DASHED, BF_MARK_SQUARE, 0.8, 0.8, .legend = _("Linear"),
         .name = "linear"},
        /* Translators: the forecast from the most similar past states */
        {bf_ink_series(0), .mark = BF_MARK_DOT, .legend = _("Nonlinear"), .name = "simplex"},
    };
    guint n = by_horizon ? forecast->plan.last_horizon : forecast->plan.last_dimension;
    BfPoint points[BF_MAX_FORECAST_HORIZON];

    for (guint i = 0; i < n; i++) {
        points[i] = (BfPoint){i + 1, skill_of(forecast, rival, by_horizon, i + 1)};
        bf_extent_add(heights, points[i].y);
    }
    bf_figure_add_path(figure, pens[rival], points, n);
}

static const char *headline(BfForecastVerdict finding)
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
    return _(headlines[finding]);
}

/* What was examined and found, and on a second line the conclusion in full. */
static char *summarise(BfPanel panel, const BfForecast *forecast)
{
    g_autofree char *name = bf_source_name(panel);
    g_autofree char *first = g_strdup_printf(bf_source_column(panel) < 0 ? _("The model’s %s: %s")
                                                                         : _("The data “%s”: %s"),
                                             name, headline(forecast->finding));

    return g_strconcat(first, "\n", forecast->conclusion, NULL);
}

static void build(BfRequest *request, BfFigure *figure)
{
    gboolean by_horizon = request->panel.view == &bf_skill_horizon_view;
    const BfForecast *forecast = bf_request_ask(request, &FORECAST);
    guint last = forecast == NULL ? 10
                 : by_horizon     ? forecast->plan.last_horizon
                                  : forecast->plan.last_dimension;
    BfExtent heights = {0, 1, 1};
    g_autofree char *ahead = g_strdup_printf(_("Values ahead, in dimension %u"),
                                             forecast ? forecast->best_dimension : 1);

    for (Rival rival = 0; forecast != NULL && rival < N_RIVALS; rival++)
        draw_rival(figure, forecast, rival, by_horizon, &heights);
    figure->x.scale = bf_axis_span(request->panel, BF_X, 0.6, last + 0.4);
    figure->x.whole = TRUE;
    figure->y.scale = bf_axis_span(request->panel, BF_Y, heights.low - 0.05, 1.05);
    bf_request_name_axis(request, figure, BF_X, by_horizon ? "horizon" : "dimension",
                         g_markup_escape_text(by_horizon ? ahead : _("Embedding dimension"), -1));
    bf_request_name_axis(request, figure, BF_Y, "skill",
                         g_markup_escape_text(_("Forecast skill"), -1));
    if (forecast != NULL)
        request->summary = summarise(request->panel, forecast);
}

const BfView bf_skill_dimension_view = {
    "skill-dimension",
    N_("Skill by dimension"),
    .scene_options = bf_source_options,
    .build = build,
};

const BfView bf_skill_horizon_view = {
    "skill-horizon",
    N_("Skill by horizon"),
    .scene_options = bf_source_options,
    .build = build,
};
