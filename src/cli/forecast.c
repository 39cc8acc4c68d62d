#include "observations/forecast/forecast.h"
#include "analysis/samples.h"
#include "base/csv.h"
#include "base/error.h"
#include "cli/data.h"
#include "model/name.h"
#include "scene/data.h"

#include <math.h>

#define DEFAULT_TRANSIENT 200
#define MOST_TIME 1e8

static char *column_name, *dimensions, *horizons, *noise_text, *seed_text;
static char *samples_text, *every_text, *transient_text;
static gboolean takes_logs;
static BfAdjustments adjustments;

static gboolean is_model(const char *argument, GFile *file)
{
    g_autofree char *lower = g_ascii_strdown(argument, -1);

    if (g_str_has_prefix(argument, BF_SERIES_PREFIX))
        return FALSE;
    return file == NULL || g_str_has_suffix(lower, ".model") || g_str_has_suffix(lower, ".ode") ||
           g_str_has_suffix(lower, ".bifurca");
}

static gboolean asks_for_run(void)
{
    return samples_text || every_text || transient_text || adjustments.assignments ||
           adjustments.example;
}

static BfSamples *observe(const BfInvocation *invocation, GError **error)
{
    g_autoptr(BfDataset) dataset = NULL;
    int column = 0;

    if (asks_for_run()) {
        bf_usage_error(error, _("--set, --example, --samples, --every and --transient apply only "
                                "to a model."));
        return NULL;
    }
    if (!(dataset = bf_open_table(invocation, invocation->operands[0], FALSE, error)) ||
        (column_name && (column = bf_dataset_find_column(dataset, column_name, error)) < 0))
        return NULL;
    if (column_name == NULL && dataset->n_columns > 1) {
        bf_usage_error(error, _("Say which column to forecast, as in --column “%s”."),
                       dataset->columns[0].name);
        return NULL;
    }
    return bf_samples_from_column(dataset, column, error);
}

static BfSamples *simulate_scene(const BfScene *scene, GError **error)
{
    const BfModel *model = bf_scene_model(scene);
    BfPanel whole = bf_scene_whole(scene);
    g_autofree char *name =
        bf_name_canonical(column_name ? column_name : bf_panel_text(whole, "sampled"));
    int variable = bf_model_find_variable(model, name);
    BfSetup setup = bf_scene_setup(scene);
    gboolean is_map = setup.system->kind == BF_KIND_MAP;
    double unit = is_map ? 1 : bf_setup_time_per_count(&setup);
    double every = is_map ? 1 : bf_panel_number(whole, "sample-every"),
           transient = DEFAULT_TRANSIENT * unit;
    guint n = (guint)bf_panel_number(whole, "samples");

    if (!bf_read_count("--samples", samples_text, 8, BF_MAX_FORECAST_SAMPLES, &n, error) ||
        !bf_read_number("--every", every_text, 1e-12, MOST_TIME / n, &every, error) ||
        !bf_read_number("--transient", transient_text, 0, MOST_TIME, &transient, error))
        return NULL;
    if (variable < 0)
        bf_fail(error, _("%s has no variable “%s”."), model->id, column_name);
    else if (is_map && (every != floor(every) || transient != floor(transient)))
        bf_usage_error(error, _("For a map, --every and --transient are whole numbers of steps."));
    else
        return bf_samples_from_run(&setup, variable, transient, every, n, NULL, error);
    return NULL;
}

/* A scene gives its data unless it examines its run, and its own noise and logarithms. */
static BfSamples *sample_scene(const char *argument, GFile *file, double *noise, guint *seed,
                               GError **error)
{
    g_autoptr(BfDocument) document =
        file ? bf_document_open(file, NULL, error) : bf_document_open_built_in(argument, error);
    const BfDataset *dataset;
    BfPanel whole;
    int column;

    if (document == NULL || !bf_document_adjust(document, &adjustments, error))
        return NULL;
    whole = bf_scene_whole(bf_document_scene(document));
    takes_logs |= bf_panel_switch(whole, "logarithms");
    *seed = (guint)bf_panel_number(whole, "seed");
    if ((column = bf_source_column(whole)) < 0 || asks_for_run()) {
        *noise = bf_panel_number(whole, "noise");
        return simulate_scene(whole.scene, error);
    }
    dataset = bf_scene_observations(whole.scene)->dataset;
    if (column_name != NULL && (column = bf_dataset_find_column(dataset, column_name, error)) < 0)
        return NULL;
    return bf_samples_from_column(dataset, column, error);
}

