#include "app/lessons/lessons.h"

#include "scene/settings/settings.h"

#include <glib/gi18n.h>

/* More words than this scroll, so that they do not push the plots off the screen. */
#define MOST_LINES 8
#define LINE_LENGTH 110
#define SCROLLED_HEIGHT 170

struct _BfLessonBar {
    GtkWidget parent;
    BfSession *session;
    GtkLabel *title, *notes, *task, *place;
    GtkWidget *steps, *words;
    AdwBin *room;
};

G_DEFINE_FINAL_TYPE(BfLessonBar, bf_lesson_bar, GTK_TYPE_WIDGET)

static guint count_lines(const char *text)
{
    guint n = text ? 1 + g_utf8_strlen(text, -1) / LINE_LENGTH : 0;

    for (; text != NULL && *text != '\0'; text++)
        n += *text == '\n';
    return n;
}

static void make_room(BfLessonBar *self, const BfScene *scene)
{
    gboolean is_long = count_lines(bf_scene_text(scene, BF_SETTING_TITLE)) +
                           count_lines(bf_scene_text(scene, BF_SETTING_NOTES)) +
                           count_lines(bf_scene_text(scene, BF_SETTING_TASK)) >
                       MOST_LINES;

    if (is_long == (adw_bin_get_child(self->room) != self->words))
        return;
    g_object_ref(self->words);
    g_object_set(gtk_widget_get_parent(self->words), "child", NULL, NULL);
    adw_bin_set_child(self->room, is_long
                                      ? g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->words,
                                                     "hscrollbar-policy", GTK_POLICY_NEVER,
                                                     "min-content-height", SCROLLED_HEIGHT, NULL)
                                      : self->words);
    g_object_unref(self->words);
}

static void on_changed(BfLessonBar *self, BfChange change)
{
    const BfDocument *document = bf_session_document(self->session);
    const BfScene *scene = bf_document_scene(document);
    const char *title = bf_scene_text(scene, BF_SETTING_TITLE),
               *task = bf_scene_text(scene, BF_SETTING_TASK);
    g_autofree char *place = NULL;
    g_autofree char *invitation = NULL;

    if (!(change & (BF_CHANGED_SETTINGS | BF_CHANGED_DOCUMENT)))
        return;
    /* Translators: the step of a lesson, and how many it has */
    place = g_strdup_printf(_("%u of %u"), document->current + 1, document->steps->len);
    if (task != NULL)
        invitation = g_markup_printf_escaped("<b>%s</b> %s", _("Try this:"), task);
    bf_widget_show(self, bf_document_is_lesson(document));
    bf_widget_show(self->steps, document->steps->len > 1);
    gtk_label_set_text(self->place, place);
    bf_label_show(self->title, title ? title : document->title);
    bf_label_show(self->notes, bf_scene_text(scene, BF_SETTING_NOTES));
    bf_label_show(self->task, invitation);
    make_room(self, scene);
}

static void bf_lesson_bar_class_init(BfLessonBarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = bf_container_dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "lessonbar");
    BF_TEMPLATE(class, "lesson-bar.ui", BfLessonBar, title, notes, task, place, steps, words, room);
}

static void bf_lesson_bar_init(BfLessonBar *self)
{
    bf_template_init(self);
}

GtkWidget *bf_lesson_bar_new(BfSession *session)
{
    BfLessonBar *self = g_object_new(BF_TYPE_LESSON_BAR, NULL);

    self->session = session;
    bf_session_follow(session, self, on_changed);
    return GTK_WIDGET(self);
}
