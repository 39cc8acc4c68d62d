#include "app/lessons/lessons.h"

#include "scene/settings/settings.h"

struct _BfAnswerRow {
    GtkBox parent;
    BfSession *session;
    gboolean is_updating;
    GtkWidget *view, *prompt, *hand_in;
    GtkTextBuffer *answer;
    GtkEditable *student;
};

G_DEFINE_FINAL_TYPE(BfAnswerRow, bf_answer_row, GTK_TYPE_BOX)

static void on_answer(BfAnswerRow *self)
{
    g_autofree char *text = bf_text_get(self->answer);
    BfScene *scene;

    if (self->is_updating)
        return;
    scene = bf_session_edit(self->session);
    bf_scene_set_text(scene, BF_SETTING_ANSWER, *text ? text : NULL);
    bf_session_commit(self->session, scene, self->answer);
    bf_session_rest_soon(self->session);
}

static void on_student(BfAnswerRow *self)
{
    const char *text = gtk_editable_get_text(self->student);
    BfDocument *lesson;

    if (self->is_updating)
        return;
    lesson = bf_document_copy(bf_session_document(self->session));
    g_free(lesson->student);
    lesson->student = *text ? g_strdup(text) : NULL;
    bf_session_commit_document(self->session, lesson, self->student);
}

static void on_changed(BfAnswerRow *self, BfChange change)
{
    const BfDocument *lesson = bf_session_document(self->session);
    const char *answer = bf_scene_text(bf_document_scene(lesson), BF_SETTING_ANSWER);

    if (!(change & (BF_CHANGED_SETTINGS | BF_CHANGED_DOCUMENT)))
        return;
    self->is_updating = TRUE;
    bf_text_show(self->answer, answer);
    bf_text_show(self->student, lesson->student);
    bf_widget_show(self->prompt, answer == NULL);
    bf_widget_set_class(self->hand_in, "suggested-action",
                        lesson->current + 1 == lesson->steps->len);
    self->is_updating = FALSE;
}

static gboolean bf_answer_row_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(BF_ANSWER_ROW(widget)->view);
}

static void bf_answer_row_dispose(GObject *object)
{
    BF_ANSWER_ROW(object)->is_updating = TRUE;
    G_OBJECT_CLASS(bf_answer_row_parent_class)->dispose(object);
}

static void bf_answer_row_class_init(BfAnswerRowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = bf_answer_row_dispose;
    GTK_WIDGET_CLASS(class)->grab_focus = bf_answer_row_grab_focus;
    BF_TEMPLATE(class, "answer-row.ui", BfAnswerRow, view, prompt, hand_in, answer, student);
    BF_TEMPLATE_CALLBACKS(class, on_answer, on_student);
}

static void bf_answer_row_init(BfAnswerRow *self)
{
    bf_template_init(self);
}

GtkWidget *bf_answer_row_new(BfSession *session)
{
    BfAnswerRow *self = g_object_new(BF_TYPE_ANSWER_ROW, NULL);

    self->session = session;
    bf_session_follow(session, self, on_changed);
    return GTK_WIDGET(self);
}
