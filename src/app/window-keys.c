/* The keyboard shortcuts, and their overview, from one table. */
#include "app/window-private.h"

#include <glib/gi18n.h>

typedef struct {
    const char *title;
    const char *keys;   /* with spaces between; NULL for a heading */
    const char *action; /* NULL if a widget takes the keys itself */
    gboolean yields;    /* to a field of text that has a use for them */
} Shortcut;

static const Shortcut SHORTCUTS[] = {
    {N_("Files")},
    {N_("Choose a model"), "<Control>k", "win.choose-model"},
    {N_("Open"), "<Control>o", "win.open"},
    {N_("Save"), "<Control>s", "win.save"},
    {N_("Save as"), "<Control><Shift>s", "win.save-as"},
    {N_("Export"), "<Control>e", "win.export"},
    {N_("Copy the figure"), "<Control><Shift>c", "win.copy"},
    {N_("Keyboard shortcuts"), "<Control>question", "win.shortcuts"},
    {N_("Quit"), "<Control>q <Control>w", "window.close"},
    {N_("Changes")},
    {N_("Undo"), "<Control>z", "win.undo", TRUE},
    {N_("Redo"), "<Control><Shift>z <Control>y", "win.redo", TRUE},
    {N_("Reset"), "<Control>r", "win.reset"},
    {N_("Edit the equations"), "F2", "win.edit::equations"},
    {N_("Step a slider"), "Left Right"},
    {N_("Step a slider finely"), "<Shift>Left <Shift>Right"},
    {N_("In class")},
    {N_("Present"), "F5", "win.present"},
    {N_("Next step of the lesson"), "Page_Down", "win.next-step", TRUE},
    {N_("Previous step of the lesson"), "Page_Up", "win.previous-step", TRUE},
    {N_("Run one step back"), "F6", "win.run-back"},
    {N_("Run one step on"), "F7", "win.run-forward"},
    {N_("Play or pause the run"), "F8", "win.play"},
    {N_("Show the whole run"), "<Shift>F8", "win.whole-run"},
    {N_("Pin the run to compare"), "<Control>g", "win.pin"},
    {N_("Clear the added runs"), "<Control><Shift>g", "win.clear"},
    {N_("In a plot")},
    {N_("Move the cross"), "Left Right Up Down"},
    {N_("Go to the next marked point"), "space"},
    {N_("Click at the cross"), "Return"},
    {N_("Drag from the cross"), "<Control>Left <Control>Right"},
    {N_("Pan or rotate"), "<Shift>Left <Shift>Right"},
    {N_("Zoom in or out"), "plus minus"},
    {N_("Undo the zoom"), "0"},
    {N_("Remove the added run at the cross"), "Delete"},
};

static gboolean on_yielding(GtkWidget *window, GVariant *unused, gpointer data)
{
    const Shortcut *shortcut = data;
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    gboolean is_page_key = g_str_has_prefix(shortcut->keys, "Page");

    if (GTK_IS_TEXT_VIEW(focus) ||
        (GTK_IS_TEXT(focus) && !is_page_key && gtk_editable_get_enable_undo(GTK_EDITABLE(focus))))
        return FALSE;
    /* Taken even at a lesson's end, or a clicker would move the slider that has the focus. */
    gtk_widget_activate_action(window, shortcut->action, NULL);
    return TRUE;
}

static gboolean on_escape(GtkWidget *window, GVariant *unused, gpointer data)
{
    BfSession *session = BF_WINDOW(window)->session;

    if (!bf_session_is_presenting(session))
        return FALSE;
    bf_session_set_presenting(session, FALSE);
    return TRUE;
}

static void append_markup(GString *text, const char *format, const char *first, const char *second)
{
    g_autofree char *escaped = g_markup_printf_escaped(format, first, second);
    g_string_append(text, escaped);
}

/* Before GTK 4.14 only a builder can fill this window. */
static void on_overview(GSimpleAction *action, GVariant *unused, gpointer self)
{
    g_autoptr(GString) text =
        g_string_new("<interface><object class='GtkShortcutsWindow' id='overview'><child>"
                     "<object class='GtkShortcutsSection'><property name='max-height'>16</property>"
                     "<property name='section-name'>shortcuts</property>");
    g_autoptr(GtkBuilder) builder = NULL;
    GObject *overview;

    for (guint i = 0; i < G_N_ELEMENTS(SHORTCUTS); i++) {
        if (SHORTCUTS[i].keys == NULL && i > 0)
            g_string_append(text, "</object></child>");
        append_markup(text,
                      SHORTCUTS[i].keys == NULL
                          ? "<child><object class='GtkShortcutsGroup'>"
                            "<property name='title'>%s</property>"
                          : "<child><object class='GtkShortcutsShortcut'>"
                            "<property name='title'>%s</property>"
                            "<property name='accelerator'>%s</property></object></child>",
                      _(SHORTCUTS[i].title), SHORTCUTS[i].keys);
    }
    g_string_append(text, "</object></child></object></child></object></interface>");
    builder = gtk_builder_new_from_string(text->str, text->len);
    overview = gtk_builder_get_object(builder, "overview");
    g_object_set(overview, "transient-for", self, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
    gtk_window_present(GTK_WINDOW(overview));
}

static void add_callback(GtkEventController *controller, const char *key, GtkShortcutFunc func,
                         gconstpointer data)
{
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(key),
                         gtk_callback_action_new(func, (gpointer)data, NULL)));
}

void bf_window_add_keys(BfWindow *self)
{
    static const GActionEntry overview = {"shortcuts", on_overview};
    GtkEventController *early = gtk_shortcut_controller_new();
    GtkEventController *late = gtk_shortcut_controller_new();

    for (guint i = 0; i < G_N_ELEMENTS(SHORTCUTS); i++) {
        const Shortcut *shortcut = &SHORTCUTS[i];
        g_auto(GStrv) keys = shortcut->action ? g_strsplit(shortcut->keys, " ", -1) : NULL;

        if (keys != NULL && !shortcut->yields)
            gtk_application_set_accels_for_action(gtk_window_get_application(GTK_WINDOW(self)),
                                                  shortcut->action, (const char *const *)keys);
        for (guint k = 0; keys != NULL && shortcut->yields && keys[k] != NULL; k++)
            add_callback(early, keys[k], on_yielding, shortcut);
    }
    add_callback(late, "Escape", on_escape, NULL);
    gtk_event_controller_set_propagation_phase(early, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(GTK_WIDGET(self), early);
    gtk_widget_add_controller(GTK_WIDGET(self), late);
    g_action_map_add_action_entries(G_ACTION_MAP(self), &overview, 1, self);
}
