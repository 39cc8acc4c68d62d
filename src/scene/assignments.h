/* Values for some of a scene's quantities, as a GArray of BfAssignment: a further start, a pinned
 * run, a kick, or what a click sets. */
#pragma once

#include "scene/scene.h"

/* Among a kick's values, when it is given. */
#define BF_TIME_NAME "t"

typedef struct {
    const char *name; /* interned */
    double value;
} BfAssignment;

GArray *bf_assignments_new(void);
/* All of the scene's quantities. */
GArray *bf_assignments_of_scene(const BfScene *scene);
void bf_assignments_add(GArray *group, const char *name, double value);
gboolean bf_assignments_equal(const GArray *a, const GArray *b);
/* The group may be NULL. */
gboolean bf_assignments_look_up(const GArray *group, const char *name, double *value);
/* Sets those quantities that the group names and the scene has. */
void bf_assignments_apply(const GArray *group, BfScene *scene);
/* The BfKick that groups with a time stand for, in order of time. */
GArray *bf_kicks_of_groups(const GPtrArray *groups, const BfModel *model);
