/* The window's actions that record a doubling, and that print a lesson. */
#include "app/export/export-job.h"
#include "app/widgets/compat.h"
#include "app/window/user-models.h"
#include "app/window/window-private.h"
#include "base/file.h"
#include "render/handout.h"
#include "scene/lesson/lesson.h"

#include <glib/gi18n.h>

typedef struct {
    BfDocument *lesson;
    gboolean is_worksheet;
    GFile *file;
} HandoutJob;

static void on_record(GSimpleAction *action, GVariant *unused, gpointer self)
{
    BfSession *session = bf_window_session(self);
    BfGoalState goal = bf_session_goal(session);
    BfScene *scene;

    if (goal != BF_GOAL_REACHED) {
        bf_session_tell(session, "%s",
                        goal == BF_GOAL_UNKNOWN
                            ? _("Working it out…")
                            : _("Not close enough yet. Look for where the period doubles."));
        return;
    }
    scene = bf_session_edit(session);
    bf_scene_meet_goal(scene);
    bf_session_commit(session, scene, NULL);
}

static void free_job(gpointer data)
{
    HandoutJob *job = data;

    bf_document_free(job->lesson);
    g_object_unref(job->file);
    g_free(job);
}

static gpointer write_handout(gpointer data, const BfMonitor *monitor, GError **error)
{
    const HandoutJob *job = data;
    g_autoptr(GBytes) bytes = bf_handout_encode(job->lesson, job->is_worksheet, monitor, error);

    return bytes != NULL && bf_file_write(job->file, g_bytes_get_data(bytes, NULL),
                                          g_bytes_get_size(bytes), error)
               ? g_object_ref(job->file)
               : NULL;
}

static void on_written(gpointer self, gpointer job, gpointer file, const GError *error)
{
    g_clear_pointer(&BF_WINDOW(self)->printing_toast, adw_toast_dismiss);
    bf_export_job_report(self, bf_window_session(self), file, error);
}

static const BfTaskFuncs PRINT = {write_handout, on_written, free_job, g_object_unref};

void bf_window_print_lesson(BfWindow *self, GFile *file, gboolean is_worksheet)
{
    HandoutJob job = {bf_session_freeze(self->session), is_worksheet, g_object_ref(file)};

    if (self->printing_toast == NULL) {
        bf_window_toast(self, _("Making the PDF…"), &self->printing_toast);
        adw_toast_set_timeout(self->printing_toast, 0);
    }
    bf_background_task_start(&self->printing, &PRINT, self, g_memdup2(&job, sizeof job));
}

static void print_answers(BfWindow *self, GFile *file)
{
    bf_window_print_lesson(self, file, FALSE);
}

static void print_worksheet(BfWindow *self, GFile *file)
{
    bf_window_print_lesson(self, file, TRUE);
}

static void on_print(GSimpleAction *action, GVariant *unused, gpointer self)
{
    const BfDocument *lesson = bf_session_document(bf_window_session(self));
    gboolean is_worksheet = g_str_equal(g_action_get_name(G_ACTION(action)), "worksheet");
    g_autofree char *stem =
        g_strjoin(" - ", bf_document_name(lesson), is_worksheet ? NULL : lesson->student, NULL);
    g_autofree char *name = bf_file_name_for(stem, ".pdf");

    bf_choose_file(self,
                   &(BfFileRequest){is_worksheet ? _("Save the Worksheet") : _("Save the Answers"),
                                    GTK_FILE_CHOOSER_ACTION_SAVE, name, NULL, "PDF",
                                    (const char *[]){"pdf", NULL}},
                   is_worksheet ? G_CALLBACK(print_worksheet) : G_CALLBACK(print_answers));
}

static const GActionEntry ACTIONS[] = {
    {"record", on_record},
    {"hand-in", on_print},
    {"worksheet", on_print},
};

void bf_window_add_lesson_actions(BfWindow *self)
{
    g_action_map_add_action_entries(G_ACTION_MAP(self), ACTIONS, G_N_ELEMENTS(ACTIONS), self);
}
