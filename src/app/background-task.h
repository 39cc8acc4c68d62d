/* One slow task off the main thread, such as an export. Its owner keeps a handle, which is NULL
 * when nothing is under way. */
#pragma once

#include "base/parallel.h"

#include <gtk/gtk.h>

typedef struct BfBackgroundTask BfBackgroundTask;

typedef struct {
    /* In a worker. */
    gpointer (*run)(gpointer input, const BfMonitor *monitor, GError **error);
    /* On the main thread, unless it was cancelled. It borrows the input and the result. */
    void (*done)(gpointer owner, gpointer input, gpointer result, const GError *error);
    GDestroyNotify free_input, free_result; /* either may be NULL */
} BfTaskFuncs;

/* Cancels what the handle holds. Takes the input. */
void bf_background_task_start(BfBackgroundTask **handle, const BfTaskFuncs *funcs, gpointer owner,
                              gpointer input);
/* The owner calls this before it goes. */
void bf_background_task_cancel(BfBackgroundTask **handle);
/* Keeps the bar at the progress of the task, whose handle must last as long as the bar. */
void bf_progress_follow(GtkProgressBar *bar, BfBackgroundTask **handle);

/* Whether any task is still running, cancelled or not. */
gboolean bf_background_task_is_under_way(void);
