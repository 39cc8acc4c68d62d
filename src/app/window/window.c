/* The window's parts, its drawers and its messages. */
#include "app/window/window.h"

#include "app/data/data.h"
#include "app/editor/editor.h"
#include "app/help/help.h"
#include "app/lessons/lessons.h"
#include "app/plots/panel-grid.h"
#include "app/sidebar/sidebar.h"
#include "app/widgets/compat.h"
#include "app/widgets/widgets.h"
#include "app/window/user-models.h"
#include "app/window/window-private.h"
#include "scene/data.h"
#include "scene/lesson/lesson.h"

#include <glib/gi18n.h>

#define SIDEBAR_WIDTH 300
#define DRAWER_WIDTH 400
#define DRAWER_SHARE 0.6
/* An editor leaves the sliders in sight: it stands beside them in a window this wide. */
#define WIDE_WINDOW 1270
#define EDITOR_SHARE 0.45
#define TITLE_CHARACTERS 16
#define PANELS_HEIGHT 64
#define MESSAGE_SECONDS 4

G_DEFINE_FINAL_TYPE(BfWindow, bf_window, ADW_TYPE_APPLICATION_WINDOW)

static const struct {
    const char *name;
    GtkWidget *(*create)(BfSession *session);
} DRAWERS[] = {
    {"equations", bf_editor_new}, {"lesson", bf_lesson_editor_new}, {"data", bf_data_drawer_new}};

gboolean bf_window_drawer_is(BfWindow *self, const char *name)
{
    return g_str_equal(self->drawer, name);
}

static void place_drawer(BfWindow *self, GtkWidget *drawer)
{
    int height = MAX(gtk_widget_get_height(self->left), 600), width;
    gboolean is_beside;

    g_object_get(self, "default-width", &width, NULL);
    if (gtk_widget_get_width(GTK_WIDGET(self)) > 0)
        width = gtk_widget_get_width(GTK_WIDGET(self));
    is_beside = (BF_IS_EDITOR(drawer) || BF_IS_LESSON_EDITOR(drawer)) && width >= WIDE_WINDOW;
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self->left), is_beside
                                                                   ? GTK_ORIENTATION_HORIZONTAL
                                                                   : GTK_ORIENTATION_VERTICAL);
    gtk_paned_set_start_child(GTK_PANED(self->left), drawer);
    gtk_widget_set_size_request(
        self->left, (drawer ? DRAWER_WIDTH : 0) + (is_beside || !drawer ? SIDEBAR_WIDTH : 0), -1);
    gtk_paned_set_position(
        GTK_PANED(self->left),
        is_beside ? DRAWER_WIDTH
                  : (int)((BF_IS_EDITOR(drawer) ? EDITOR_SHARE : DRAWER_SHARE) * height));
}

void bf_window_open_drawer(BfWindow *self, const char *name)
{
    GtkWidget *drawer = NULL;

    if (bf_window_drawer_is(self, name))
        return;
    self->drawer = "";
    for (guint i = 0; i < G_N_ELEMENTS(DRAWERS); i++) {
        if (g_str_equal(DRAWERS[i].name, name)) {
            drawer = DRAWERS[i].create(self->session);
            self->drawer = DRAWERS[i].name;
        }
    }
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    place_drawer(self, drawer);
    bf_sidebar_show_equations(BF_SIDEBAR(self->sidebar), drawer == NULL || BF_IS_EDITOR(drawer));
    bf_session_set_authoring(self->session, BF_IS_LESSON_EDITOR(drawer));
    bf_widget_set_class(self, "mistaken", FALSE);
    bf_session_rest(self->session);
    if (drawer != NULL) {
        bf_session_set_presenting(self->session, FALSE);
        if (!gtk_widget_grab_focus(drawer))
            gtk_widget_child_focus(drawer, GTK_DIR_TAB_FORWARD);
    }
}

static void on_drawer(GSimpleAction *action, GVariant *name, gpointer self)
{
    const char *wanted = g_variant_get_string(name, NULL);
    bf_window_open_drawer(self, bf_window_drawer_is(self, wanted) ? "" : wanted);
}

