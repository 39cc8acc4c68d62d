#pragma once

#include "scene/scene.h"

/* A model of the catalogue as it opens, or one of its examples. */
BfScene *open_example(const char *id, const char *example);

/* Every panel builds with something in it and with no notice, and the diagram's marker is in view.
 * `name` is for messages. */
void assert_panels_build(const BfScene *scene, const char *name);
