#include "app/application.h"

#include "app/background-task.h"
#include "app/widgets/widgets.h"
#include "app/window/window.h"
#include "base/file.h"
#include "model/catalogue.h"
#include "scene/open.h"
#include "ui/ui-resources.h"

#include <glib/gi18n.h>

#define STOP_SECONDS 2   /* for cancelled workers, which usually need milliseconds */
#define WRITE_SECONDS 30 /* more for a file that is being written; a lost server never answers */

static const GOptionEntry OPTIONS[] = {
    {"set", 0, 0, G_OPTION_ARG_STRING_ARRAY, NULL, N_("Set a parameter, or a variable’s start"),
     N_("NAME=VALUE")},
    {"example", 0, 0, G_OPTION_ARG_STRING, NULL, N_("Start from one of the model’s examples"),
     N_("NAME")},
    {"show", 0, 0, G_OPTION_ARG_STRING_ARRAY, NULL, N_("Change a setting of the scene"),
     N_("KEY=VALUE")},
    {"lesson-step", 0, 0, G_OPTION_ARG_INT, NULL, N_("Go to this step of a lesson"), "N"},
    {"present", 0, 0, G_OPTION_ARG_NONE, NULL, N_("Start in presentation mode")},
    {"version", 0, 0, G_OPTION_ARG_NONE, NULL, N_("Print the version")},
    {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL, NULL, N_("[MODEL or FILE]")},
    {NULL},
};

static BfWindow *find_window(GApplication *application)
{
    for (GList *link = gtk_application_get_windows(GTK_APPLICATION(application)); link != NULL;
         link = link->next)
        if (BF_IS_WINDOW(link->data))
            return link->data;
    return NULL;
}

static BfWindow *ensure_window(GApplication *application)
{
    BfWindow *window = find_window(application);
    return window ? window : bf_window_new(GTK_APPLICATION(application));
}

static void on_activate(GApplication *application)
{
    gtk_window_present(GTK_WINDOW(ensure_window(application)));
}

static void on_open(GApplication *application, GFile **files, int n_files)
{
    on_activate(application);
    bf_window_open_file(find_window(application), files[0]);
}

/* Sets `scene_file` if the document is a scene file's. */
static BfDocument *open_argument(const char *argument, GFile *file, GVariantDict *options,
                                 GFile **scene_file, GError **error)
{
    g_autofree char **assignments = NULL;
    g_autofree char **settings = NULL;
    BfAdjustments adjustments = {0};
    gboolean is_scene_file = FALSE;
    g_autoptr(BfDocument) document = file ? bf_document_open(file, &is_scene_file, error)
                                          : bf_document_open_built_in(argument, error);

    g_variant_dict_lookup(options, "set", "^a&s", &assignments);
    g_variant_dict_lookup(options, "show", "^a&s", &settings);
    g_variant_dict_lookup(options, "example", "&s", &adjustments.example);
    g_variant_dict_lookup(options, "lesson-step", "i", &adjustments.step);
    adjustments.assignments = assignments;
    adjustments.settings = settings;
    *scene_file = is_scene_file ? file : NULL;
    return document && bf_document_adjust(document, &adjustments, error)
               ? g_steal_pointer(&document)
               : NULL;
}

static gboolean has_adjustments(GVariantDict *options)
{
    return g_variant_dict_contains(options, "set") || g_variant_dict_contains(options, "show") ||
           g_variant_dict_contains(options, "example") ||
           g_variant_dict_contains(options, "lesson-step");
}

/* A bare file may have been double-clicked, with no terminal in sight, so the window opens it and
 * reports what is wrong. Anything else was typed, and a mistake ends the command. */
static int on_command_line(GApplication *application, GApplicationCommandLine *line)
{
    GVariantDict *options = g_application_command_line_get_options_dict(line);
    g_autofree const char **arguments = NULL;
    g_autoptr(GFile) file = NULL;
    g_autoptr(GError) error = NULL;
    BfDocument *document = NULL;
    GFile *scene_file = NULL;
    BfWindow *window;

    if (g_variant_dict_lookup(options, G_OPTION_REMAINING, "^a&ay", &arguments))
        file = bf_argument_file(*arguments, g_application_command_line_get_cwd(line));
    if ((has_adjustments(options) || (arguments != NULL && file == NULL)) &&
        !(document = open_argument(arguments ? *arguments : BF_OPENING_MODEL, file, options,
                                   &scene_file, &error))) {
        g_application_command_line_printerr(line, "%s\n", error->message);
        return EXIT_FAILURE;
    }
    window = ensure_window(application);
    if (document != NULL)
        bf_session_open(bf_window_session(window), document, scene_file);
    else if (file != NULL)
        bf_window_open_file(window, file);
    gtk_window_present(GTK_WINDOW(window));
    if (g_variant_dict_contains(options, "present"))
        bf_session_set_presenting(bf_window_session(window), TRUE);
    return EXIT_SUCCESS;
}

