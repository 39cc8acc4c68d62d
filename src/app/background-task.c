#include "app/background-task.h"

struct BfBackgroundTask {
    const BfTaskFuncs *chore;
    BfBackgroundTask **slot; /* NULL once cancelled */
    gpointer owner, input, result;
    GError *error;
    BfMonitor monitor;
    int permille;
};

static guint n_under_way;

static void note_progress(double fraction, gpointer work)
{
    g_atomic_int_set(&((BfBackgroundTask *)work)->permille, (int)(1000 * fraction));
}

static void finish(GObject *source, GAsyncResult *result, gpointer data)
{
    BfBackgroundTask *work = data;

    if (work->slot != NULL) {
        *work->slot = NULL;
        work->chore->done(work->owner, work->input, work->result, work->error);
    }
    if (work->chore->free_input != NULL)
        work->chore->free_input(work->input);
    if (work->chore->free_result != NULL && work->result != NULL)
        work->chore->free_result(work->result);
    g_clear_error(&work->error);
    g_object_unref(work->monitor.cancellable);
    g_free(work);
    n_under_way--;
}

static void run(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    BfBackgroundTask *work = data;

    work->result = work->chore->run(work->input, &work->monitor, &work->error);
    g_task_return_boolean(task, TRUE);
}

void bf_background_task_start(BfBackgroundTask **slot, const BfTaskFuncs *chore, gpointer owner,
                              gpointer input)
{
    BfBackgroundTask *work = g_new0(BfBackgroundTask, 1);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, finish, work);

    bf_background_task_cancel(slot);
    *work = (BfBackgroundTask){chore, slot, owner, input,
                               .monitor = {g_cancellable_new(), note_progress, work}};
    *slot = work;
    n_under_way++;
    g_task_set_task_data(task, work, NULL);
    g_task_run_in_thread(task, run);
}

void bf_background_task_cancel(BfBackgroundTask **slot)
{
    BfBackgroundTask *work = g_steal_pointer(slot);

    if (work != NULL) {
        work->slot = NULL;
        g_cancellable_cancel(work->monitor.cancellable);
    }
}

double bf_background_task_progress(const BfBackgroundTask *work)
{
    return g_atomic_int_get(&work->permille) / 1000.0;
}

gboolean bf_background_task_is_under_way(void)
{
    return n_under_way > 0;
}
