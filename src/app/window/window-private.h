/* What the window's several files share. */
#pragma once

#include "app/background-task.h"
#include "app/window/autosave.h"
#include "app/window/window.h"

struct _BfWindow {
    AdwApplicationWindow parent;
    BfSession *session;
    BfPlayer *player;
    BfAutosave *autosave;
    GSettings *settings;
    BfBackgroundTask *opening, *copying;
    AdwToast *undo_toast; /* to undo the closing of a document */
    const char *drawer;
    gboolean was_fullscreen;

    GtkWidget *header, *left, *lesson_bar;
    GtkLabel *model_title;
    GtkMenuButton *models, *examples, *lessons, *presentation, *menu;
    GtkScrolledWindow *present_room;
    AdwToastOverlay *toasts;
    GtkBox *right, *whole;
};

/* Each adds the actions, menus or controllers of one concern. */
void bf_window_add_scene_actions(BfWindow *self);
void bf_window_add_file_actions(BfWindow *self);
void bf_window_add_data_actions(BfWindow *self);
void bf_window_add_menus(BfWindow *self);
void bf_window_add_keys(BfWindow *self);

void bf_window_open_table(BfWindow *self, GFile *file);
/* Gives a bare model the present scene's data. */
void bf_window_carry_data(BfWindow *self, BfDocument *document);
/* As bf_window_take(), but without that. `file`, which may be NULL, is where saving writes. */
void bf_window_take_as_is(BfWindow *self, BfDocument *document, GFile *file);

/* Whether the drawer above the sliders holds "equations", "lesson", "data", or with "" nothing. */
gboolean bf_window_drawer_is(BfWindow *self, const char *name);
void bf_window_open_drawer(BfWindow *self, const char *name);

/* The preferences that outlast a window. */
GSettings *bf_preferences_new(void);
