/* The options of the whole scene, and those that every view's axes have. */
#include "analysis/samples.h"
#include "dynamics/equilibria/equilibria.h"
#include "scene/data.h"
#include "scene/labels.h"
#include "scene/method-choice.h"
#include "scene/panel.h"
#include "scene/settings/choices.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_TIME 1e9
#define MAX_COUNTS 1e7

static void list_methods(const BfScene *scene, GArray *choices)
{
    const BfSystem *flow = bf_scene_model(scene)->system;

    /* Translators: solved with automatic error control, as opposed to a fixed-step method */
    bf_choices_add(choices, BF_ACCURATE, g_strdup(_("Accurate")));
    for (BfMethod method = 0; method < BF_N_METHODS; method++)
        if (bf_method_suits(flow, method, NULL))
            bf_choices_add(choices, bf_method_name(method), g_strdup(bf_method_title(method)));
}

static void list_table_methods(const BfScene *scene, GArray *choices)
{
    bf_choices_add(choices, BF_ACCURATE, g_strdup(_("Accurate")));
    for (BfMethod method = 0; method < BF_N_METHODS; method++)
        if (method != BF_METHOD_TRAPEZOID)
            bf_choices_add(choices, bf_method_name(method), g_strdup(bf_method_title(method)));
}

static void list_views(const BfScene *scene, GArray *choices)
{
    for (const BfView *const *view = bf_views; *view != NULL; view++)
        bf_choices_add(choices, (*view)->id, g_strdup(_((*view)->name)));
}

static void list_panels(const BfScene *scene, GArray *choices)
{
    static const char *const numbers[BF_MAX_PANELS] = {"1", "2", "3", "4"};

    for (guint i = 0; i < BF_MAX_PANELS; i++)
        bf_choices_add(choices, numbers[i],
                       g_strdup(i < bf_scene_count_panels(scene)
                                    ? bf_panel_title(bf_scene_panel(scene, i))
                                    : NULL));
}

static void list_quantities(const BfScene *scene, GArray *choices)
{
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(scene);

    for (guint i = 0; i < names->len; i++) {
        BfQuantity quantity = bf_scene_quantity(scene, names->pdata[i]);
        bf_choices_add(choices, quantity.name, bf_label_plain(quantity.name, quantity.label));
    }
}

static void list_unknowns(const BfScene *scene, GArray *choices)
{
    const BfModel *model = bf_scene_model(scene);

    for (guint i = 0; i < model->n_parameters; i++)
        bf_choices_add(choices, model->parameters[i].name,
                       bf_label_plain(model->parameters[i].name, model->parameters[i].label));
    bf_list_variables(scene, choices);
}

static gboolean has_data(BfPanel panel)
{
    return bf_scene_data(panel.scene) != NULL;
}

static gboolean samples_run(BfPanel panel)
{
    return bf_source_column(panel) < 0;
}

static gboolean samples_one_of_several(BfPanel panel)
{
    return samples_run(panel) && bf_has_several_variables(panel) &&
           (panel.view == NULL || bf_panel_option(panel, "variable") == NULL);
}

static gboolean samples_flow(BfPanel panel)
{
    return samples_run(panel) && !bf_is_map(panel);
}

static gboolean has_noise(BfPanel panel)
{
    return samples_run(panel) && bf_panel_number(panel, "noise") > 0;
}

static double guess_source(BfPanel panel)
{
    return has_data(panel) ? bf_scene_observations(panel.scene)->matches[0].column + 1 : 0;
}

static double guess_sample_every(BfPanel panel)
{
    BfSetup setup = bf_scene_setup(panel.scene);
    return bf_setup_time_per_count(&setup);
}

static gboolean is_plain_flow(BfPanel panel)
{
    return bf_scene_model(panel.scene)->system->kind == BF_KIND_FLOW;
}