static void on_present(GSimpleAction *action, GVariant *unused, gpointer data)
{
    BfSession *session = BF_WINDOW(data)->session;
    bf_session_set_presenting(session, !bf_session_is_presenting(session));
}

static void on_about(GSimpleAction *action, GVariant *unused, gpointer self)
{
    bf_show_about(self);
}

static void on_help(GSimpleAction *action, GVariant *unused, gpointer self)
{
    bf_help_show(self);
}

static void on_next_plot(GSimpleAction *action, GVariant *unused, gpointer self)
{
    bf_panel_grid_move_focus(BF_PANEL_GRID(BF_WINDOW(self)->grid),
                             g_str_equal(g_action_get_name(G_ACTION(action)), "next-plot") ? 1
                                                                                           : -1);
}

static void hide_tips(BfWindow *self)
{
    bf_widget_show(self->tips, FALSE);
}

static void on_say(GSimpleAction *action, GVariant *text, gpointer self)
{
    bf_session_tell(BF_WINDOW(self)->session, "%s", g_variant_get_string(text, NULL));
}

static const GActionEntry ACTIONS[] = {
    {"say", on_say, "s"},
    {"edit", on_drawer, "s"},
    {"present", on_present},
    {"about", on_about},
    {"help", on_help},
    {"next-plot", on_next_plot},
    {"previous-plot", on_next_plot},
};

static void show_title(BfWindow *self)
{
    const BfDocument *document = bf_session_document(self->session);
    GFile *file = bf_session_file(self->session);
    g_autofree char *name = file ? bf_file_title(file) : g_strdup(document->title);
    g_autofree char *title = g_strconcat(file && bf_session_is_modified(self->session) ? "• " : "",
                                         name ? name : "Bifurca", NULL);

    if (g_strcmp0(title, gtk_window_get_title(GTK_WINDOW(self))) != 0)
        gtk_window_set_title(GTK_WINDOW(self), title);
}

static void on_changed(BfWindow *self, BfChange change)
{
    /* After a further change, Undo would no longer bring the document back. */
    if (change & BF_CHANGED_VALUES && !(change & BF_CHANGED_DOCUMENT))
        g_clear_pointer(&self->undo_toast, adw_toast_dismiss);
    if (change & (BF_CHANGED_MODE | BF_CHANGED_SETTINGS))
        bf_window_arrange(self);
    if (change & BF_CHANGED_MODEL) {
        const BfModel *model = bf_session_model(self->session);
        g_autofree char *name = g_strdup_printf(_("Model: %s"), model->title);

        gtk_label_set_text(self->model_title, model->title);
        gtk_label_set_width_chars(self->model_title,
                                  MIN(g_utf8_strlen(model->title, -1), TITLE_CHARACTERS));
        bf_widget_name(self->models, name);
    }
    /* During a mistake, what is shown belongs to the last text that was a model. */
    bf_widget_set_class(self, "mistaken",
                        bf_session_draft(self->session) != NULL &&
                            bf_window_drawer_is(self, "equations"));
    show_title(self);
}

static void forget_toast(AdwToast *toast, AdwToast **held)
{
    if (*held == toast)
        *held = NULL;
}

AdwToast *bf_window_toast(BfWindow *self, const char *text, AdwToast **held)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    AdwToast *toast = adw_toast_new(markup);

    adw_toast_set_timeout(toast, MESSAGE_SECONDS);
    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    adw_toast_overlay_add_toast(self->toasts, toast);
    if (held != NULL) {
        *held = toast;
        g_signal_connect(toast, "dismissed", G_CALLBACK(forget_toast), held);
    }
    return toast;
}

static void on_message(BfWindow *self, const char *text)
{
    bf_window_toast(self, text, NULL);
}

