#include "app/compat.h"

#include "app/widgets.h"

#include <glib/gi18n.h>

G_GNUC_BEGIN_IGNORE_DEPRECATIONS

#define CHOOSER_KEY "bf-file-chooser"

void bf_alert(gpointer widget, const char *heading, const char *body)
{
    GtkWidget *dialog =
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(widget)), heading, body);

    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    gtk_window_present(GTK_WINDOW(dialog));
}

void bf_show_about(GtkWindow *parent)
{
    adw_show_about_window(parent, "application-name", "Bifurca", "application-icon", BF_APP_ID,
                          "version", VERSION, "license-type", GTK_LICENSE_GPL_3_0, "developer-name",
                          _("The Bifurca developers"), "comments",
                          _("Explore population dynamics and chaos"), "translator-credits",
                          /* Translators: say how the translation was made */
                          _("translator-credits"), NULL);
}

GtkWidget *bf_keys_label_new(const char *keys)
{
    return gtk_shortcut_label_new(keys);
}

static void on_response(GtkNativeDialog *dialog, int response, gpointer widget)
{
    void (*on_chosen)(gpointer, GFile *) = g_object_get_data(G_OBJECT(dialog), "on-chosen");
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog))
                                : NULL;

    g_object_set_data(widget, CHOOSER_KEY, NULL);
    if (file != NULL)
        on_chosen(widget, file);
}

static void add_filters(GtkFileChooser *chooser, const BfFileQuestion *question)
{
    g_autoptr(GtkFileFilter) known = gtk_file_filter_new();
    g_autoptr(GtkFileFilter) any = gtk_file_filter_new();

    gtk_file_filter_set_name(known, question->filter_name);
    for (const char *const *suffix = question->suffixes; *suffix != NULL; suffix++)
        gtk_file_filter_add_suffix(known, *suffix);
    gtk_file_chooser_add_filter(chooser, known);
    gtk_file_filter_set_name(any, _("All files"));
    gtk_file_filter_add_pattern(any, "*");
    gtk_file_chooser_add_filter(chooser, any);
}

void bf_choose_file(gpointer widget, const BfFileQuestion *question,
                    void (*on_chosen)(gpointer widget, GFile *file))
{
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
        question->title, GTK_WINDOW(gtk_widget_get_root(widget)), question->action, NULL, NULL);

    if (question->filter_name != NULL)
        add_filters(GTK_FILE_CHOOSER(dialog), question);
    if (question->folder != NULL)
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), question->folder, NULL);
    if (question->name != NULL)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), question->name);
    g_object_set_data(G_OBJECT(dialog), "on-chosen", (gpointer)on_chosen);
    g_object_set_data_full(widget, CHOOSER_KEY, dialog, g_object_unref);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_response), widget, 0);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

G_GNUC_END_IGNORE_DEPRECATIONS
