/* Small things that many widgets need. */
#pragma once

#include "app/session.h"

#include <adwaita.h>

#define BF_APP_ID "org.bifurca.Bifurca"
#define BF_RESOURCES "/org/bifurca/Bifurca/"

/* The modifier of shortcuts. GTK 4 made <Primary> a mere alias of <Control>, on macOS too. */
#ifdef __APPLE__
#define BF_PRIMARY "<Meta>"
#define BF_PRIMARY_MASK GDK_META_MASK
#else
#define BF_PRIMARY "<Control>"
#define BF_PRIMARY_MASK GDK_CONTROL_MASK
#endif

/* The name that a screen reader says. */
void bf_widget_name(gpointer widget, const char *name);
/* The same as a tooltip too, for a control that shows no words. */
void bf_widget_explain(gpointer widget, const char *name);
/* Names each wordless button in a widget, at any depth, by its tooltip. */
void bf_widget_name_tools(GtkWidget *widget);
void bf_widget_set_class(gpointer widget, const char *css_class, gboolean has);
/* Hiding a widget gives up the focus within it first: GTK 4.8 leaks one of any two widgets that are
 * hidden in one frame while they hold it. */
void bf_widget_show(gpointer widget, gboolean is_shown);
void bf_widget_remove_children(GtkWidget *widget);

/* A label that starts at the left and wraps. The class may be NULL. */
GtkWidget *bf_paragraph_new(const char *text, const char *css_class);
/* Hides the label when there is no text. */
void bf_label_show(GtkLabel *label, const char *text);

char *bf_buffer_text(GtkTextBuffer *buffer);
/* Leaves the cursor alone if the text is already there. NULL is no text. */
void bf_buffer_show(GtkTextBuffer *buffer, const char *text);

/* Menus read an underscore as a mnemonic; this keeps a user's words as they are. */
void bf_menu_append_text(GMenu *menu, const char *text, const char *action, const char *target);
void bf_menu_button_offer(GtkMenuButton *button, gpointer menu_model);
void bf_action_set_enabled(gpointer map, const char *name, gboolean is_enabled);
void bf_action_set_state(gpointer map, const char *name, GVariant *state);

/* Shows an ARGB32 image at a size in logical pixels, as suits the widget's renderer. */
GskRenderNode *bf_node_for_image(GtkWidget *widget, cairo_surface_t *image, float width,
                                 float height);
/* The look of figures in this window now, before any magnification. */
BfStyle bf_session_style(BfSession *session);