static void on_leaving(BfWindow *self)
{
    const BfDocument *document = bf_session_document(self->session);
    gboolean is_unsaved = bf_session_has_unsaved_work(self->session);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;

    g_clear_pointer(&self->undo_toast, adw_toast_dismiss);
    if (!bf_autosave_keep_unsaved(self->autosave, &error))
        text = g_strdup_printf(_("Your changes to “%s” could not be kept. %s"),
                               bf_document_name(document), error->message);
    else if (is_unsaved || document->steps->len > 1)
        text = g_strdup_printf(is_unsaved ? _("“%s” was not saved. It is kept under Open Recent.")
                                          : _("“%s” was closed"),
                               bf_document_name(document));
    else
        return;
    bf_window_toast(self, text, &self->undo_toast);
    g_object_set(self->undo_toast, "button-label", _("Undo"), "action-name", "win.undo", "timeout",
                 2 * MESSAGE_SECONDS, NULL);
}

static void restyle(BfWindow *self)
{
    bf_widget_set_class(self, "dark", bf_session_style(self->session).dark);
    g_signal_emit_by_name(self->session, "changed", BF_CHANGED_MODE);
}

static void choose_colours(BfWindow *self)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_settings_get_enum(self->settings, "colours"));
}

void bf_window_take(BfWindow *self, BfDocument *document)
{
    gboolean has_carried = bf_window_carry_data(self, document);
    g_autofree char *text = NULL;

    bf_window_take_as_is(self, document, NULL);
    if (!has_carried || bf_window_drawer_is(self, "data"))
        return;
    text = g_strdup_printf(_("“%s” stays with the new model"),
                           bf_scene_data(bf_session_scene(self->session))->source.name);
    g_object_set(bf_window_toast(self, text, NULL), "button-label", _("Remove"), "action-name",
                 "win.remove-data", NULL);
}

void bf_window_take_as_is(BfWindow *self, BfDocument *document, GFile *file)
{
    if (bf_window_drawer_is(self, "lesson") && file == NULL && !bf_document_is_lesson(document)) {
        BfScene *step = bf_scene_copy(bf_document_scene(document));

        bf_scene_copy_lesson(step, bf_session_scene(self->session));
        bf_session_jump(self->session, step);
        bf_document_free(document);
    } else {
        bf_session_open(self->session, document, file);
    }
}

static void save_size(BfWindow *self)
{
    int width, height;

    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    g_settings_set(self->settings, "window-size", "(ii)", width, height);
    g_settings_set_boolean(self->settings, "maximised", gtk_window_is_maximized(GTK_WINDOW(self)));
}

static void restore_size(BfWindow *self)
{
    GListModel *monitors = gdk_display_get_monitors(gtk_widget_get_display(GTK_WIDGET(self)));
    g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, 0);
    GdkRectangle screen = {0, 0, G_MAXINT, G_MAXINT};
    int width, height;

    if (monitor != NULL)
        gdk_monitor_get_geometry(monitor, &screen);
    g_settings_get(self->settings, "window-size", "(ii)", &width, &height);
    gtk_window_set_default_size(GTK_WINDOW(self), CLAMP(width, 1, screen.width),
                                CLAMP(height, 1, screen.height));
    /* The screen's size counts the desktop's panels too. */
    if (g_settings_get_boolean(self->settings, "maximised") ||
        height > screen.height - PANELS_HEIGHT)
        gtk_window_maximize(GTK_WINDOW(self));
}

static void shut_down(BfWindow *self)
{
    if (self->autosave == NULL)
        return;
    bf_background_task_cancel(&self->opening);
    bf_background_task_cancel(&self->copying);
    bf_background_task_cancel(&self->printing);
    bf_player_shut_down(self->player);
    g_clear_pointer(&self->printing_toast, adw_toast_dismiss);
    g_clear_pointer(&self->undo_toast, adw_toast_dismiss);
    g_clear_pointer(&self->autosave, bf_autosave_free);
    save_size(self);
}

static gboolean arrange(GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
    bf_window_arrange(BF_WINDOW(widget));
    return G_SOURCE_REMOVE;
}

static void bf_window_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    GTK_WIDGET_CLASS(bf_window_parent_class)->size_allocate(widget, width, height, baseline);
    if (bf_window_needs_arranging(BF_WINDOW(widget)))
        gtk_widget_add_tick_callback(widget, arrange, NULL, NULL);
}

static void bf_window_dispose(GObject *object)
{
    shut_down(BF_WINDOW(object));
    G_OBJECT_CLASS(bf_window_parent_class)->dispose(object);
}

