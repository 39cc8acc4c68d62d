/* Settings that were chosen from the model's behaviour. They act as any others do, but give way to
 * whatever the text or the user states, and are no change to the scene's document. */
#pragma once

#include "base/interval.h"
#include "scene/scene.h"

/* What the window has yet to choose. */
typedef enum {
    BF_LEARN_NOTHING, /* a scene that was arranged by hand, or saved by an earlier release */
    BF_LEARN_SCALES,  /* the run length and the sliders' ranges follow the values */
    BF_LEARN_ALL,     /* so do the panels and the diagram, once */
} BfLearning;

BfLearning bf_scene_learning(const BfScene *scene);
void bf_scene_set_learning(BfScene *scene, BfLearning learning);

/* A bare scene of the same model that states just those settings. */
BfScene *bf_scene_learned_part(const BfScene *scene);
/* Replaces them by what `choices`, a scene of the same model, states. */
void bf_scene_adopt(BfScene *scene, const BfScene *choices);
