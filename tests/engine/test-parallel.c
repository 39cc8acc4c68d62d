#include "base/parallel.h"

#define N_PIECES 40

typedef struct {
    int visits[N_PIECES];
    GCancellable *cancellable;
} Tally;

static void visit(gsize piece, guint worker, gpointer data)
{
    Tally *tally = data;

    g_assert_cmpuint(worker, <, bf_parallel_get_threads());
    g_atomic_int_inc(&tally->visits[piece]);
    g_cancellable_cancel(tally->cancellable);
}

static void visit_all(gsize piece, guint worker, gpointer tally)
{
    g_assert_true(bf_parallel_for(N_PIECES, visit, tally, NULL));
}

static void note_progress(double fraction, gpointer last)
{
    g_assert_cmpfloat(fraction, >, *(double *)last);
    *(double *)last = fraction;
}

static void test_nested_loops_do_each_piece_once(void)
{
    for (guint n_threads = 1; n_threads <= 5; n_threads++) {
        Tally tally = {0};
        double progress = 0;

        bf_parallel_set_threads(n_threads);
        g_assert_true(
            bf_parallel_for(7, visit_all, &tally, &(BfMonitor){NULL, note_progress, &progress}));
        g_assert_cmpfloat(progress, ==, 1);
        for (guint i = 0; i < N_PIECES; i++)
            g_assert_cmpint(tally.visits[i], ==, 7);
    }
}

static void test_cancelling_stops_the_loop(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Tally tally = {.cancellable = cancellable};

    bf_parallel_set_threads(3);
    g_assert_false(bf_parallel_for(N_PIECES, visit, &tally, &(BfMonitor){cancellable}));
    g_assert_cmpint(tally.visits[N_PIECES - 1], ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/parallel/nested", test_nested_loops_do_each_piece_once);
    g_test_add_func("/parallel/cancelled", test_cancelling_stops_the_loop);
    return g_test_run();
}