static void bf_window_finalize(GObject *object)
{
    BfWindow *self = BF_WINDOW(object);

    g_object_unref(self->player);
    g_object_unref(self->session);
    g_object_unref(self->settings);
    G_OBJECT_CLASS(bf_window_parent_class)->finalize(object);
}

static void bf_window_class_init(BfWindowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = bf_window_dispose;
    G_OBJECT_CLASS(class)->finalize = bf_window_finalize;
    GTK_WIDGET_CLASS(class)->size_allocate = bf_window_size_allocate;
    BF_TEMPLATE(class, "window.ui", BfWindow, header, left, model_title, models, examples, lessons,
                presentation, present_room, menu, toasts, whole, middle, column, right, verdict_row,
                tips);
    BF_TEMPLATE_CALLBACKS(class, shut_down, hide_tips);
}

static void bf_window_init(BfWindow *self)
{
    bf_template_init(self);
    self->settings = bf_preferences_new();
    self->drawer = "";
}

static void follow_style(BfWindow *self)
{
    AdwStyleManager *style = adw_style_manager_get_default();
    g_autoptr(GAction) colours = g_settings_create_action(self->settings, "colours");

    g_action_map_add_action(G_ACTION_MAP(self), colours);
    bf_connect(self->settings, "changed::colours", choose_colours, self);
    choose_colours(self);
    bf_connect(style, "notify::dark", restyle, self);
    bf_connect(style, "notify::high-contrast", restyle, self);
    restyle(self);
}

static void add_parts(BfWindow *self)
{
    BfSession *session = self->session;
    GtkWidget *verdict = bf_verdict_bar_new(session);

    gtk_paned_set_end_child(GTK_PANED(self->left),
                            self->sidebar = bf_sidebar_new(session, self->player));
    gtk_box_append(self->column, self->transport = bf_transport_new(session, self->player));
    gtk_box_prepend(self->right, self->lesson_bar = bf_lesson_bar_new(session));
    gtk_box_append(self->verdict_row, verdict);
    g_object_bind_property(verdict, "visible", self->verdict_row, "visible", G_BINDING_SYNC_CREATE);
    gtk_box_insert_child_after(self->right, self->grid = bf_panel_grid_new(session),
                               GTK_WIDGET(self->verdict_row));
    gtk_box_insert_child_after(self->right, bf_forecast_bar_new(session), self->grid);
    gtk_widget_set_size_request(self->left, SIDEBAR_WIDTH, -1);
    if (!g_settings_get_boolean(self->settings, "tips-seen")) {
        bf_widget_show(self->tips, TRUE);
        g_settings_set_boolean(self->settings, "tips-seen", TRUE);
    }
}

BfWindow *bf_window_new(GtkApplication *application)
{
    BfWindow *self = g_object_new(BF_TYPE_WINDOW, "application", application, NULL);
    g_autoptr(GError) error = NULL;

    self->session = bf_autosave_restore(&error);
    self->player = bf_player_new(self->session, GTK_WIDGET(self));
    follow_style(self);
    self->autosave = bf_autosave_new(self->session);
    add_parts(self);

    g_action_map_add_action_entries(G_ACTION_MAP(self), ACTIONS, G_N_ELEMENTS(ACTIONS), self);
    bf_window_add_data_actions(self); /* before the scene's, which enable some of them */
    bf_window_add_scene_actions(self);
    bf_window_add_file_actions(self);
    bf_window_add_lesson_actions(self);
    bf_window_add_menus(self);
    bf_window_add_keys(self);
    bf_connect(self->session, "message", on_message, self);
    bf_connect(self->session, "leaving", on_leaving, self);
    bf_session_follow(self->session, self, on_changed);
    restore_size(self);
    if (bf_session_draft(self->session) != NULL)
        bf_window_open_drawer(self, "equations");
    if (error != NULL)
        bf_session_tell(self->session, _("The last state could not be restored. %s"),
                        error->message);
    return self;
}

BfSession *bf_window_session(BfWindow *self)
{
    return self->session;
}
