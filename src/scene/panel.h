/* A view turns a scene into a figure. Each is one file under views/ and one row of bf_views. */
#pragma once

#include "plot/figure.h"
#include "scene/settings/settings.h"

typedef struct BfRequest BfRequest;

struct BfView {
    const char *id;
    const char *name;                    /* untranslated */
    const char *(*title)(BfPanel panel); /* if it depends on the model */
    const BfOption *options;
    const char *const *scene_options; /* those of the scene that its menu offers too */
    gboolean along_parameter;         /* its horizontal axis is the scene's varied parameter */
    gboolean is_table;
    gboolean uses_step; /* even when no method is chosen */
    gboolean (*prefers_log_y)(BfPanel panel);
    /* Why it has nothing to show of this scene, or NULL. */
    const char *(*obstacle)(const BfScene *scene);
    /* Runs in a worker. Anything slow is asked for as a study. */
    void (*build)(BfRequest *request, BfFigure *figure);
};

extern const BfView *const bf_views[]; /* ends with NULL */
/* Draws nothing: its request's summary says what the run settles on. */
extern const BfView bf_verdict_view;

const BfView *bf_view_find(const char *id, GError **error);
const char *bf_view_obstacle(const BfView *view, const BfScene *scene);
const char *bf_panel_title(BfPanel panel);

guint bf_scene_count_panels(const BfScene *scene);
BfPanel bf_scene_panel(const BfScene *scene, guint index);
/* The first panel that shows the view, or the view in no panel. */
BfPanel bf_scene_panel_for(const BfScene *scene, const BfView *view);
/* An index just past the last adds a panel; a NULL view removes one. */
void bf_scene_set_view(BfScene *scene, guint index, const BfView *view);

/* The obstacle of views that vary a parameter. */
const char *bf_view_needs_parameter(const BfScene *scene);
