/* Lists of named values, as in "N:10,P:2;N:90": further starts, ghosts and kicks. Commas part the
 * values of a group, and semicolons the groups. */
#pragma once

#include "scene/scene.h"

/* The groups of one of the scene's options. */
GStrv bf_groups_read(const BfScene *scene, const char *key);
/* Replaces a group, or with an index past the end adds one, dropping the oldest if there is no
 * room. A NULL group removes it. */
void bf_groups_write(BfScene *scene, const char *key, guint index, const char *group);
char *bf_groups_check(const BfScene *scene, const char *text, guint max_groups, GError **error);

void bf_group_append(GString *group, const char *name, double value);
gboolean bf_group_look_up(const char *group, const char *name, double *value);
/* Sets those quantities that the group names and the scene has. */
void bf_group_apply(const char *group, BfScene *scene);
/* All of the scene's quantities. */
char *bf_group_of_scene(const BfScene *scene);
