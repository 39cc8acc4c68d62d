/* A lesson in the window, from its first minute to its answers. */
#include "app/driver.h"
#include "app/lessons/lessons.h"
#include "app/window/window-private.h"
#include "scene/lesson/lesson.h"
#include "scene/settings/settings.h"
#include "support/fixtures.h"

static gboolean is_met(BfWindow *window)
{
    return bf_scene_switch(driver_scene(window), BF_SETTING_GOAL_MET);
}

static void act(BfWindow *window, const char *action, const char *argument)
{
    driver_act(window, action, argument);
    driver_settle(window);
}

static void answer(BfWindow *window, const char *text)
{
    GtkWidget *bar = driver_find(window, BF_TYPE_LESSON_BAR, 0);
    g_autoptr(GPtrArray) toggles = driver_find_all(bar, GTK_TYPE_TOGGLE_BUTTON);

    gtk_toggle_button_set_active(toggles->pdata[toggles->len - 1], TRUE);
    driver_settle(window);
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(driver_find(bar, GTK_TYPE_TEXT_VIEW, 0)),
                             text, -1);
}

static void test_first_minute(void)
{
    BfWindow *window = driver_open();

    g_assert_true(driver_shows(window, "Drag the red points"));
    driver_act(window, "win.help", NULL);
    driver_settle(window);
    g_assert_true(driver_shows(driver_dialog(), "Reading the plots"));
    gtk_window_destroy(driver_dialog());
    for (guint i = 0; i <= BF_MAX_PANELS; i++) {
        driver_act(window, "win.next-plot", NULL);
        g_assert_true(gtk_window_get_focus(GTK_WINDOW(window)) ==
                      GTK_WIDGET(driver_plot(window, i % BF_MAX_PANELS)));
    }
    driver_close(window);
    window = driver_reopen();
    g_assert_false(driver_shows(window, "Drag the red points"));
    driver_close(window);
}

static void test_work_is_kept(void)
{
    BfWindow *window = driver_open();
    g_autofree char *path = driver_path("answers.pdf");
    g_autoptr(GFile) file = g_file_new_for_path(path);

    act(window, "win.model", "lesson:thresholds");
    act(window, "win.set", "N=30");
    g_assert_false(is_met(window));
    g_assert_true(driver_shows(window, "needs N back"));
    act(window, "win.reset", NULL);
    act(window, "win.set", "A=10");
    g_assert_true(is_met(window));
    answer(window, "Lower the threshold");
    act(window, "win.set", "A=40");
    act(window, "win.next-step", NULL);
    g_assert_false(is_met(window));
    act(window, "win.previous-step", NULL);
    driver_close(window);

    window = driver_reopen();
    g_assert_cmpfloat(bf_scene_get(driver_scene(window), "A"), ==, 40);
    act(window, "win.reset", NULL);
    g_assert_cmpfloat(bf_scene_get(driver_scene(window), "N"), ==, 15);
    g_assert_true(is_met(window));
    g_assert_cmpstr(bf_scene_text(driver_scene(window), BF_SETTING_ANSWER), ==,
                    "Lower the threshold");
    bf_window_print_lesson(window, file, FALSE);
    driver_settle(window);
    g_assert_true(g_file_query_exists(file, NULL));
    act(window, "win.model", "ricker");
    g_assert_true(driver_shows(window, "kept under Open Recent"));
    driver_close(window);
}

