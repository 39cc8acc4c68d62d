/* Lists and conditions that several tables of options use. */
#pragma once

#include "scene/settings/settings.h"

/* The step first, if a method is chosen. */
void bf_list_parameters(const BfScene *scene, GArray *choices);
void bf_list_variables(const BfScene *scene, GArray *choices);
void bf_list_helpers(const BfScene *scene, GArray *choices);

/* Of the system that runs, so a flow stepped by a method is a map. */
gboolean bf_is_map(BfPanel panel);
gboolean bf_is_forced(BfPanel panel);
gboolean bf_has_several_variables(BfPanel panel);
/* Its long-run behaviour is counted in steps or seasons. */
gboolean bf_is_counted(BfPanel panel);

gboolean bf_always(BfPanel panel);

double bf_guess_second(BfPanel panel);
