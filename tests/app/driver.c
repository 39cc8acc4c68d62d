#include "app/driver.h"

#include "app/application.h"
#include "app/background-task.h"
#include "app/window/window-private.h"
#include "base/i18n.h"
#include "scene/settings/settings.h"
#include "support/fixtures.h"

/* Not a speed limit: it only turns a hang into a failure. */
#define PATIENCE_SECONDS 120
#define CLOSING_TURNS 300

static GtkApplication *application;
static char *home;

#ifdef __linux__
/* GLib abandons its first table of quarks when GTK outgrows it, with a stack too short to suppress
 * by. So LeakSanitizer, if present, passes over what libraries allocate as they are loaded. */
void __lsan_disable(void) __attribute__((weak));
void __lsan_enable(void) __attribute__((weak));

static void before_libraries(void)
{
    if (__lsan_disable != NULL)
        __lsan_disable();
}
__attribute__((section(".preinit_array"),
               used)) static void (*const first)(void) = before_libraries;

__attribute__((constructor(101))) static void after_libraries(void)
{
    if (__lsan_enable != NULL)
        __lsan_enable();
}
#endif

char *driver_path(const char *name)
{
    return g_build_filename(home, name, NULL);
}

void driver_start(void)
{
    g_autoptr(GError) error = NULL;

    home = g_dir_make_tmp("bifurca-test-XXXXXX", &error);
    g_assert_no_error(error);
    g_setenv("XDG_STATE_HOME", home, TRUE);
    g_setenv("XDG_DATA_HOME", home, TRUE);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    bf_i18n_init();
    gtk_disable_setlocale();
    application = bf_application_new(G_APPLICATION_NON_UNIQUE);
    g_application_register(G_APPLICATION(application), NULL, &error);
    g_assert_no_error(error);
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
}

void driver_stop(void)
{
    remove_tree(home);
    g_clear_pointer(&home, g_free);
    g_clear_object(&application);
}

BfWindow *driver_reopen(void)
{
    BfWindow *window = bf_window_new(application);

    gtk_window_present(GTK_WINDOW(window));
    driver_settle(window);
    return window;
}

BfWindow *driver_open(void)
{
    g_autofree char *past = driver_path("bifurca");

    remove_tree(past);
    return driver_reopen();
}

static gboolean raise_flag(gpointer flag)
{
    *(gboolean *)flag = TRUE;
    return G_SOURCE_REMOVE;
}

void driver_wait(guint milliseconds)
{
    gboolean is_over = FALSE;

    g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, milliseconds, raise_flag, &is_over, NULL);
    while (!is_over)
        g_main_context_iteration(NULL, TRUE);
}

static gint64 deadline(void)
{
    const char *stated = g_getenv("BIFURCA_SLOWNESS");
    gint64 slowness = stated ? g_ascii_strtoll(stated, NULL, 10) : 1;

    return g_get_monotonic_time() + slowness * PATIENCE_SECONDS * G_TIME_SPAN_SECOND;
}

void driver_close(BfWindow *window)
{
    gpointer session = bf_window_session(window);
    gint64 until = deadline();

    g_object_add_weak_pointer(session, &session);
    gtk_window_destroy(GTK_WINDOW(window));
    while (bf_background_task_is_under_way()) {
        g_assert_cmpint(g_get_monotonic_time(), <, until);
        driver_wait(2);
    }
    for (int turn = 0; session != NULL && turn < CLOSING_TURNS; turn++)
        driver_wait(10);
    g_assert_null(session);
}

static gboolean note_frame(GtkWidget *widget, GdkFrameClock *clock, gpointer flag)
{
    return raise_flag(flag);
}

static gboolean is_at_rest(BfWindow *window)
{
    for (guint slot = 0; slot < BF_N_SLOTS; slot++)
        if (!bf_scheduler_is_settled(bf_session_scheduler(bf_window_session(window)), slot))
            return FALSE;
    return !bf_background_task_is_under_way();
}

void driver_settle(BfWindow *window)
{
    gint64 until = deadline();

    /* A run that keeps going never rests. */
    if (bf_scene_switch(driver_scene(window), BF_SETTING_KEEP_GOING) &&
        bf_player_is_playing_run(window->player))
        bf_player_toggle_run(window->player);
    /* A frame lays the window out, which may change the plots' sizes. */
    do {
        gboolean has_frame = FALSE;

        gtk_widget_add_tick_callback(GTK_WIDGET(window), note_frame, &has_frame, NULL);
        while (!has_frame) {
            g_assert_cmpint(g_get_monotonic_time(), <, until);
            driver_wait(2);
        }
    } while (!is_at_rest(window));
}