static void test_teacher_sets_a_goal(void)
{
    BfWindow *window = driver_open();
    g_autofree char *path = driver_path("mine.bifurca");
    g_autoptr(GFile) file = g_file_new_for_path(path);

    act(window, "win.edit", "lesson");
    act(window, "win.show", "goal=cycle");
    act(window, "win.show", "goal-moves=R");
    g_assert_false(is_met(window));
    act(window, "win.set", "R=2.5");
    act(window, "win.set", "x=0.4");
    driver_act(driver_find(window, BF_TYPE_LESSON_EDITOR, 0), "steps.add", NULL);
    g_assert_cmpint(bf_scene_goal(driver_scene(window)), ==, BF_GOAL_NONE);
    act(window, "win.edit", "lesson");
    bf_window_save_to(window, file);
    driver_close(window);

    window = driver_reopen();
    g_assert_false(bf_session_is_modified(bf_window_session(window)));
    bf_window_open_file(window, file);
    driver_settle(window);
    g_assert_cmpuint(bf_session_document(bf_window_session(window))->current, ==, 0);
    act(window, "win.set", "R=3.2");
    g_assert_true(is_met(window));
    driver_close(window);
}

static void test_recording(void)
{
    BfWindow *window = driver_open();

    act(window, "win.model", "lesson:feigenbaum");
    act(window, "win.record", NULL);
    g_assert_true(driver_shows(window, "Not close enough"));
    act(window, "win.set", "R=3.002");
    g_assert_false(is_met(window));
    act(window, "win.record", NULL);
    g_assert_true(is_met(window));
    g_assert_true(driver_shows(window, "=\u00A03.002"));
    driver_close(window);
}

static void test_table_follows_only_related_models(void)
{
    BfWindow *window = driver_open();

    act(window, "win.model", "lesson:census");
    act(window, "win.model", "gompertz");
    g_assert_nonnull(bf_scene_data(driver_scene(window)));
    g_assert_true(driver_shows(window, "Remove"));
    act(window, "win.model", "logistic-map");
    g_assert_null(bf_scene_data(driver_scene(window)));
    driver_close(window);
}

static double present_state(BfWindow *window)
{
    return bf_trail_present(bf_scene_trail(driver_scene(window)))[1];
}

static void test_keep_going(void)
{
    BfWindow *window = driver_open();

    act(window, "win.model", "budworm");
    driver_act(window, "win.set", "R=0.9");
    driver_act(window, "win.keep-going", NULL);
    while (bf_scene_trail(driver_scene(window)) == NULL || present_state(window) < 7)
        driver_wait(20);
    act(window, "win.set", "R=0.5");
    g_assert_true(driver_shows(window, "7.317"));
    act(window, "win.set", "mu=1.5");
    g_assert_cmpfloat(present_state(window), ==, 1.5);
    act(window, "win.undo", NULL);
    g_assert_cmpfloat(present_state(window), >, 7);
    act(window, "win.whole-run", NULL);
    g_assert_null(bf_scene_trail(driver_scene(window)));
    g_assert_true(driver_shows(window, "0.6834"));
    driver_close(window);
}

/* At R = 2.95 the only ink is at 1 − 1/R, far above the pointer. */
static void test_wheel_keeps_to_the_ink(void)
{
    BfWindow *window = driver_open();
    BfPlotGestures *diagram = driver_gestures(window, 3);
    BfPoint place = bf_frame_place(bf_gestures_frame(diagram), (BfPoint){2.95, 0.2});

    for (int i = 0; i < 4; i++) {
        bf_gestures_zoom(diagram, place, 2);
        driver_settle(window);
    }
    assert_close(bf_interval_fraction(bf_gestures_frame(diagram)->y, 1 - 1 / 2.95), 0.5, 0.5);
    driver_close(window);
}

int main(int argc, char **argv)
{
    int status;

    g_test_init(&argc, &argv, NULL);
    driver_start();
    g_test_add_func("/class/first-minute", test_first_minute);
    g_test_add_func("/class/work-is-kept", test_work_is_kept);
    g_test_add_func("/class/teacher-sets-a-goal", test_teacher_sets_a_goal);
    g_test_add_func("/class/recording", test_recording);
    g_test_add_func("/class/table-follows-only-related-models",
                    test_table_follows_only_related_models);
    g_test_add_func("/class/keep-going", test_keep_going);
    g_test_add_func("/class/wheel-keeps-to-the-ink", test_wheel_keeps_to_the_ink);
    status = g_test_run();
    driver_stop();
    return status;
}
