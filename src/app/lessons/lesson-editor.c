#include "app/lessons/lessons.h"

#include "app/widgets/setting-list.h"
#include "scene/lesson/lesson.h"
#include "scene/settings/settings.h"

static const BfSetting OPTIONS[] = {BF_SETTING_FORMATTED,     BF_SETTING_GOAL,
                                    BF_SETTING_GOAL_VARIABLE, BF_SETTING_GOAL_PERIOD,
                                    BF_SETTING_GOAL_LEVEL,    BF_SETTING_GOAL_TOLERANCE,
                                    BF_SETTING_GOAL_MOVES,    BF_SETTING_NONE};

struct _BfLessonEditor {
    GtkBox parent;
    BfSession *session;
    gboolean is_updating;
    GtkEditable *lesson_title, *title, *hint;
    GtkTextBuffer *notes, *task;
    GtkListBox *steps;
    AdwBin *options;
};

G_DEFINE_FINAL_TYPE(BfLessonEditor, bf_lesson_editor, GTK_TYPE_BOX)

/* Words that were saved with such signs in them go on reading as they did. */
static gboolean has_marks(const BfScene *scene)
{
    for (BfSetting words = BF_FIRST_WORDS; words <= BF_LAST_WORDS; words++)
        if (bf_scene_text(scene, words) != NULL && strpbrk(bf_scene_text(scene, words), "$*"))
            return TRUE;
    return FALSE;
}

static void on_words(BfLessonEditor *self, gpointer field)
{
    BfSetting setting = field == self->title   ? BF_SETTING_TITLE
                        : field == self->notes ? BF_SETTING_NOTES
                        : field == self->hint  ? BF_SETTING_HINT
                                               : BF_SETTING_TASK;
    g_autofree char *text = bf_text_get(field);
    BfScene *scene;

    if (self->is_updating)
        return;
    scene = bf_session_edit(self->session);
    bf_scene_set_text(scene, setting, *text ? text : NULL);
    if (has_marks(scene) && !has_marks(bf_session_scene(self->session)) &&
        !bf_panel_states(bf_scene_whole(scene), BF_SETTING_FORMATTED))
        bf_scene_set_number(scene, BF_SETTING_FORMATTED, TRUE);
    bf_session_commit(self->session, scene, field);
}

static void on_lesson_title(BfLessonEditor *self)
{
    const char *text = gtk_editable_get_text(self->lesson_title);
    BfDocument *lesson;

    if (self->is_updating)
        return;
    lesson = bf_document_copy(bf_session_document(self->session));
    g_free(lesson->title);
    lesson->title = *text ? g_strdup(text) : NULL;
    bf_session_commit_document(self->session, lesson, self->lesson_title);
}

static void on_step(BfLessonEditor *self, GtkListBoxRow *row)
{
    if (!self->is_updating && row != NULL)
        bf_session_go_to_step(self->session, gtk_list_box_row_get_index(row));
}

/* The new step begins as the picture is now, without the words or the goal. */
static void add_step(GtkWidget *widget, const char *action, GVariant *unused)
{
    BfLessonEditor *self = BF_LESSON_EDITOR(widget);
    BfDocument *lesson = bf_document_copy(bf_session_document(self->session));
    BfScene *step = bf_session_edit(self->session);
    g_autoptr(BfScene) wordless = bf_scene_new_bare(bf_scene_model(step));

    bf_scene_copy_lesson(step, wordless);
    g_ptr_array_insert(lesson->steps, ++lesson->current, step);
    bf_session_commit_document(self->session, lesson, NULL);
    gtk_widget_grab_focus(GTK_WIDGET(self->title));
}

static void remove_step(GtkWidget *widget, const char *action, GVariant *unused)
{
    BfSession *session = BF_LESSON_EDITOR(widget)->session;
    BfDocument *lesson = bf_document_copy(bf_session_document(session));

    g_ptr_array_remove_index(lesson->steps, lesson->current);
    lesson->current = MIN(lesson->current, lesson->steps->len - 1);
    bf_session_commit_document(session, lesson, NULL);
}

