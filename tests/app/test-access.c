/* The program as a screen reader meets it: through the accessibility bus. */
#include <atspi/atspi.h>
#include <gio/gio.h>

/* Not a speed limit: it only turns a hang into a failure. */
#define PATIENCE_SECONDS 120

static const char *program;

static AtspiAccessible *find(AtspiAccessible *under, AtspiRole role, const char *words)
{
    g_autofree char *name = atspi_accessible_get_name(under, NULL);
    AtspiAccessible *found = NULL;

    if (atspi_accessible_get_role(under, NULL) == role && name != NULL && strstr(name, words))
        return g_object_ref(under);
    for (int i = 0; found == NULL && i < atspi_accessible_get_child_count(under, NULL); i++) {
        g_autoptr(GObject) child = (GObject *)atspi_accessible_get_child_at_index(under, i, NULL);

        found = child ? find(ATSPI_ACCESSIBLE(child), role, words) : NULL;
    }
    return found;
}

static gpointer await(AtspiRole role, const char *words)
{
    gint64 until = g_get_monotonic_time() + PATIENCE_SECONDS * G_TIME_SPAN_SECOND;
    g_autoptr(GObject) desktop = (GObject *)atspi_get_desktop(0);
    AtspiAccessible *found;

    while (!(found = find(ATSPI_ACCESSIBLE(desktop), role, words))) {
        g_assert_cmpint(g_get_monotonic_time(), <, until);
        g_usleep(G_USEC_PER_SEC / 10);
        atspi_accessible_clear_cache(ATSPI_ACCESSIBLE(desktop));
    }
    return found;
}

/* The library warns if it meets a program that is still starting, and then goes on. */
static gboolean is_fatal(const char *domain, GLogLevelFlags level, const char *text,
                         gpointer unused)
{
    return g_strcmp0(domain, "dbind") != 0;
}

static void note_warning(const char *domain, GLogLevelFlags level, const char *text,
                         gpointer unused)
{
    g_test_message("%s", text);
}

/* The slider of λ is logarithmic, so its place and its value differ. */
static void test_slider(void)
{
    g_autoptr(GSubprocess) window = g_subprocess_new(0, NULL, program, "seasonal-food", NULL);
    g_autoptr(GObject) slider = NULL;
    AtspiValue *value;

    g_test_log_set_fatal_handler(is_fatal, NULL);
    g_log_set_handler("dbind", G_LOG_LEVEL_WARNING | G_LOG_FLAG_FATAL, note_warning, NULL);
    value = ATSPI_VALUE(slider = await(ATSPI_ROLE_SLIDER, "Birth rate"));
    g_assert_cmpfloat(atspi_value_get_current_value(value, NULL), ==, 0.0456);
    g_assert_cmpfloat(atspi_value_get_minimum_value(value, NULL), ==, 0.005);
    g_assert_cmpfloat(atspi_value_get_maximum_value(value, NULL), ==, 1);
    g_object_unref(await(ATSPI_ROLE_LABEL, "Cycle of 2 seasons"));
    g_assert_true(atspi_value_set_current_value(value, 0.6, NULL));
    g_object_unref(await(ATSPI_ROLE_LABEL, "Cycle of 1 season"));
    g_assert_cmpfloat(atspi_value_get_current_value(value, NULL), ==, 0.6);
    g_assert_true(atspi_value_set_current_value(value, 0.00501, NULL));
    g_assert_cmpfloat(atspi_value_get_current_value(value, NULL), ==, 0.00501);
    g_subprocess_force_exit(window);
    g_subprocess_wait(window, NULL, NULL);
}

int main(int argc, char **argv)
{
    int status;

    g_test_init(&argc, &argv, NULL);
    program = argv[1];
    g_setenv("GTK_A11Y", "atspi", TRUE);
    atspi_init();
    g_test_add_func("/access/slider", test_slider);
    status = g_test_run();
    atspi_exit();
    return status;
}
