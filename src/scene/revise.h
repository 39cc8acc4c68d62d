/* Carries what the user has set over to another scene. */
#pragma once

#include "scene/scene.h"

/* The scene with an edited text of its model. Values and settings stay where they still make sense
 * and the text does not now say otherwise. */
BfScene *bf_scene_revise(const BfScene *scene, BfModel *model, GError **error);

/* A lesson step's title, notes and task. */
void bf_scene_copy_words(BfScene *to, const BfScene *from);
gboolean bf_scene_same_words(const BfScene *a, const BfScene *b);
