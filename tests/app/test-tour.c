/* Every model and every lesson in the real window. A warning fails the test. */
#include "app/driver.h"
#include "app/lessons/lessons.h"
#include "model/catalogue.h"
#include "scene/open.h"
#include "scene/settings/settings.h"

static void assert_fits(BfWindow *window, int width, int height)
{
    int least;

    gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL,
                       NULL);
    g_assert_cmpint(least, <=, width);
    gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_VERTICAL, width, &least, NULL, NULL,
                       NULL);
    g_assert_cmpint(least, <=, height);
}

static void assert_words_in_sight(BfWindow *window)
{
    GtkWidget *bar = driver_find(window, BF_TYPE_LESSON_BAR, 0);
    g_autoptr(GPtrArray) labels = driver_find_all(bar, GTK_TYPE_LABEL);

    for (guint i = 0; i < labels->len; i++) {
        graphene_rect_t bounds;

        g_assert_true(gtk_widget_compute_bounds(labels->pdata[i], bar, &bounds));
        g_assert_cmpfloat(bounds.origin.y + bounds.size.height, <=, gtk_widget_get_height(bar));
    }
}

static void assert_plots_have_room(BfWindow *window)
{
    g_autoptr(GPtrArray) plots = driver_find_all(window, BF_TYPE_PLOT);

    for (guint i = 0; i < plots->len; i++) {
        g_assert_cmpint(gtk_widget_get_width(plots->pdata[i]), >=, 500);
        g_assert_cmpint(gtk_widget_get_height(plots->pdata[i]), >=, 280);
    }
}

static BfWindow *open_small(int height)
{
    BfWindow *window = driver_open();

    gtk_window_set_default_size(GTK_WINDOW(window), 1024, height);
    return window;
}

static void test_models(void)
{
    BfWindow *window = open_small(700);
    g_auto(GStrv) ids = bf_catalogue_list();

    for (char **id = ids; *id != NULL; id++) {
        g_test_message("%s", *id);
        driver_act(window, "win.model", *id);
        driver_settle(window);
        g_assert_true(driver_shows(window, bf_scene_model(driver_scene(window))->title));
        driver_assert_fresh(window);
        assert_fits(window, 1024, 700);
        for (guint i = 0; i < BF_MAX_PANELS; i++)
            g_assert_cmpstr(bf_gestures_frame(driver_gestures(window, i))->notice, ==, NULL);
    }
    driver_close(window);
}

static void test_lessons(void)
{
    BfWindow *window = open_small(768);
    BfSession *session = bf_window_session(window);
    g_auto(GStrv) names = bf_lesson_list();

    g_assert_true(driver_shows(window, g_strcmp0(g_getenv("LC_ALL"), "pt_BR.UTF-8") == 0
                                           ? "Ciclo de período 4"
                                           : "Cycle of period 4"));
    driver_act(window, "win.present", NULL);
    for (char **name = names; *name != NULL; name++) {
        g_autofree char *lesson = g_strconcat(BF_LESSON_PREFIX, *name, NULL);

        driver_act(window, "win.model", lesson);
        for (guint step = 0; step < bf_session_document(session)->steps->len; step++) {
            g_test_message("%s %u", *name, step + 1);
            g_assert_cmpuint(bf_session_document(session)->current, ==, step);
            driver_settle(window);
            g_assert_true(
                driver_shows(window, bf_scene_text(driver_scene(window), BF_SETTING_TITLE)));
            assert_plots_have_room(window);
            driver_assert_fresh(window);
            assert_fits(window, 1024, 768);
            assert_words_in_sight(window);
            driver_act(window, "win.next-step", NULL);
        }
    }
    driver_act(window, "win.present", NULL);
    driver_settle(window);
    g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(window)), <=, 768);
    g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(window)), <=, 1024);
    driver_close(window);
}

int main(int argc, char **argv)
{
    int status;

    g_test_init(&argc, &argv, NULL);
    driver_start();
    g_test_add_func("/tour/models", test_models);
    g_test_add_func("/tour/lessons", test_lessons);
    status = g_test_run();
    driver_stop();
    return status;
}
