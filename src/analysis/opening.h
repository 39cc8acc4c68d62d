/* Chooses what the text and the user leave open: the run length, the sliders' ranges, the diagram
 * and the panels. See docs/methods/traits.md. */
#pragma once

#include "scene/scene.h"

#include <gio/gio.h>

/* A copy of the scene that has learned what bf_scene_learning() asks for. NULL if cancelled. */
BfScene *bf_scene_learn(const BfScene *scene, GCancellable *cancellable);
