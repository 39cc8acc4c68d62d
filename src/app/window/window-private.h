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
    BfBackgroundTask *opening, *copying, *printing;
    AdwToast *undo_toast; /* to undo the closing of a document */
    AdwToast *printing_toast;
    const char *drawer;
    gboolean was_fullscreen, is_strip;

    GtkWidget *header, *left, *tips, *lesson_bar, *sidebar, *transport, *grid;
    GtkLabel *model_title;
    GtkMenuButton *models, *examples, *lessons, *presentation, *menu;
    GtkScrolledWindow *present_room;
    AdwToastOverlay *toasts;
    GtkBox *whole, *middle, *column, *right, *verdict_row;
};

/* Each adds the actions, menus or controllers of one concern. */
void bf_window_add_scene_actions(BfWindow *self);
void bf_window_add_file_actions(BfWindow *self);
void bf_window_add_data_actions(BfWindow *self);
void bf_window_add_lesson_actions(BfWindow *self);
void bf_window_add_menus(BfWindow *self);
void bf_window_add_keys(BfWindow *self);

/* Puts the parts where presenting, and the window's shape, need them. */
void bf_window_arrange(BfWindow *self);
/* Whether they should be elsewhere now. */
gboolean bf_window_needs_arranging(BfWindow *self);

/* `held`, unless it is NULL, points to the toast until that is dismissed. */
AdwToast *bf_window_toast(BfWindow *self, const char *text, AdwToast **held);
void bf_window_print_lesson(BfWindow *self, GFile *file, gboolean is_worksheet);
void bf_window_open_table(BfWindow *self, GFile *file);
/* Gives a bare model the present scene's data, if the two belong together. */
gboolean bf_window_carry_data(BfWindow *self, BfDocument *document);
/* As bf_window_take(), but without that. `file`, which may be NULL, is where saving writes. */
void bf_window_take_as_is(BfWindow *self, BfDocument *document, GFile *file);

/* Whether the drawer above the sliders holds "equations", "lesson", "data", or with "" nothing. */
gboolean bf_window_drawer_is(BfWindow *self, const char *name);
void bf_window_open_drawer(BfWindow *self, const char *name);
