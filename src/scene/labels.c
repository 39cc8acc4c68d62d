#include "scene/labels.h"

#include "engine/evaluator.h"
#include "model/name.h"
#include "plot/typeset/markup.h"
#include "scene/data.h"
#include "scene/settings/settings.h"

#include <glib/gi18n-lib.h>

#define MOST_CONSTANTS 6
#define CONSTANT_DIGITS 4

static const char *written(const char *name)
{
    return g_str_equal(name, BF_STEP_NAME) ? "Δt" : name;
}

char *bf_label_symbol(const char *name, const char *index)
{
    g_autofree char *symbol = NULL;
    g_autofree char *subscript = NULL;
    g_autofree char *both = NULL;

    bf_name_split(written(name), &symbol, &subscript);
    if (subscript != NULL && index != NULL)
        both = g_strconcat(subscript, ",", index, NULL);
    return bf_markup_symbol(symbol, both ? both : subscript ? subscript : index);
}

char *bf_label_start(const BfModel *model, const char *variable)
{
    g_autofree char *name = g_strconcat(variable, "0", NULL);
    g_autofree char *symbol = bf_label_symbol(variable, NULL);

    if (bf_model_find_parameter(model, name) < 0 && bf_model_find_formula(model, name) == NULL)
        return bf_label_symbol(variable, "0");
    return g_strconcat(symbol, "(0)", NULL);
}

char *bf_label_markup(const char *name, const char *label)
{
    g_autofree char *symbol = bf_label_symbol(name, NULL);
    g_autofree char *words = g_markup_escape_text(label ? label : "", -1);

    return g_strconcat(words, label ? " " : "", symbol, NULL);
}

char *bf_label_plain(const char *name, const char *label)
{
    g_autofree char *shown = bf_name_display(written(name));
    return label ? g_strconcat(shown, " — ", label, NULL) : g_steal_pointer(&shown);
}

char *bf_label_quantity(const BfScene *scene, const char *name)
{
    return bf_label_markup(name, bf_scene_quantity(scene, name).label);
}

char *bf_label_time(const BfScene *scene)
{
    const BfModel *model = bf_scene_model(scene);
    const char *usual = model->system->kind == BF_KIND_MAP ? _("Generation") : _("Time");

    return bf_label_markup("t", model->time_label ? model->time_label : usual);
}

char *bf_label_source(const BfScene *scene)
{
    int source = bf_scene_choice(scene, BF_SETTING_SOURCE).index;

    return source == BF_SOURCE_RUN
               ? bf_name_display(bf_scene_choice(scene, BF_SETTING_SAMPLED).name)
               : g_strdup(bf_scene_observations(scene)->dataset->columns[source].name);
}

char *bf_label_outcome(BfOutcome outcome)
{
    switch (outcome.fate) {
    case BF_FATE_EQUILIBRIUM:
        return g_strdup(outcome.dies_out ? _("Dies out") : _("Equilibrium"));
    case BF_FATE_CYCLE:
        return g_strdup_printf(_("Cycle of period %u"), outcome.period);
    case BF_FATE_QUASIPERIODIC:
        return g_strdup(_("Quasi-periodic"));
    case BF_FATE_CHAOTIC:
        return g_strdup(_("Chaotic"));
    case BF_FATE_DIVERGES:
        return g_strdup(_("Diverges"));
    case BF_FATE_EXTINCT:
        return g_strdup(_("Dies out"));
    case BF_FATE_HETEROCLINIC:
        return g_strdup(_("Heteroclinic cycle"));
    default:
        return g_strdup(_("Undecided"));
    }
}

const char *bf_label_measure(BfMeasure measure)
{
    static const char *const titles[] = {N_("Period"), N_("Lyapunov exponent"),
                                         N_("Stable equilibria"),
                                         N_("Period of small oscillations")};
    return _(titles[measure]);
}

char *bf_label_rate(const char *name)
{
    g_autofree char *d = bf_markup_symbol("d", NULL);
    g_autofree char *symbol = bf_label_symbol(name, NULL);
    g_autofree char *dt = bf_markup_symbol("/dt", NULL);

    return g_strconcat(d, symbol, dt, NULL);
}

const char *bf_label_separator(void)
{
    char sample[16];

    g_snprintf(sample, sizeof sample, "%.1f", 0.5);
    return strchr(sample, ',') ? "; " : ", ";
}

char *bf_label_state(const BfModel *model, const double *state, int digits)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < model->n_variables; i++) {
        g_autofree char *name = bf_name_display(model->variables[i].name);
        g_autofree char *value = bf_format_number(state[i], digits);

        g_string_append_printf(text, "%s%s\u00A0=\u00A0%s", i > 0 ? bf_label_separator() : "", name,
                               value);
    }
    return g_string_free(text, FALSE);
}

char *bf_label_constants(const BfScene *scene)
{
    const BfModel *model = bf_scene_model(scene);
    BfSetup setup = bf_scene_setup(scene);
    GString *text = g_string_new(NULL);

    for (guint i = model->n_helpers, n = 0; i < model->n_formulas && n < MOST_CONSTANTS; i++) {
        const BfHelper *helper = &model->helpers[i];
        g_autofree char *symbol = NULL, *value = NULL;

        if (helper->expr->uses & ~BF_USES_PARAMETER)
            continue;
        symbol = bf_label_symbol(helper->name, NULL);
        value = bf_format_number(
            bf_evaluate_constant(model->system, helper->expr, setup.parameters), CONSTANT_DIGITS);
        g_string_append_printf(text, "%s%s\u00A0=\u00A0%s", n++ > 0 ? bf_label_separator() : "",
                               symbol, value);
    }
    return g_string_free(text, FALSE);
}
