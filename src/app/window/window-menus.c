/* The header's menus. Each is made when it opens, so none slows the start or goes out of date. */
#include "app/widgets/setting-list.h"
#include "app/widgets/widgets.h"
#include "app/window/window-private.h"
#include "app/window/window.h"
#include "scene/lesson/lesson.h"
#include "scene/open.h"

#include <glib/gi18n.h>

#define MOST_UNSAVED_SHOWN 10

static void fill_models(GtkMenuButton *button, gpointer self)
{
    gtk_menu_button_set_popover(
        button, bf_model_chooser_new(bf_session_model(BF_WINDOW(self)->session)->id));
}

static void fill_examples(GtkMenuButton *button, gpointer self)
{
    const BfModel *model = bf_session_model(BF_WINDOW(self)->session);
    g_autoptr(GMenu) examples = g_menu_new();
    g_autoptr(GMenu) reset = g_menu_new();

    for (guint i = 0; i < model->n_examples; i++)
        bf_menu_append_text(examples, model->examples[i].title, "win.example",
                            model->examples[i].name);
    g_menu_append(reset, _("_Reset"), "win.reset");
    bf_menu_button_offer_sections(button, examples, reset);
}

static void fill_lessons(GtkMenuButton *button, gpointer data)
{
    BfWindow *self = data;
    g_auto(GStrv) names = bf_lesson_list();
    g_autoptr(GMenu) lessons = g_menu_new();
    g_autoptr(GMenu) own = g_menu_new();

    for (char **name = names; *name != NULL; name++) {
        g_autofree char *title = bf_lesson_title(*name);
        g_autofree char *numbered = g_strdup_printf("%d. %s", (int)(name - names) + 1, title);
        g_autofree char *target = g_strconcat(BF_LESSON_PREFIX, *name, NULL);

        bf_menu_append_text(lessons, numbered, "win.model", target);
    }
    g_menu_append(own,
                  bf_document_is_lesson(bf_session_document(self->session))
                      ? _("_Edit This Lesson")
                      : _("_Write a Lesson or Notes"),
                  "win.edit::lesson");
    if (bf_document_is_lesson(bf_session_document(self->session))) {
        g_menu_append(own, _("Save Answers as PDF…"), "win.hand-in");
        g_menu_append(own, _("Save as a Worksheet…"), "win.worksheet");
    }
    bf_menu_button_offer_sections(button, lessons, own);
}

static void fill_presentation(GtkMenuButton *button, gpointer data)
{
    static const BfSetting settings[] = {BF_SETTING_PRESENT_PLOTS, BF_SETTING_PRESENT_SLIDERS,
                                         BF_SETTING_PRESENT_CONTROLS, BF_SETTING_NONE};
    BfWindow *self = data;

    gtk_scrolled_window_set_child(self->present_room, bf_setting_list_new(self->session, settings));
}

static void append_file(GMenu *menu, GFile *file)
{
    g_autofree char *base = g_file_get_basename(file);
    g_autofree char *name = g_filename_display_name(base ? base : "");
    g_autofree char *uri = g_file_get_uri(file);

    bf_menu_append_text(menu, name, "win.open-file", uri);
}

static void fill_recent(BfWindow *self, GMenu *recent)
{
    g_auto(GStrv) uris = g_settings_get_strv(self->settings, "recent");
    g_autoptr(GPtrArray) kept = bf_unsaved_work_list();
    g_autoptr(GMenu) files = g_menu_new();
    g_autoptr(GMenu) unsaved = g_menu_new();

    for (char **uri = uris; *uri != NULL; uri++) {
        g_autoptr(GFile) file = g_file_new_for_uri(*uri);
        append_file(files, file);
    }
    for (guint i = 0; i < MIN(kept->len, MOST_UNSAVED_SHOWN); i++)
        append_file(unsaved, kept->pdata[kept->len - 1 - i]);
    if (*uris == NULL)
        g_menu_append(files, _("No recent files"), "win.nothing");
    g_menu_append_section(recent, NULL, G_MENU_MODEL(files));
    if (kept->len > 0)
        g_menu_append_section(recent, _("Unsaved work"), G_MENU_MODEL(unsaved));
}

static void fill_main(GtkMenuButton *button, gpointer self)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(BF_RESOURCES "menu.ui");

    fill_recent(self, G_MENU(gtk_builder_get_object(builder, "recent")));
    bf_menu_button_offer(button, gtk_builder_get_object(builder, "main"));
}

static void on_choose(GSimpleAction *action, GVariant *unused, gpointer data)
{
    BfWindow *self = data;

    if (gtk_widget_get_mapped(GTK_WIDGET(self->models)))
        gtk_menu_button_popup(self->models);
}

void bf_window_add_menus(BfWindow *self)
{
    static const GActionEntry choose = {"choose-model", on_choose};

    gtk_menu_button_set_create_popup_func(self->models, fill_models, self, NULL);
    gtk_menu_button_set_create_popup_func(self->examples, fill_examples, self, NULL);
    gtk_menu_button_set_create_popup_func(self->lessons, fill_lessons, self, NULL);
    gtk_menu_button_set_create_popup_func(self->presentation, fill_presentation, self, NULL);
    gtk_menu_button_set_create_popup_func(self->menu, fill_main, self, NULL);
    g_action_map_add_action_entries(G_ACTION_MAP(self), &choose, 1, self);
}
