#include "scene/phase-axes.h"

#include "engine/evaluator.h"
#include "scene/data.h"
#include "scene/settings/conditions.h"
#include "scene/settings/settings.h"

/* Without a delay or a step, an embedding's moments are the run's length over this apart. */
#define LAGS_IN_RUN 400

BfPhaseAxis bf_phase_axis(BfPanel panel, guint axis)
{
    const BfModel *model = bf_scene_model(panel.scene);
    int value = bf_panel_choice(panel, BF_SETTING_PHASE_X + axis).index;
    int delay = value - (int)model->system->n_variables;
    BfPhaseAxis shown = {0};

    if (value >= 0) {
        guint variable = delay < 0 ? (guint)value : model->system->delays[delay].variable;

        shown = (BfPhaseAxis){model->variables[variable].name, variable, value, 0, delay < 0};
    } else if (value == BF_PHASE_NEXT_STEP) {
        shown = bf_phase_axis(panel, BF_X);
        shown.lead = 1;
        shown.is_plain = FALSE;
    }
    return shown;
}

gboolean bf_phase_is_3d(BfPanel panel)
{
    return panel.view == BF_VIEW_PHASE &&
           bf_panel_choice(panel, BF_SETTING_PHASE_Z).index != BF_PHASE_FLAT;
}

gboolean bf_phase_is_embedding(BfPanel panel)
{
    return bf_panel_choice(panel, BF_SETTING_PHASE_Z).index == BF_PHASE_EMBEDDING;
}

double bf_phase_natural_lag(BfPanel panel)
{
    BfSetup setup = bf_scene_setup(panel.scene);

    if (setup.system->n_delays == 0)
        return bf_is_map(panel) ? bf_setup_time_per_count(&setup)
                                : bf_panel_number(panel, BF_SETTING_LENGTH) / LAGS_IN_RUN;
    return bf_evaluate_constant(setup.system, setup.system->delays[0].lag, setup.parameters);
}

double bf_phase_axis_lag(const BfSetup *setup, BfPhaseAxis axis, guint most_lead)
{
    const BfSystem *system = setup->system;

    if (axis.value < system->n_variables)
        return (most_lead - axis.lead) * bf_setup_time_per_count(setup);
    return bf_evaluate_constant(system, system->delays[axis.value - system->n_variables].lag,
                                setup->parameters);
}

BfInterval bf_phase_whole_range(BfPanel panel, BfAxisName axis)
{
    const char *name = bf_phase_axis(panel, axis).name;
    BfSampling times = bf_scene_window(panel.scene);
    double origin = bf_scene_clock(panel.scene).origin;

    return name ? bf_scene_range(panel.scene, name)
                : (BfInterval){origin + times.from, origin + times.until};
}
