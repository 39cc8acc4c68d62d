#include "app/background-task.h"

struct BfWork {
    const BfChore *chore;
    BfWork **slot; /* NULL once cancelled */
    gpointer owner, input, result;
    GError *error;
    BfMonitor monitor;
    int permille;
};

static guint n_under_way;

static void note_progress(double fraction, gpointer work)
{
    g_atomic_int_set(&((BfWork *)work)->permille, (int)(1000 * fraction));
}

static void finish(GObject *source, GAsyncResult *result, gpointer data)
{
    BfWork *work = data;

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
    BfWork *work = data;

    work->result = work->chore->run(work->input, &work->monitor, &work->error);
    g_task_return_boolean(task, TRUE);
}

void bf_work_start(BfWork **slot, const BfChore *chore, gpointer owner, gpointer input)
{
    BfWork *work = g_new0(BfWork, 1);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, finish, work);

    bf_work_cancel(slot);
    *work =
        (BfWork){chore, slot, owner, input, .monitor = {g_cancellable_new(), note_progress, work}};
    *slot = work;
    n_under_way++;
    g_task_set_task_data(task, work, NULL);
    g_task_run_in_thread(task, run);
}

void bf_work_cancel(BfWork **slot)
{
    BfWork *work = g_steal_pointer(slot);

    if (work != NULL) {
        work->slot = NULL;
        g_cancellable_cancel(work->monitor.cancellable);
    }
}

double bf_work_progress(const BfWork *work)
{
    return g_atomic_int_get(&work->permille) / 1000.0;
}

gboolean bf_work_is_under_way(void)
{
    return n_under_way > 0;
}
