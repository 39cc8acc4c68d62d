/* Runs the real window for a test or a benchmark, in a home of its own. */
#pragma once

#include "app/plots/panel-grid.h"
#include "app/window/window.h"

/* Call first. It sets the locale as the program does. */
void driver_start(void);
/* Removes the home. */
void driver_stop(void);
/* A path in the home. */
char *driver_path(const char *name);

/* A settled window, as the last one was left. */
BfWindow *driver_reopen(void);
/* The same with no past. */
BfWindow *driver_open(void);
/* Fails unless the window and its session are then freed. */
void driver_close(BfWindow *window);

/* Until every plot is final, of the size it is shown at, and no task is under way. */
void driver_settle(BfWindow *window);
void driver_wait(guint milliseconds);
/* `argument` is NULL or a string. The action must exist. */
void driver_act(gpointer widget, const char *action, const char *argument);

/* The mapped widgets of a type under another. */
GPtrArray *driver_find_all(gpointer under, GType type);
/* The index-th of those, which must exist. */
gpointer driver_find(gpointer under, GType type, guint index);
/* Whether a mapped label contains the text. */
gboolean driver_shows(gpointer under, const char *text);
/* A window other than the main one, or NULL. */
GtkWindow *driver_dialog(void);

const BfScene *driver_scene(BfWindow *window);
/* These find a hidden panel too. */
BfPane *driver_pane(BfWindow *window, guint panel);
BfPlot *driver_plot(BfWindow *window, guint panel);
BfPlotGestures *driver_gestures(BfWindow *window, guint panel);
/* Fails unless each shown picture is of the present scene. */
void driver_assert_fresh(BfWindow *window);
/* Moves the index-th slider as a pointer would. */
void driver_slide(BfWindow *window, guint index, double fraction);
void driver_slide_scale(gpointer scale, double fraction);
void driver_type(gpointer entry, const char *text);
/* Gives a key to the widget's own key controllers. */
void driver_press(gpointer widget, guint key, GdkModifierType modifiers);
