#include "data-claims.h"
#include "analysis/fit.h"
#include "analysis/samples.h"
#include "observations/fit/fit.h"
#include "observations/forecast/forecast.h"
#include "scene/scenes.h"

static double ask_table(const BfScene *scene, const char *claim)
{
    gboolean is_growth = g_str_has_suffix(claim, "-growth");
    BfObserved data = bf_observed_input(scene);
    g_autoptr(GArray) points =
        is_growth ? bf_observed_rates(&data, 0, TRUE) : bf_observed_in_time(&data, 0);
    BfPoint point =
        g_array_index(points, BfPoint, g_str_has_prefix(claim, "first-") ? 0 : points->len - 1);

    return g_str_has_suffix(claim, "-time") ? point.x : point.y;
}

static double ask_fit(const BfScene *scene, char **words)
{
    g_autoptr(BfFit) fit = fit_of(scene, NULL);

    for (guint i = 0; i < fit->n_estimates; i++)
        if (g_str_equal(fit->estimates[i].name, words[1]))
            return g_str_equal(*words, "estimate") ? fit->estimates[i].value
                                                   : fit->estimates[i].error;
    return NAN;
}

static BfForecast *forecast_of(const BfScene *scene)
{
    BfForecastInput input = {bf_samples_input(scene)};
    return bf_analysis_run(&bf_forecast_analysis, &input, NULL, NULL);
}

static double ask_forecast(const BfScene *scene, char **words)
{
    g_autoptr(BfForecast) forecast = forecast_of(scene);
    guint horizon = words[1] ? g_ascii_strtoull(words[1], NULL, 10) : 1;
    double linear = -1;

    if (g_str_equal(*words, "best-dimension"))
        return forecast->best_dimension;
    if (g_str_equal(*words, "skill"))
        return bf_forecast_skill(forecast, forecast->best_dimension, horizon)->simplex;
    for (guint order = 1; order <= forecast->plan.last_dimension; order++)
        linear = fmax(linear, bf_forecast_skill(forecast, order, horizon)->linear);
    return linear;
}

static double find_strongest_period(const BfScene *scene)
{
    g_auto(Drawing) drawing = draw_scene(scene, "spectrum");
    g_autoptr(GArray) peaks = numbers_in(&drawing, "peak");

    g_assert_cmpuint(peaks->len, ==, 1);
    return 1 / g_array_index(peaks, BfNumber, 0).x;
}

#define IS_ONE_OF(word, ...) g_strv_contains((const char *[]){__VA_ARGS__, NULL}, word)

double answer_data_claim(const BfScene *scene, char **words)
{
    g_autoptr(BfMisfit) misfit = NULL;
    BfMisfitInput input;

    if (g_regex_match_simple("^(first|last)-(time|count|growth)$", *words, 0, 0))
        return ask_table(scene, *words);
    if (IS_ONE_OF(*words, "estimate", "standard-error"))
        return ask_fit(scene, words);
    if (IS_ONE_OF(*words, "skill", "linear-skill", "best-dimension"))
        return ask_forecast(scene, words);
    if (g_str_equal(*words, "strongest-period"))
        return find_strongest_period(scene);
    if (!g_str_equal(*words, "misfit"))
        return NAN;
    input = bf_misfit_input(scene);
    misfit = bf_analysis_run(&bf_misfit_analysis, &input, NULL, NULL);
    return misfit->rms;
}

gboolean confirm_data_claim(const BfScene *scene, char **words)
{
    static const char *const verdicts[] = {"too-short", "trend",  "noise",    "undecided",
                                           "regular",   "linear", "nonlinear"};
    g_autoptr(BfForecast) forecast = g_str_equal(*words, "finding") ? forecast_of(scene) : NULL;
    g_autoptr(BfFit) fit = g_str_equal(*words, "is-fitted") ? fit_of(scene, NULL) : NULL;

    if (forecast != NULL)
        g_assert_cmpstr(verdicts[forecast->verdict], ==, words[1]);
    for (guint i = 0; fit != NULL && i < fit->n_estimates; i++)
        g_assert_cmpfloat_with_epsilon(
            bf_scene_get(scene, fit->estimates[i].name) / fit->estimates[i].value, 1, 1e-4);
    return forecast != NULL || fit != NULL;
}