static BfSamples *take_samples(const BfInvocation *invocation, guint *seed, GError **error)
{
    const char *argument = invocation->operands[0];
    g_autoptr(GFile) file = bf_argument_file(argument, NULL);
    g_autoptr(BfSamples) plain = NULL;
    g_autoptr(BfSamples) scaled = NULL;
    double noise = 0;

    if (!(plain = is_model(argument, file) ? sample_scene(argument, file, &noise, seed, error)
                                           : observe(invocation, error)) ||
        !bf_read_number("--noise", noise_text, 0, 100, &noise, error) ||
        !bf_read_count("--seed", seed_text, 0, G_MAXUINT32, seed, error) ||
        !(scaled = takes_logs ? bf_samples_log10(plain, error) : bf_samples_ref(plain)))
        return NULL;
    return bf_samples_add_noise(scaled, noise, *seed);
}

/* "A:B", or one number. */
static gboolean read_range(const char *option, const char *text, guint most, guint *first,
                           guint *last, GError **error)
{
    g_auto(GStrv) ends = text ? g_strsplit(text, ":", 2) : NULL;

    return text == NULL ||
           (bf_read_count(option, ends[0] ? ends[0] : "", 1, most, first, error) &&
            bf_read_count(option, ends[1] ? ends[1] : ends[0], *first, most, last, error));
}

static gboolean print(const BfForecast *forecast, GError **error)
{
    g_autoptr(GString) table =
        g_string_new("dimension,horizon,skill,linear,shuffled,best_shuffled,forecasts\n");
    const BfForecastPlan *plan = &forecast->plan;

    for (guint dimension = plan->first_dimension; dimension <= plan->last_dimension; dimension++)
        for (guint horizon = plan->first_horizon; horizon <= plan->last_horizon; horizon++) {
            const BfSkill *skill = bf_forecast_skill(forecast, dimension, horizon);
            const double cells[] = {dimension,         horizon,         skill->simplex,
                                    skill->linear,     skill->shuffled, skill->best_shuffled,
                                    skill->n_forecasts};

            for (guint i = 0; i < G_N_ELEMENTS(cells); i++)
                bf_csv_number(table, cells[i]);
            bf_csv_end_row(table);
        }
    if (!bf_flush(table, error))
        return FALSE;
    g_printerr("%s\n", forecast->conclusion);
    return TRUE;
}

static gboolean run(BfInvocation *invocation, GError **error)
{
    g_autoptr(BfSamples) samples = NULL;
    g_autoptr(BfForecast) forecast = NULL;
    BfForecastPlan plan;
    guint seed = 1;

    if (!(samples = take_samples(invocation, &seed, error)))
        return FALSE;
    plan = bf_forecast_plan_for(samples);
    plan.seed = seed;
    return read_range("--dimension", dimensions, BF_MAX_FORECAST_DIMENSION, &plan.first_dimension,
                      &plan.last_dimension, error) &&
           read_range("--horizon", horizons, BF_MAX_FORECAST_HORIZON, &plan.first_horizon,
                      &plan.last_horizon, error) &&
           (forecast = bf_forecast_new(samples, plan, &invocation->monitor, error)) &&
           print(forecast, error);
}

const BfCommand bf_forecast_command = {
    "forecast",
    "FILE|MODEL",
    N_("Chaos or noise? Print the skill of forecasts"),
    .n_operands = 1,
    .options =
        (const GOptionEntry[]){
            {"column", 0, 0, G_OPTION_ARG_STRING, &column_name,
             N_("The column or variable to forecast"), N_("NAME")},
            {"log10", 0, 0, G_OPTION_ARG_NONE, &takes_logs, N_("Take logarithms first")},
            {"dimension", 0, 0, G_OPTION_ARG_STRING, &dimensions,
             N_("How many successive values make a state"), N_("FROM:TO")},
            {"horizon", 0, 0, G_OPTION_ARG_STRING, &horizons, N_("How many values ahead"),
             N_("FROM:TO")},
            {"noise", 0, 0, G_OPTION_ARG_STRING, &noise_text,
             N_("Add noise of this many times the series’ standard deviation"), "X"},
            {"seed", 0, 0, G_OPTION_ARG_STRING, &seed_text,
             N_("The seed of the noise and the shuffles"), "N"},
            {"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, &adjustments.assignments,
             N_("Set a parameter, or a variable’s start"), N_("NAME=VALUE")},
            {"example", 0, 0, G_OPTION_ARG_STRING, &adjustments.example,
             N_("Begin from one of the model’s examples"), N_("NAME")},
            {"samples", 0, 0, G_OPTION_ARG_STRING, &samples_text,
             N_("How many values to take from a model"), "N"},
            {"every", 0, 0, G_OPTION_ARG_STRING, &every_text, N_("The time between those values"),
             "DT"},
            {"transient", 0, 0, G_OPTION_ARG_STRING, &transient_text,
             N_("The time before the first of them"), "T"},
            BF_TABLE_OPTIONS,
            {NULL},
        },
    .run = run,
};
