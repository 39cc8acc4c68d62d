#include "scene/settings/choices.h"

#include "scene/labels.h"

#include <glib/gi18n-lib.h>

void bf_list_parameters(const BfScene *scene, GArray *choices)
{
    const BfModel *model = bf_scene_model(scene);

    if (bf_scene_parameter_index(scene, BF_STEP_NAME) == (int)model->n_parameters)
        bf_choices_add(choices, BF_STEP_NAME, bf_label_plain(BF_STEP_NAME, _("Step")));
    for (guint i = 0; i < model->n_parameters; i++)
        bf_choices_add(choices, model->parameters[i].name,
                       bf_label_plain(model->parameters[i].name, model->parameters[i].label));
}

void bf_list_variables(const BfScene *scene, GArray *choices)
{
    const BfModel *model = bf_scene_model(scene);

    for (guint i = 0; i < model->n_variables; i++)
        bf_choices_add(choices, model->variables[i].name,
                       bf_label_plain(model->variables[i].name, model->variables[i].label));
}

void bf_list_helpers(const BfScene *scene, GArray *choices)
{
    const BfModel *model = bf_scene_model(scene);

    for (guint i = 0; i < model->n_helpers; i++)
        bf_choices_add(choices, model->helpers[i].name,
                       bf_label_plain(model->helpers[i].name, model->helpers[i].label));
}

gboolean bf_is_map(BfPanel panel)
{
    return bf_scene_system(panel.scene)->kind == BF_KIND_MAP;
}

gboolean bf_is_forced(BfPanel panel)
{
    return bf_scene_system(panel.scene)->period != NULL;
}

gboolean bf_has_several_variables(BfPanel panel)
{
    return bf_scene_model(panel.scene)->n_variables > 1;
}

gboolean bf_is_counted(BfPanel panel)
{
    return bf_is_map(panel) || bf_is_forced(panel);
}

double bf_guess_second(BfPanel panel)
{
    return 1;
}

gboolean bf_always(BfPanel panel)
{
    return TRUE;
}