static void move_step(GtkWidget *widget, const char *action, GVariant *unused)
{
    BfSession *session = BF_LESSON_EDITOR(widget)->session;
    BfDocument *lesson = bf_document_copy(bf_session_document(session));
    gpointer step = g_ptr_array_steal_index(lesson->steps, lesson->current);

    lesson->current += g_str_equal(action, "steps.earlier") ? -1 : 1;
    g_ptr_array_insert(lesson->steps, lesson->current, step);
    bf_session_commit_document(session, lesson, NULL);
}

static void list_steps(BfLessonEditor *self, const BfDocument *lesson)
{
    GtkListBoxRow *row;

    while ((row = gtk_list_box_get_row_at_index(self->steps, lesson->steps->len)))
        gtk_list_box_remove(self->steps, GTK_WIDGET(row));
    for (guint i = 0; i < lesson->steps->len; i++) {
        const char *title = bf_scene_text(lesson->steps->pdata[i], BF_SETTING_TITLE);
        g_autofree char *text = g_strdup_printf(
            "%u. %s", i + 1, title ? title : bf_scene_model(lesson->steps->pdata[i])->title);

        if (gtk_list_box_get_row_at_index(self->steps, i) == NULL)
            gtk_list_box_append(self->steps, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0,
                                                          "ellipsize", PANGO_ELLIPSIZE_END, NULL));
        row = gtk_list_box_get_row_at_index(self->steps, i);
        gtk_label_set_text(GTK_LABEL(gtk_list_box_row_get_child(row)), text);
        bf_widget_name(row, text);
        if (i == lesson->current)
            gtk_list_box_select_row(self->steps, row);
    }
}

static void on_changed(BfLessonEditor *self, BfChange change)
{
    const BfDocument *lesson = bf_session_document(self->session);
    const BfScene *scene = bf_document_scene(lesson);

    if (!(change & (BF_CHANGED_SETTINGS | BF_CHANGED_DOCUMENT)))
        return;
    self->is_updating = TRUE;
    list_steps(self, lesson);
    bf_text_show(self->lesson_title, lesson->title);
    bf_text_show(self->title, bf_scene_text(scene, BF_SETTING_TITLE));
    bf_text_show(self->notes, bf_scene_text(scene, BF_SETTING_NOTES));
    bf_text_show(self->task, bf_scene_text(scene, BF_SETTING_TASK));
    bf_text_show(self->hint, bf_scene_text(scene, BF_SETTING_HINT));
    self->is_updating = FALSE;
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "steps.add", lesson->steps->len < BF_MAX_STEPS);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "steps.remove", lesson->steps->len > 1);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "steps.earlier", lesson->current > 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "steps.later",
                                  lesson->current + 1 < lesson->steps->len);
}

static gboolean bf_lesson_editor_grab_focus(GtkWidget *widget)
{
    return gtk_entry_grab_focus_without_selecting(GTK_ENTRY(BF_LESSON_EDITOR(widget)->title));
}

static void bf_lesson_editor_dispose(GObject *object)
{
    BF_LESSON_EDITOR(object)->is_updating = TRUE;
    G_OBJECT_CLASS(bf_lesson_editor_parent_class)->dispose(object);
}

static void bf_lesson_editor_class_init(BfLessonEditorClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = bf_lesson_editor_dispose;
    widget->grab_focus = bf_lesson_editor_grab_focus;
    gtk_widget_class_install_action(widget, "steps.add", NULL, add_step);
    gtk_widget_class_install_action(widget, "steps.remove", NULL, remove_step);
    gtk_widget_class_install_action(widget, "steps.earlier", NULL, move_step);
    gtk_widget_class_install_action(widget, "steps.later", NULL, move_step);
    BF_TEMPLATE(class, "lesson-editor.ui", BfLessonEditor, lesson_title, title, notes, task, hint,
                steps, options);
    BF_TEMPLATE_CALLBACKS(class, on_words, on_lesson_title, on_step);
}

static void bf_lesson_editor_init(BfLessonEditor *self)
{
    bf_template_init(self);
}

GtkWidget *bf_lesson_editor_new(BfSession *session)
{
    BfLessonEditor *self = g_object_new(BF_TYPE_LESSON_EDITOR, NULL);

    self->session = session;
    adw_bin_set_child(self->options, bf_setting_list_new(session, OPTIONS));
    bf_session_follow(session, self, on_changed);
    return GTK_WIDGET(self);
}
