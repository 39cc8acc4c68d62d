#include "analysis/samples.h"

#include "model/name.h"
#include "scene/data.h"
#include "scene/settings/choices.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define RUN "run"
#define COLUMN "column-"
/* In steps, seasons or units of time. */
#define TRANSIENT 200
#define LONGEST_LABEL 24

const char *const bf_source_options[] = {"source",     "sampled", "samples", "sample-every",
                                         "logarithms", "noise",   "seed",    NULL};

void bf_list_sources(const BfScene *scene, GArray *choices)
{
    const BfData *data = bf_scene_data(scene);

    bf_choices_add(choices, RUN, g_strdup(_("The model’s run")));
    for (guint i = 0; data != NULL && i < data->source.dataset->n_columns; i++) {
        const char *name = data->observations->dataset->columns[i].name;
        g_autofree char *value = g_strdup_printf(COLUMN "%u", i + 1);
        g_autofree char *cut =
            g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), LONGEST_LABEL));

        bf_choices_add(choices, g_intern_string(value), g_strdup_printf(_("Data: %s"), cut));
    }
}

int bf_source_column(BfPanel panel)
{
    const char *source = bf_panel_text(bf_scene_whole(panel.scene), "source");

    return g_str_equal(source, RUN) ? -1
                                    : (int)g_ascii_strtoll(source + strlen(COLUMN), NULL, 10) - 1;
}

char *bf_source_name(BfPanel panel)
{
    int column = bf_source_column(panel);

    return column < 0 ? bf_name_display(bf_panel_text(panel, "sampled"))
                      : g_strdup(bf_scene_observations(panel.scene)->dataset->columns[column].name);
}

static BfSamples *sample_run(const BfScene *scene, const char *variable, GCancellable *cancellable,
                             GError **error)
{
    BfPanel whole = bf_scene_whole(scene);
    BfSetup setup = bf_scene_setup(scene);
    gboolean is_map = bf_is_map(whole);

    return bf_samples_from_run(&setup, bf_model_find_variable(bf_scene_model(scene), variable),
                               TRANSIENT * (is_map ? 1 : bf_setup_time_per_count(&setup)),
                               is_map ? 1 : bf_panel_number(whole, "sample-every"),
                               (guint)bf_panel_number(whole, "samples"), cancellable, error);
}

BfSamples *bf_source_samples_of(const BfScene *scene, const char *variable,
                                GCancellable *cancellable, GError **error)
{
    BfPanel whole = bf_scene_whole(scene);
    int column = bf_source_column(whole);
    double noise = bf_panel_number(whole, "noise");
    g_autoptr(BfSamples) plain =
        column < 0 ? sample_run(scene, variable, cancellable, error)
                   : bf_samples_from_column(bf_scene_data(scene)->source.dataset, column, error);
    g_autoptr(BfSamples) scaled = NULL;

    if (plain == NULL)
        return NULL;
    scaled = bf_panel_switch(whole, "logarithms") ? bf_samples_log10(plain, error)
                                                  : bf_samples_ref(plain);
    if (scaled == NULL || noise == 0 || column >= 0)
        return g_steal_pointer(&scaled);
    return bf_samples_add_noise(scaled, noise, (guint32)bf_panel_number(whole, "seed"));
}

BfSamples *bf_source_samples(const BfScene *scene, GCancellable *cancellable, GError **error)
{
    return bf_source_samples_of(scene, bf_panel_text(bf_scene_whole(scene), "sampled"), cancellable,
                                error);
}

BfForecast *bf_source_forecast(const BfScene *scene, const BfMonitor *monitor, GError **error)
{
    g_autoptr(BfSamples) samples = bf_source_samples(scene, bf_monitor_cancellable(monitor), error);
    BfForecastPlan plan;

    if (samples == NULL)
        return NULL;
    plan = bf_forecast_plan_for(samples);
    plan.seed = (guint32)bf_panel_number(bf_scene_whole(scene), "seed");
    return bf_forecast_new(samples, plan, monitor, error);
}
