#include "app/lessons/lessons.h"

#include "scene/labels.h"
#include "scene/lesson/lesson.h"
#include "scene/settings/settings.h"

#include <glib/gi18n.h>

/* More words than this scroll, so that they do not push the plots off the screen. */
#define MOST_LINES 7
#define LINE_LENGTH 110
#define SCROLLED_HEIGHT 170

struct _BfLessonBar {
    GtkWidget parent;
    BfSession *session;
    guint identity;         /* of the document that is shown */
    const char *wrong_move; /* that was last told of, interned */
    GtkWidget *answers;     /* made when it is first wanted */

    GtkLabel *title, *notes, *task, *place, *records;
    GtkWidget *steps, *words, *tick, *record;
    GtkMenuButton *hint;
    GtkToggleButton *answering;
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
    gboolean is_long = count_lines(bf_scene_text(scene, BF_SETTING_NOTES)) +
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

static void fill_hint(GtkMenuButton *button, gpointer self)
{
    g_autofree char *hint =
        bf_lesson_markup(bf_session_scene(BF_LESSON_BAR(self)->session), BF_SETTING_HINT);

    bf_menu_button_tell(button, hint ? hint : "", TRUE);
}

static void on_answering(BfLessonBar *self)
{
    gboolean is_shown = gtk_toggle_button_get_active(self->answering);

    if (self->answers == NULL)
        gtk_widget_set_parent(self->answers = bf_answer_row_new(self->session), GTK_WIDGET(self));
    bf_widget_show(self->answers, is_shown);
    if (is_shown && gtk_widget_has_focus(GTK_WIDGET(self->answering)))
        gtk_widget_grab_focus(self->answers);
}

static void show_tick(BfLessonBar *self, gboolean is_reached)
{
    const BfScene *scene = bf_session_scene(self->session);
    gboolean is_met = bf_scene_switch(scene, BF_SETTING_GOAL_MET) ||
                      (is_reached && bf_scene_goal(scene) != BF_GOAL_DOUBLING);

    if (is_met == gtk_widget_has_css_class(self->tick, "met") &&
        gtk_widget_get_tooltip_text(self->tick) != NULL)
        return;
    bf_widget_set_class(self->tick, "met", is_met);
    bf_widget_explain(self->tick, is_met ? _("Challenge met") : _("Challenge not yet met"));
}

/* A student who has the right picture must be told why there is no tick. */
static void tell_wrong_move(BfLessonBar *self, const BfRequest *verdict)
{
    const BfScene *scene = verdict->panel.scene;
    const char *name = g_intern_string(bf_scene_wrong_move(scene));
    g_autofree char *label = NULL;

    if (name == NULL)
        self->wrong_move = NULL;
    if (verdict->goal != BF_GOAL_FORBIDDEN || verdict->query.takes_drafts ||
        name == self->wrong_move || bf_scene_switch(scene, BF_SETTING_GOAL_MET))
        return;
    self->wrong_move = name;
    label = bf_label_plain(name, NULL);
    bf_session_tell(self->session, _("The challenge also needs %s back where it began."), label);
}

static void on_frame(BfLessonBar *self, guint slot, const BfFrame *frame)
{
    if (slot != BF_VERDICT_SLOT || !gtk_widget_get_visible(self->tick))
        return;
    show_tick(self, frame->request->goal == BF_GOAL_REACHED &&
                        bf_scene_same_words(frame->request->panel.scene,
                                            bf_session_scene(self->session)));
    tell_wrong_move(self, frame->request);
}

static void show_words(BfLessonBar *self, const BfDocument *document)
{
    const BfScene *scene = bf_document_scene(document);
    g_autofree char *title = bf_lesson_markup(scene, BF_SETTING_TITLE);
    g_autofree char *lesson = g_markup_escape_text(document->title ? document->title : "", -1);
    g_autofree char *notes = bf_lesson_markup(scene, BF_SETTING_NOTES);
    g_autofree char *task = bf_lesson_task_markup(scene);
    g_autofree char *records = bf_lesson_records_markup(document, document->current);

    gtk_label_set_label(self->title, title ? title : lesson);
    bf_label_show(self->notes, notes);
    bf_label_show(self->task, task);
    bf_label_show(self->records, records);
    make_room(self, scene);
}

static void on_changed(BfLessonBar *self, BfChange change)
{
    const BfDocument *document = bf_session_document(self->session);
    const BfScene *scene = bf_document_scene(document);
    g_autofree char *place = NULL;

    if (!(change & (BF_CHANGED_SETTINGS | BF_CHANGED_DOCUMENT)))
        return;
    /* Translators: the step of a lesson, and how many it has */
    place = g_strdup_printf(_("%u of %u"), document->current + 1, document->steps->len);
    bf_widget_show(self, bf_document_is_lesson(document));
    bf_widget_show(self->steps, document->steps->len > 1);
    bf_widget_show(self->hint, bf_scene_text(scene, BF_SETTING_HINT) != NULL);
    bf_widget_show(self->tick, bf_scene_goal(scene) != BF_GOAL_NONE);
    bf_widget_show(self->record, bf_scene_goal(scene) == BF_GOAL_DOUBLING);
    gtk_label_set_text(self->place, place);
    show_words(self, document);
    show_tick(self, FALSE);
    if (document->identity != self->identity && bf_document_has_answers(document))
        gtk_toggle_button_set_active(self->answering, TRUE);
    self->identity = document->identity;
}

static void bf_lesson_bar_class_init(BfLessonBarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = bf_container_dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "lessonbar");
    BF_TEMPLATE(class, "lesson-bar.ui", BfLessonBar, title, notes, task, place, records, steps,
                words, room, tick, record, hint, answering);
    BF_TEMPLATE_CALLBACKS(class, on_answering);
}

static void bf_lesson_bar_init(BfLessonBar *self)
{
    bf_template_init(self);
    self->identity = G_MAXUINT;
    gtk_menu_button_set_create_popup_func(self->hint, fill_hint, self, NULL);
}

GtkWidget *bf_lesson_bar_new(BfSession *session)
{
    BfLessonBar *self = g_object_new(BF_TYPE_LESSON_BAR, NULL);

    self->session = session;
    bf_connect(session, "frame", on_frame, self);
    bf_session_follow(session, self, on_changed);
    return GTK_WIDGET(self);
}