void driver_act(gpointer widget, const char *action, const char *argument)
{
    g_assert_true(gtk_widget_activate_action(widget, action, argument ? "s" : NULL, argument));
}

static void collect(GtkWidget *widget, GType type, GPtrArray *found)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    if (G_TYPE_CHECK_INSTANCE_TYPE(widget, type))
        g_ptr_array_add(found, widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        collect(child, type, found);
}

GPtrArray *driver_find_all(gpointer under, GType type)
{
    GPtrArray *found = g_ptr_array_new();

    collect(under, type, found);
    return found;
}

gpointer driver_find(gpointer under, GType type, guint index)
{
    g_autoptr(GPtrArray) found = driver_find_all(under, type);

    g_assert_cmpuint(index, <, found->len);
    return found->pdata[index];
}

gboolean driver_shows(gpointer under, const char *text)
{
    g_autoptr(GPtrArray) labels = driver_find_all(under, GTK_TYPE_LABEL);

    for (guint i = 0; i < labels->len; i++)
        if (strstr(gtk_label_get_text(labels->pdata[i]), text) != NULL)
            return TRUE;
    return FALSE;
}

GtkWindow *driver_dialog(void)
{
    GListModel *windows = gtk_window_get_toplevels();

    for (guint i = g_list_model_get_n_items(windows); i-- > 0;) {
        g_autoptr(GtkWindow) window = g_list_model_get_item(windows, i);

        if (!BF_IS_WINDOW(window) && gtk_widget_get_visible(GTK_WIDGET(window)))
            return window;
    }
    return NULL;
}

const BfScene *driver_scene(BfWindow *window)
{
    return bf_session_scene(bf_window_session(window));
}

/* Counts `n_to_skip` down over the widgets of the type, mapped or not. */
static gpointer find_nth(GtkWidget *widget, GType type, guint *n_to_skip)
{
    gpointer found = NULL;

    if (G_TYPE_CHECK_INSTANCE_TYPE(widget, type))
        return (*n_to_skip)-- == 0 ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && found == NULL;
         child = gtk_widget_get_next_sibling(child))
        found = find_nth(child, type, n_to_skip);
    return found;
}

BfPane *driver_pane(BfWindow *window, guint panel)
{
    return find_nth(GTK_WIDGET(window), BF_TYPE_PANE, &panel);
}

BfPlot *driver_plot(BfWindow *window, guint panel)
{
    return find_nth(GTK_WIDGET(window), BF_TYPE_PLOT, &panel);
}

BfPlotGestures *driver_gestures(BfWindow *window, guint panel)
{
    return bf_plot_gestures(driver_plot(window, panel));
}

void driver_assert_fresh(BfWindow *window)
{
    for (guint slot = 0; slot < BF_N_SLOTS; slot++) {
        const BfFrame *frame =
            bf_scheduler_frame(bf_session_scheduler(bf_window_session(window)), slot);
        GtkWidget *plot = slot < BF_MAX_PANELS ? GTK_WIDGET(driver_plot(window, slot)) : NULL;

        if (plot != NULL && !gtk_widget_get_mapped(plot))
            continue;
        g_assert_nonnull(frame);
        g_assert_true(bf_scene_equal(frame->request->panel.scene, driver_scene(window)));
        g_assert_false(frame->request->query.is_stale);
        if (plot != NULL) {
            g_assert_cmpint(frame->request->page.width, ==, gtk_widget_get_width(plot));
            g_assert_cmpint(frame->request->page.height, ==, gtk_widget_get_height(plot));
        }
    }
}

void driver_slide(BfWindow *window, guint index, double fraction)
{
    driver_slide_scale(driver_find(window, GTK_TYPE_SCALE, index), fraction);
}

void driver_slide_scale(gpointer scale, double fraction)
{
    GtkAdjustment *ends = gtk_range_get_adjustment(scale);
    double from = gtk_adjustment_get_lower(ends), to = gtk_adjustment_get_upper(ends);
    gboolean is_handled;

    g_signal_emit_by_name(scale, "change-value", GTK_SCROLL_JUMP, from + fraction * (to - from),
                          &is_handled);
}

void driver_type(gpointer entry, const char *text)
{
    gtk_widget_grab_focus(entry);
    gtk_editable_set_text(entry, text);
    g_signal_emit_by_name(entry, "activate");
}

void driver_press(gpointer widget, guint key, GdkModifierType modifiers)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
    gboolean is_handled = FALSE;

    for (guint i = 0; i < g_list_model_get_n_items(controllers) && !is_handled; i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);

        if (GTK_IS_EVENT_CONTROLLER_KEY(controller))
            g_signal_emit_by_name(controller, "key-pressed", key, 0, modifiers, &is_handled);
    }
}