static gboolean has_growth_curve(BfPanel panel)
{
    const BfSystem *system = bf_scene_system(panel.scene);
    return system->kind == BF_KIND_FLOW && system->n_variables == 1 && !bf_system_uses_time(system);
}

static gboolean has_twin(BfPanel panel)
{
    return bf_panel_switch(panel, "twin");
}

static gboolean looks_for_cycles(BfPanel panel)
{
    return bf_is_counted(panel) && (panel.view != NULL || bf_panel_switch(panel, "equilibria"));
}

static double guess_length(BfPanel panel)
{
    BfSetup setup = bf_scene_setup(panel.scene);
    double period = bf_is_forced(panel) ? bf_setup_time_per_count(&setup) : 0;

    return period > 0 && period < MAX_TIME / 10 ? ceil(10 * period) : 50;
}

/* A thousandth of the first variable's range, to the nearest power of ten. */
static double guess_twin_offset(BfPanel panel)
{
    const BfQuantity *first = bf_scene_model(panel.scene)->variables;
    return pow(10, round(log10(first->max - first->min)) - 3);
}

static double guess_settle(BfPanel panel)
{
    return bf_is_map(panel) ? 1500 : bf_is_forced(panel) ? 150 : 500;
}

static double guess_keep(BfPanel panel)
{
    return bf_is_map(panel) ? 600 : bf_is_forced(panel) ? 96 : 300;
}

static double guess_vary_log(BfPanel panel)
{
    const char *varied = bf_panel_text(panel, "vary");
    return varied != NULL && bf_scene_quantity(panel.scene, varied).slider == BF_SLIDER_LOG;
}

static double guess_y_log(BfPanel panel)
{
    return panel.view->prefers_log_y != NULL && panel.view->prefers_log_y(panel);
}

