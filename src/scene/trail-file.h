/* A trail as a group of a scene file. */
#pragma once

#include "scene/scene.h"

void bf_trail_write(GKeyFile *file, const char *group, const BfTrail *trail);
/* Gives the scene the trail, if there is such a group. */
gboolean bf_trail_read(GKeyFile *file, const char *group, BfScene *scene, GError **error);
