#include "scene/history.h"
#include "scene/scenes.h"

static BfHistory *begin(void)
{
    g_autoptr(BfScene) scene = scene_of("logistic-map", "R=1");
    return bf_history_new(bf_document_new(scene));
}

static void record(BfHistory *history, double value, gconstpointer gesture)
{
    g_autoptr(BfScene) scene = bf_scene_copy(bf_document_scene(bf_history_present(history)));

    bf_scene_set(scene, "R", value);
    bf_history_record(history, bf_document_new(scene), gesture);
}

static double go(BfHistory *history, int direction)
{
    bf_history_go(history, direction);
    return bf_scene_get(bf_document_scene(bf_history_present(history)), "R");
}

static void test_undo_and_redo(void)
{
    g_autoptr(BfHistory) history = begin();

    record(history, 2, NULL);
    record(history, 3, NULL);
    record(history, 3, NULL);
    g_assert_cmpfloat(go(history, -1), ==, 2);
    g_assert_cmpfloat(go(history, -1), ==, 1);
    g_assert_false(bf_history_can_go(history, -1));
    g_assert_cmpfloat(go(history, -1), ==, 1);
    g_assert_cmpfloat(go(history, 1), ==, 2);
    record(history, 4, NULL);
    g_assert_false(bf_history_can_go(history, 1));
    g_assert_cmpfloat(go(history, -1), ==, 2);
}

static void test_a_drag_is_one_step(void)
{
    g_autoptr(BfHistory) history = begin();
    static const char slider;

    for (int i = 1; i <= 10; i++)
        record(history, 1 + i / 10.0, &slider);
    bf_history_end_gesture(history);
    record(history, 2.5, &slider);
    record(history, 3, &slider);
    g_assert_cmpfloat(go(history, -1), ==, 2);
    record(history, 3.5, &slider);
    g_assert_cmpfloat(go(history, -1), ==, 2);
    g_assert_cmpfloat(go(history, -1), ==, 1);
}

static void test_oldest_are_dropped(void)
{
    g_autoptr(BfHistory) history = begin();
    double oldest = 0;

    for (int i = 2; i <= 600; i++)
        record(history, i, NULL);
    while (bf_history_can_go(history, -1))
        oldest = go(history, -1);
    g_assert_cmpfloat(oldest, ==, 101);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/history/undo-and-redo", test_undo_and_redo);
    g_test_add_func("/history/a-drag-is-one-step", test_a_drag_is_one_step);
    g_test_add_func("/history/oldest-are-dropped", test_oldest_are_dropped);
    return g_test_run();
}
