/* One slow job off the main thread, such as an export. Its owner keeps it in a slot, which is NULL
 * when nothing is under way. */
#pragma once

#include "base/parallel.h"

typedef struct BfWork BfWork;

typedef struct {
    /* In a worker. */
    gpointer (*run)(gpointer input, const BfMonitor *monitor, GError **error);
    /* On the main thread, unless it was cancelled. It borrows the input and the result. */
    void (*done)(gpointer owner, gpointer input, gpointer result, const GError *error);
    GDestroyNotify free_input, free_result; /* either may be NULL */
} BfChore;

/* Cancels what the slot holds. Takes the input. */
void bf_work_start(BfWork **slot, const BfChore *chore, gpointer owner, gpointer input);
/* The owner calls this before it goes. */
void bf_work_cancel(BfWork **slot);
/* From 0 to 1. */
double bf_work_progress(const BfWork *work);

/* Whether any job is still running, cancelled or not. */
gboolean bf_work_is_under_way(void);
