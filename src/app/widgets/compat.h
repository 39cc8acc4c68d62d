/* Dialogs and widgets whose classes newer GTK and libadwaita replace. */
#pragma once

#include <gtk/gtk.h>

/* Says what went wrong. Both are plain text. */
void bf_alert(gpointer widget, const char *heading, const char *body);
/* These call `on_answer` unless the user cancels. */
void bf_ask_to_save(gpointer window, const char *heading, const char *body,
                    void (*on_answer)(gpointer window, gboolean saves));
void bf_ask_before_loss(gpointer window, const char *cause,
                        void (*on_answer)(gpointer window, gboolean saves));
void bf_show_about(GtkWindow *parent);
/* Key caps, for accelerators with spaces between. */
GtkWidget *bf_keys_label_new(const char *keys);

typedef struct {
    const char *title;
    GtkFileChooserAction action;
    const char *name;            /* suggested when saving, with its ending */
    GFile *folder;               /* or NULL */
    const char *filter_name;     /* or NULL for any file */
    const char *const *suffixes; /* without dots */
} BfFileRequest;

/* Calls `on_chosen` unless the user declines or the widget is gone. */
void bf_choose_file(gpointer widget, const BfFileRequest *request,
                    void (*on_chosen)(gpointer widget, GFile *file));