const BfOption bf_scene_options[] = {
    {"views", BF_OPTION_CHOICES, NULL, "series,cobweb,phase,bifurcation", 1, BF_MAX_PANELS,
     .list = list_views},
    {"focus", BF_OPTION_WHOLE, NULL, "0", 0, BF_MAX_PANELS},
    {"length", BF_OPTION_NUMBER, N_("Run length"), NULL, 1e-9, MAX_TIME, guess_length},
    {"transient", BF_OPTION_NUMBER, N_("Transient to hide"), "0", 0, MAX_TIME},
    {"method", BF_OPTION_CHOICE, N_("Method"), .list = list_methods, .applies = is_plain_flow,
     .resets = "vary settle keep"},
    {"step-range", BF_OPTION_RANGE, NULL, "0.01..3"},
    {"twin", BF_OPTION_SWITCH, N_("Second run from nearby"), "no"},
    {"twin-offset", BF_OPTION_NUMBER, N_("Difference in the start"), NULL, -1e100, 1e100,
     guess_twin_offset, .applies = has_twin},
    {"equilibria", BF_OPTION_SWITCH, N_("Mark equilibria"), "no"},
    {"cycles", BF_OPTION_WHOLE, N_("Also cycles of period"), "1", 1, BF_MAX_CYCLE_PERIOD,
     .applies = looks_for_cycles},
    {"inflection", BF_OPTION_SWITCH, N_("Mark the inflection"), "no", .applies = has_growth_curve},
    {"starts", BF_OPTION_GROUPS, .max = 24},
    {"ghosts", BF_OPTION_GROUPS, .max = 4},
    {"kicks", BF_OPTION_GROUPS, .max = 50},
    {"now", BF_OPTION_NUMBER, NULL, "-1", -1, 2 * MAX_TIME},
    {"vary", BF_OPTION_CHOICE, N_("Parameter"), .list = bf_list_parameters,
     .resets = "vary-range vary-zoom vary-log"},
    {"vary-range", BF_OPTION_RANGE, .resets = "vary-zoom"},
    {"vary-zoom", BF_OPTION_RANGE},
    {"vary-log", BF_OPTION_SWITCH, N_("Logarithmic horizontal axis"), .guess = guess_vary_log},
    {"marker", BF_OPTION_SWITCH, NULL, "yes"},
    {"follow", BF_OPTION_SWITCH, N_("Slider follows the zoom"), "yes"},
    {"settle", BF_OPTION_WHOLE, N_("Transient of each run"), NULL, 0, MAX_COUNTS, guess_settle},
    {"keep", BF_OPTION_WHOLE, N_("Length kept of each run"), NULL, 1, 1e5, guess_keep},
    {"slider-min", BF_OPTION_GROUPS, .max = 1},
    {"slider-max", BF_OPTION_GROUPS, .max = 1},
    {BF_DATA_KEY, BF_OPTION_TEXT},
    {"fit-free", BF_OPTION_CHOICES, .list = list_unknowns},
    {"fit-log", BF_OPTION_SWITCH, N_("Compare logarithms"), "no"},
    {"fit-one-step", BF_OPTION_SWITCH, N_("One step ahead, for chaos"), "no"},
    {"source", BF_OPTION_CHOICE, N_("Series"), .guess = guess_source, .list = bf_list_sources,
     .applies = has_data},
    {"sampled", BF_OPTION_CHOICE, N_("Variable"), .list = bf_list_variables,
     .applies = samples_one_of_several},
    {"samples", BF_OPTION_WHOLE, N_("Number of values"), "1000", 8, BF_MAX_FORECAST_SAMPLES,
     .applies = samples_run},
    {"sample-every", BF_OPTION_NUMBER, N_("Time between values"), NULL, 1e-9, 5e4,
     guess_sample_every, .applies = samples_flow},
    {"logarithms", BF_OPTION_SWITCH, N_("Take logarithms first"), "no"},
    {"noise", BF_OPTION_NUMBER, N_("Observation noise"), "0", 0, 100, .applies = samples_run},
    {"seed", BF_OPTION_WHOLE, N_("Seed of the noise"), "1", 0, G_MAXUINT32, .applies = has_noise},
    {"present-plots", BF_OPTION_CHOICES, N_("Plots"), .list = list_panels},
    {"present-sliders", BF_OPTION_CHOICES, N_("Sliders"), .list = list_quantities},
    {"table-method", BF_OPTION_CHOICE, .list = list_table_methods},
    {"table-step", BF_OPTION_NUMBER, NULL, "0.05", 1e-9, MAX_TIME},
    {"table-stride", BF_OPTION_WHOLE, NULL, "0", 0, MAX_TIME},
    {"table-from", BF_OPTION_NUMBER, NULL, "0", 0, MAX_TIME},
    {"table-origin", BF_OPTION_NUMBER, NULL, "0", -MAX_TIME, MAX_TIME},
    {"table-columns", BF_OPTION_TEXT},
    {"title", BF_OPTION_TEXT},
    {"notes", BF_OPTION_TEXT},
    {"task", BF_OPTION_TEXT},
    {0},
};

/* An axis shows its zoom if it has one. Else it keeps to what it held, or to its range, for as long
 * as the data does. */
const BfOption bf_axis_options[] = {
    {"x-log", BF_OPTION_SWITCH, N_("Logarithmic horizontal axis"), "no", .resets = "x-zoom x-held"},
    {"y-log", BF_OPTION_SWITCH, N_("Logarithmic vertical axis"), .guess = guess_y_log,
     .resets = "y-zoom y-held"},
    {"x-range", BF_OPTION_RANGE, .resets = "x-zoom x-held"},
    {"y-range", BF_OPTION_RANGE, .resets = "y-zoom y-held"},
    {"x-zoom", BF_OPTION_RANGE},
    {"y-zoom", BF_OPTION_RANGE},
    {"x-held", BF_OPTION_RANGE},
    {"y-held", BF_OPTION_RANGE},
    {"skip", BF_OPTION_WHOLE, NULL, "0", 0, MAX_COUNTS},
    {0},
};
