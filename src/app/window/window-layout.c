/* Where the window's parts stand at a desk, and in a presentation. */
#include "app/sidebar/sidebar.h"
#include "app/window/window-private.h"

/* On a projector narrower than this, a sidebar would leave the plots no useful shape. */
#define WIDE_SCREEN 1.5

static gboolean wants_strip(BfWindow *self)
{
    return bf_session_is_presenting(self->session) &&
           bf_sidebar_fits_strip(BF_SIDEBAR(self->sidebar)) &&
           gtk_widget_get_width(GTK_WIDGET(self)) <
               WIDE_SCREEN * gtk_widget_get_height(GTK_WIDGET(self));
}

gboolean bf_window_needs_arranging(BfWindow *self)
{
    return wants_strip(self) != self->is_strip;
}

static void move(GtkWidget *widget, GtkBox *to, void (*add)(GtkBox *, GtkWidget *))
{
    g_object_ref(widget);
    gtk_box_remove(GTK_BOX(gtk_widget_get_parent(widget)), widget);
    add(to, widget);
    g_object_unref(widget);
}

static void show_mode(BfWindow *self, gboolean is_presenting)
{
    bf_widget_set_class(self, "presenting", is_presenting);
    /* With no focus, Space and the arrows turn a lesson's pages. */
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    bf_widget_show(self->header, !is_presenting);
    bf_widget_show(self->tips, FALSE);
    /* Large type needs the whole width. */
    move(self->lesson_bar, is_presenting ? self->whole : self->right, gtk_box_prepend);
    if (is_presenting) {
        self->was_fullscreen = gtk_window_is_fullscreen(GTK_WINDOW(self));
        bf_window_open_drawer(self, "");
        gtk_window_fullscreen(GTK_WINDOW(self));
    } else if (!self->was_fullscreen) {
        gtk_window_unfullscreen(GTK_WINDOW(self));
    }
}

static void show_strip(BfWindow *self, gboolean is_strip)
{
    GtkWidget *column = GTK_WIDGET(self->column);

    self->is_strip = is_strip;
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    bf_widget_set_class(self, "strip", is_strip);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self->middle), is_strip
                                                                     ? GTK_ORIENTATION_VERTICAL
                                                                     : GTK_ORIENTATION_HORIZONTAL);
    gtk_box_reorder_child_after(self->middle, column, is_strip ? GTK_WIDGET(self->right) : NULL);
    gtk_widget_set_vexpand(column, !is_strip);
    move(self->transport, is_strip ? self->verdict_row : self->column, gtk_box_append);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self->transport), is_strip
                                                                        ? GTK_ORIENTATION_HORIZONTAL
                                                                        : GTK_ORIENTATION_VERTICAL);
    bf_sidebar_set_strip(BF_SIDEBAR(self->sidebar), is_strip);
}

void bf_window_arrange(BfWindow *self)
{
    gboolean is_presenting = bf_session_is_presenting(self->session);

    /* First, since leaving the full screen measures the window at once. */
    if (bf_window_needs_arranging(self))
        show_strip(self, !self->is_strip);
    if (is_presenting != gtk_widget_has_css_class(GTK_WIDGET(self), "presenting"))
        show_mode(self, is_presenting);
}
