/* Quit ends the process, whatever its workers do. Each case runs this program again as the
 * application, with the name of a misbehaviour in BIFURCA_TEST_WORKER. */
#include "app/application.h"
#include "app/background-task.h"
#include "app/widgets/widgets.h"
#include "app/window/window.h"
#include "base/file.h"
#include "support/fixtures.h"

#include <unistd.h>

/* Not a speed limit: it only turns a hang into a failure. */
#define PATIENCE_SECONDS 60
#define LONGER_THAN_THE_WATCHDOG (3 * G_USEC_PER_SEC)
#define RETURNED "main has returned"

static const char *program;

static gpointer never_return(gpointer input, const BfMonitor *monitor, GError **error)
{
    while (input == NULL)
        g_usleep(G_USEC_PER_SEC);
    return NULL;
}

static gpointer await_cancellation(gpointer input, const BfMonitor *monitor, GError **error)
{
    while (!g_cancellable_is_cancelled(monitor->cancellable))
        g_usleep(1000);
    return NULL;
}

static void await_file(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);

    while (!g_file_test(path, G_FILE_TEST_EXISTS))
        g_usleep(10000);
}

static _Thread_local gboolean has_slow_disk;

/* Stands in for the C library's, to hold one thread in the middle of a write. */
int fsync(int fd)
{
    if (has_slow_disk)
        await_file(g_get_user_state_dir(), "go-on");
    return 0;
}

static gpointer write_then_hang(gpointer input, const BfMonitor *monitor, GError **error)
{
    g_autoptr(GFile) file = g_file_new_build_filename(g_get_user_state_dir(), "figure", NULL);

    has_slow_disk = TRUE;
    bf_file_write(file, "whole", strlen("whole"), NULL);
    return never_return(input, monitor, error);
}

/* As the scheduler does when it joins a stuck worker. */
static void hang_when_freed(gpointer unused, GObject *session)
{
    never_return(NULL, NULL, NULL);
}

static gboolean misbehave_and_quit(gpointer application)
{
    const char *worker = g_getenv("BIFURCA_TEST_WORKER");
    BfWindow *window = BF_WINDOW(gtk_application_get_windows(application)->data);
    static BfTaskFuncs funcs;
    BfBackgroundTask *task = NULL;

    funcs.run = g_str_equal(worker, "stuck-task") ? never_return
                : g_str_equal(worker, "writing")  ? write_then_hang
                                                  : await_cancellation;
    bf_background_task_start(&task, &funcs, NULL, NULL);
    bf_background_task_cancel(&task);
    if (g_str_equal(worker, "stuck-session"))
        g_object_weak_ref(G_OBJECT(bf_window_session(window)), hang_when_freed, NULL);
    gtk_widget_activate_action(GTK_WIDGET(window), "win.set", "s", "R=3.21");
    g_action_group_activate_action(application, "quit", NULL);
    return G_SOURCE_REMOVE;
}

static int run_application(int argc, char **argv)
{
    g_autoptr(GtkApplication) application = bf_application_new(G_APPLICATION_DEFAULT_FLAGS);
    int status;

    g_idle_add(misbehave_and_quit, application);
    status = bf_application_run(application, argc, argv);
    g_print(RETURNED);
    return status;
}

static GSubprocess *launch(const char *worker)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE);

    g_subprocess_launcher_setenv(launcher, "BIFURCA_TEST_WORKER", worker, TRUE);
    g_subprocess_launcher_setenv(launcher, "XDG_STATE_HOME", fixture_folder(), TRUE);
    g_subprocess_launcher_setenv(launcher, "GSETTINGS_BACKEND", "memory", TRUE);
    alarm(PATIENCE_SECONDS);
    return g_subprocess_launcher_spawn(launcher, NULL, program, NULL);
}

/* Returns whether it ended by returning from main. */
static gboolean assert_ends_saved(GSubprocess *child)
{
    g_autofree char *last = g_build_filename(fixture_folder(), "bifurca", "last.bifurca", NULL);
    g_autofree char *output = NULL, *state = NULL;

    g_assert_true(g_subprocess_communicate_utf8(child, NULL, NULL, &output, NULL, NULL));
    g_assert_true(g_subprocess_get_successful(child));
    g_assert_true(g_file_get_contents(last, &state, NULL, NULL));
    assert_contains(state, "R=3.21");
    return strstr(output, RETURNED) != NULL;
}

static void test_ordinary(void)
{
    g_autoptr(GSubprocess) child = launch("ordinary");

    g_assert_true(assert_ends_saved(child));
}

static void test_stuck(gconstpointer worker)
{
    g_autoptr(GSubprocess) child = launch(worker);

    g_assert_false(assert_ends_saved(child));
}

static gboolean is_name_owned(void)
{
    g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    g_autoptr(GVariant) reply = g_dbus_connection_call_sync(
        bus, "org.freedesktop.DBus", "/", "org.freedesktop.DBus", "NameHasOwner",
        g_variant_new("(s)", BF_APP_ID), NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL);
    gboolean is_owned;

    g_variant_get(reply, "(b)", &is_owned);
    return is_owned;
}

/* The name is free for the next start even while the old process finishes its file. */
static void test_write_is_finished(void)
{
    g_autofree char *signal = g_build_filename(fixture_folder(), "go-on", NULL);
    g_autofree char *figure = g_build_filename(fixture_folder(), "figure", NULL);
    g_autoptr(GSubprocess) child = launch("writing");
    g_autofree char *text = NULL;

    await_file(fixture_folder(), "bifurca/last.bifurca");
    while (is_name_owned())
        g_usleep(10000);
    g_usleep(LONGER_THAN_THE_WATCHDOG);
    g_assert_false(g_file_test(figure, G_FILE_TEST_EXISTS));
    g_assert_true(g_file_set_contents(signal, "", 0, NULL));
    g_assert_false(assert_ends_saved(child));
    g_assert_true(g_file_get_contents(figure, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, "whole");
}

int main(int argc, char **argv)
{
    if (g_getenv("BIFURCA_TEST_WORKER") != NULL)
        return run_application(argc, argv);
    program = argv[0];
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/quit/ordinary", test_ordinary);
    g_test_add_data_func("/quit/stuck-task", "stuck-task", test_stuck);
    g_test_add_data_func("/quit/stuck-session", "stuck-session", test_stuck);
    g_test_add_func("/quit/write-is-finished", test_write_is_finished);
    return g_test_run();
}
