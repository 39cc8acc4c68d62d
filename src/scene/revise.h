/* Carries what the user has set over to another scene. */
#pragma once

#include "scene/scene.h"

/* The scene with an edited text of its model. Values and settings stay where they still make sense
 * and the text does not now say otherwise. */
BfScene *bf_scene_revise(const BfScene *scene, BfModel *model, GError **error);

/* By name, and in rules of one kind. */
gboolean bf_models_have_same_variables(const BfModel *a, const BfModel *b);
