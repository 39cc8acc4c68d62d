/* The time to start, the CPU at rest, and memory during a long drag. The argument is the empty
 * window's program; BIFURCA_MINUTES is how long to drag. */
#include "app/driver.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

#define N_STARTS 11
#define REST_SECONDS 5
#define FIRST_PICTURE "--first-picture"

static void on_paint(GdkFrameClock *clock, BfWindow *window)
{
    for (guint panel = 0; panel < BF_MAX_PANELS; panel++) {
        const BfFrame *frame = bf_gestures_frame(driver_gestures(window, panel));

        if (frame == NULL || frame->request->query.is_stale)
            return;
    }
    g_print("%" G_GINT64_FORMAT "\n", g_get_monotonic_time());
    driver_stop();
    _Exit(EXIT_SUCCESS);
}

static void show_first_picture(void)
{
    BfWindow *window = bf_window_new(GTK_APPLICATION(g_application_get_default()));

    gtk_window_present(GTK_WINDOW(window));
    g_signal_connect(gtk_widget_get_frame_clock(GTK_WIDGET(window)), "after-paint",
                     G_CALLBACK(on_paint), window);
    for (;;)
        g_main_context_iteration(NULL, TRUE);
}

static double time_start(const char *program, const char *argument)
{
    gint64 before = g_get_monotonic_time();
    g_autofree char *printed = NULL;
    g_autoptr(GError) error = NULL;

    if (!g_spawn_sync(NULL, (char *[]){(char *)program, (char *)argument, NULL}, NULL, 0, NULL,
                      NULL, &printed, NULL, NULL, &error))
        g_error("%s", error->message);
    return (g_ascii_strtoll(printed, NULL, 10) - before) / 1e3;
}

static void measure_start(const char *self, const char *empty)
{
    double ours[N_STARTS], theirs[N_STARTS], our_time, their_time;

    for (guint i = 0; i < N_STARTS; i++) {
        ours[i] = time_start(self, FIRST_PICTURE);
        theirs[i] = time_start(empty, NULL);
    }
    our_time = gsl_stats_median(ours, 1, N_STARTS);
    their_time = gsl_stats_median(theirs, 1, N_STARTS);
    g_print("Start to four plots: %.0f ms; an empty window: %.0f ms; ratio %.2f\n", our_time,
            their_time, our_time / their_time);
}

/* NaN where there is no /proc. */
static double megabytes(void)
{
    g_autofree char *status = NULL;
    const char *line;

    g_file_get_contents("/proc/self/status", &status, NULL, NULL);
    line = status ? strstr(status, "VmRSS:") : NULL;
    return line ? g_ascii_strtod(line + strlen("VmRSS:"), NULL) / 1024 : NAN;
}

static void measure_rest(void)
{
    clock_t before;

    driver_wait(2000);
    before = clock();
    driver_wait(1000 * REST_SECONDS);
    g_print("At rest: %.1f ms of CPU in %d s; %.0f MB\n", 1e3 * (clock() - before) / CLOCKS_PER_SEC,
            REST_SECONDS, megabytes());
}

static void measure_drag(BfWindow *window, int n_minutes)
{
    driver_act(window, "win.model", "ricker");
    driver_settle(window);
    for (int minute = 1; minute <= n_minutes; minute++) {
        gint64 until = g_get_monotonic_time() + G_TIME_SPAN_MINUTE;

        for (guint i = 0; g_get_monotonic_time() < until; i++) {
            driver_slide(window, i / 200 % 2, 0.55 + 0.4 * sin(i / 20.0));
            driver_wait(16);
        }
        g_print("After %d min of dragging: %.0f MB\n", minute, megabytes());
    }
}

int main(int argc, char **argv)
{
    const char *minutes = g_getenv("BIFURCA_MINUTES");
    BfWindow *window;

    g_assert_cmpint(argc, ==, 2);
    driver_start();
    if (g_str_equal(argv[1], FIRST_PICTURE))
        show_first_picture();
    measure_start(argv[0], argv[1]);
    window = driver_open();
    measure_rest();
    measure_drag(window, minutes ? (int)g_ascii_strtoll(minutes, NULL, 10) : 1);
    driver_close(window);
    driver_stop();
    return EXIT_SUCCESS;
}
