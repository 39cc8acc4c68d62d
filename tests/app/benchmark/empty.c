/* An empty libadwaita window, which prints the time of its first frame. */
#include <adwaita.h>
#include <stdlib.h>

static void on_paint(GdkFrameClock *clock, gpointer unused)
{
    g_print("%" G_GINT64_FORMAT "\n", g_get_monotonic_time());
    exit(EXIT_SUCCESS);
}

static void on_activate(GtkApplication *application)
{
    GtkWidget *window = adw_application_window_new(application);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

    gtk_box_append(GTK_BOX(box), adw_header_bar_new());
    g_object_set(window, "content", box, "title", "Empty", "default-width", 1280, "default-height",
                 740, NULL);
    gtk_window_present(GTK_WINDOW(window));
    g_signal_connect(gtk_widget_get_frame_clock(window), "after-paint", G_CALLBACK(on_paint), NULL);
}

int main(int argc, char **argv)
{
    AdwApplication *application =
        adw_application_new("org.bifurca.Empty", G_APPLICATION_NON_UNIQUE);

    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    return g_application_run(G_APPLICATION(application), argc, argv);
}
