#include "app/background-task.h"

struct BfBackgroundTask {
    const BfTaskFuncs *funcs;
    BfBackgroundTask **handle; /* NULL once cancelled */
    gpointer owner, input, result;
    GError *error;
    BfMonitor monitor;
    int permille;
};

static guint n_under_way;

static void note_progress(double fraction, gpointer task)
{
    g_atomic_int_set(&((BfBackgroundTask *)task)->permille, (int)(1000 * fraction));
}

static void finish(GObject *source, GAsyncResult *result, gpointer data)
{
    BfBackgroundTask *task = data;

    if (task->handle != NULL) {
        *task->handle = NULL;
        task->funcs->done(task->owner, task->input, task->result, task->error);
    }
    if (task->funcs->free_input != NULL)
        task->funcs->free_input(task->input);
    if (task->funcs->free_result != NULL && task->result != NULL)
        task->funcs->free_result(task->result);
    g_clear_error(&task->error);
    g_object_unref(task->monitor.cancellable);
    g_free(task);
    n_under_way--;
}

static void run(GTask *thread_task, gpointer source, gpointer data, GCancellable *cancellable)
{
    BfBackgroundTask *task = data;

    task->result = task->funcs->run(task->input, &task->monitor, &task->error);
    g_task_return_boolean(thread_task, TRUE);
}

void bf_background_task_start(BfBackgroundTask **handle, const BfTaskFuncs *funcs, gpointer owner,
                              gpointer input)
{
    BfBackgroundTask *task = g_new0(BfBackgroundTask, 1);
    g_autoptr(GTask) thread_task = g_task_new(NULL, NULL, finish, task);

    bf_background_task_cancel(handle);
    *task = (BfBackgroundTask){funcs, handle, owner, input,
                               .monitor = {g_cancellable_new(), note_progress, task}};
    *handle = task;
    n_under_way++;
    g_task_set_task_data(thread_task, task, NULL);
    g_task_run_in_thread(thread_task, run);
}

void bf_background_task_cancel(BfBackgroundTask **handle)
{
    BfBackgroundTask *task = g_steal_pointer(handle);

    if (task != NULL) {
        task->handle = NULL;
        g_cancellable_cancel(task->monitor.cancellable);
    }
}

gboolean bf_background_task_is_under_way(void)
{
    return n_under_way > 0;
}

static gboolean on_tick(GtkWidget *bar, GdkFrameClock *clock, gpointer data)
{
    const BfBackgroundTask *task = *(BfBackgroundTask **)data;

    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(bar),
                                  task ? g_atomic_int_get(&task->permille) / 1000.0 : 0);
    return task != NULL;
}

void bf_progress_follow(GtkProgressBar *bar, BfBackgroundTask **handle)
{
    gtk_widget_add_tick_callback(GTK_WIDGET(bar), on_tick, handle, NULL);
}