static int on_local_options(GApplication *application, GVariantDict *options)
{
    g_autofree const char **arguments = NULL;

    if (g_variant_dict_contains(options, "version")) {
        g_print("bifurca %s\n", VERSION);
        return EXIT_SUCCESS;
    }
    if (g_variant_dict_lookup(options, G_OPTION_REMAINING, "^a&ay", &arguments) && arguments[1]) {
        g_printerr("%s\n", _("Give one model or file at a time."));
        return 2;
    }
    return -1;
}

static void on_startup(GApplication *application)
{
    GdkDisplay *display = gdk_display_get_default();

    /* Without a compositor, the room for a popover's shadow would be a black frame. */
    if (!gdk_display_is_composited(display)) {
        g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

        gtk_css_provider_load_from_resource(provider, BF_RESOURCES "opaque.css");
        gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
    gtk_window_set_default_icon_name(BF_APP_ID);
}

static void on_quit(GSimpleAction *action, GVariant *unused, gpointer application)
{
    if (find_window(application) != NULL)
        gtk_window_close(GTK_WINDOW(find_window(application)));
}

GtkApplication *bf_application_new(GApplicationFlags flags)
{
    static const GActionEntry quit = {"quit", on_quit};
    GApplication *application;

    bf_ui_register_resource();
    g_set_application_name("Bifurca");
    application = G_APPLICATION(adw_application_new(
        BF_APP_ID, flags | G_APPLICATION_HANDLES_COMMAND_LINE | G_APPLICATION_HANDLES_OPEN));
    g_application_add_main_option_entries(application, OPTIONS);
    g_application_set_option_context_summary(application,
                                             _("Explore population dynamics and chaos"));
    g_action_map_add_action_entries(G_ACTION_MAP(application), &quit, 1, application);
    g_object_connect(application, "signal-after::startup", on_startup, NULL, "signal::activate",
                     on_activate, NULL, "signal::open", on_open, NULL, "signal::command-line",
                     on_command_line, NULL, "signal::handle-local-options", on_local_options, NULL,
                     NULL);
    return GTK_APPLICATION(application);
}

static int exit_status;

static gpointer exit_when_overdue(gpointer finished)
{
    gpointer sign = g_async_queue_timeout_pop(finished, STOP_SECONDS * G_USEC_PER_SEC);

    for (int i = 0; sign == NULL && i < WRITE_SECONDS && bf_file_is_being_written(); i++)
        sign = g_async_queue_timeout_pop(finished, G_USEC_PER_SEC);
    if (sign == NULL)
        _Exit(exit_status);
    return NULL;
}

static void hold_session(GPtrArray *sessions, GtkWindow *window)
{
    if (BF_IS_WINDOW(window))
        g_ptr_array_add(sessions, g_object_ref(bf_window_session(BF_WINDOW(window))));
}

/* Freeing a session waits for its workers. That is put off until the autosave is written and the
 * name on the bus is released, when nothing is lost by giving up on them. */
int bf_application_run(GtkApplication *application, int argc, char **argv)
{
    GPtrArray *sessions = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(GAsyncQueue) finished = g_async_queue_new();
    GThread *watchdog;

    g_signal_connect_swapped(application, "window-removed", G_CALLBACK(hold_session), sessions);
    exit_status = g_application_run(G_APPLICATION(application), argc, argv);
    g_signal_handlers_disconnect_by_data(application, sessions);
    watchdog = g_thread_new("watchdog", exit_when_overdue, finished);
    g_ptr_array_unref(sessions);
    while (bf_background_task_is_under_way())
        g_main_context_iteration(NULL, TRUE);
    g_async_queue_push(finished, watchdog);
    g_thread_join(watchdog);
    return exit_status;
}
