#include "app/sidebar/sidebar.h"

#include "app/widgets/setting-list.h"
#include "base/number.h"
#include "plot/typeset/markup.h"
#include "scene/data.h"
#include "scene/labels.h"
#include "scene/settings/settings.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_EQUATIONS_FIRST 8
#define MOST_BEHIND 15
#define MOMENTS 1000

struct _BfSidebar {
    GtkWidget parent;
    BfSession *session;
    BfPlayer *player;
    GPtrArray *rows; /* BfSliderRow, borrowed */

    AdwBin *run_options;
    GtkBox *equation, *parameters, *starts;
    GtkWidget *parameters_heading, *details, *model_tools, *play, *verdict;
    GtkLabel *constants, *about, *origin, *moment, *headline, *findings;
    GtkScrolledWindow *scroller;
};

G_DEFINE_FINAL_TYPE(BfSidebar, bf_sidebar, GTK_TYPE_WIDGET)

static gboolean has_rows_for(BfSidebar *self, const GPtrArray *names, const BfModel *model)
{
    for (guint i = 0; i < names->len && names->len == self->rows->len; i++) {
        gboolean was_start =
            gtk_widget_get_parent(self->rows->pdata[i]) == GTK_WIDGET(self->starts);

        if (!g_str_equal(names->pdata[i], bf_slider_row_quantity(self->rows->pdata[i])) ||
            was_start != (bf_model_find_variable(model, names->pdata[i]) >= 0))
            return FALSE;
    }
    return names->len == self->rows->len;
}

static void show_model(BfSidebar *self, const BfScene *scene)
{
    const BfModel *model = bf_scene_model(scene);
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(scene);

    /* A long list of equations goes below the sliders, which would otherwise be out of sight. */
    gtk_box_reorder_child_after(
        GTK_BOX(gtk_widget_get_parent(self->model_tools)), GTK_WIDGET(self->equation),
        model->n_equations > MOST_EQUATIONS_FIRST ? GTK_WIDGET(self->starts) : NULL);
    bf_label_show(self->about, model->about);
    bf_label_show(self->origin, model->origin);
    if (has_rows_for(self, names, model))
        return;
    g_ptr_array_set_size(self->rows, 0);
    bf_widget_remove_children(GTK_WIDGET(self->parameters));
    bf_widget_remove_children(GTK_WIDGET(self->starts));
    for (guint i = 0; i < names->len; i++) {
        GtkWidget *row = bf_slider_row_new(self->session, self->player, names->pdata[i]);

        g_ptr_array_add(self->rows, row);
        gtk_box_append(bf_model_find_variable(model, names->pdata[i]) >= 0 ? self->starts
                                                                           : self->parameters,
                       row);
    }
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
}

static gboolean uses_step(const BfScene *scene)
{
    for (guint i = 0; i < bf_scene_count_panels(scene); i++)
        if (bf_views[bf_scene_panel(scene, i).view].uses_step)
            return TRUE;
    return bf_scene_has_method(scene);
}

static gboolean wants_row(BfSidebar *self, const BfScene *scene, const char *name)
{
    const BfModel *model = bf_scene_model(scene);

    if (bf_model_find_parameter(model, name) < 0 && bf_model_find_variable(model, name) < 0 &&
        !uses_step(scene))
        return FALSE;
    return !bf_session_is_presenting(self->session) ||
           bf_panel_includes(bf_scene_whole(scene), BF_SETTING_PRESENT_SLIDERS, name);
}

static void choose_rows(BfSidebar *self, const BfScene *scene)
{
    gboolean is_desk = !bf_session_is_presenting(self->session), has_parameters = FALSE;

    for (guint i = 0; i < self->rows->len; i++) {
        GtkWidget *row = self->rows->pdata[i];
        gboolean is_wanted = wants_row(self, scene, bf_slider_row_quantity(BF_SLIDER_ROW(row)));

        bf_widget_show(row, is_wanted);
        has_parameters |= is_wanted && gtk_widget_get_parent(row) == GTK_WIDGET(self->parameters);
    }
    bf_widget_show(self->parameters_heading, is_desk && has_parameters);
    bf_widget_show(self->details, is_desk);
    bf_widget_show(self->model_tools,
                   is_desk && gtk_widget_get_visible(GTK_WIDGET(self->equation)));
}

static void show_moment(BfSidebar *self, const BfScene *scene)
{
    double now = bf_scene_number(scene, BF_SETTING_NOW);
    BfClock clock = bf_scene_clock(scene);
    double shown = bf_clock_show(clock, now);
    /* A playing flow would otherwise show a blur of digits. */
    double slack = shown == round(shown)
                       ? 0
                       : clock.stretch * bf_scene_number(scene, BF_SETTING_LENGTH) / MOMENTS;
    g_autofree char *number =
        bf_format_number(bf_roundest_between(shown - slack, shown + slack), 12);
    g_autofree char *symbol = bf_markup_symbol("t", NULL);
    g_autofree char *text = g_strdup_printf("%s = %s", symbol, number);

    gtk_label_set_markup(self->moment, now < 0 ? "" : text);
}

static void show_constants(BfSidebar *self, const BfScene *scene)
{
    g_autofree char *markup = bf_label_constants(scene);

    bf_widget_show(self->constants, *markup != '\0');
    gtk_label_set_markup(self->constants, markup);
}

static void on_changed(BfSidebar *self, BfChange change)
{
    const BfScene *scene = bf_session_scene(self->session);

    if (change & BF_CHANGED_MODEL)
        show_model(self, scene);
    if (change & (BF_CHANGED_SETTINGS | BF_CHANGED_MODE)) {
        choose_rows(self, scene);
        show_moment(self, scene);
    }
    if (change & BF_CHANGED_VALUES)
        show_constants(self, scene);
    for (guint i = 0; i < self->rows->len; i++)
        bf_slider_row_update(self->rows->pdata[i], change);
}

/* A verdict on earlier values is dimmed until the new one comes. In a drag it may lag a few
 * frames first, or it would flicker. */
static void on_frame(BfSidebar *self, guint slot, const BfFrame *frame)
{
    const BfRequest *request = frame->request;
    g_auto(GStrv) lines = NULL;

    if (slot != BF_VERDICT_SLOT)
        return;
    lines = g_strsplit(request->summary ? request->summary : _("Working it out…"), "\n", 2);
    gtk_label_set_text(self->headline, lines[0]);
    gtk_label_set_text(self->findings, lines[1] ? lines[1] : "");
    bf_widget_set_class(self->verdict, "stale",
                        request->query.is_stale &&
                            (!request->is_moving || request->query.n_behind > MOST_BEHIND));
}

static void show_play(BfSidebar *self)
{
    gboolean is_playing = bf_player_is_playing_run(self->player);

    gtk_button_set_icon_name(GTK_BUTTON(self->play), is_playing ? "media-playback-pause-symbolic"
                                                                : "media-playback-start-symbolic");
    bf_widget_explain(self->play, is_playing ? _("Pause the Run") : _("Play the Run"));
}

static void bf_sidebar_dispose(GObject *object)
{
    bf_container_dispose(object);
    g_clear_pointer(&BF_SIDEBAR(object)->rows, g_ptr_array_unref);
    g_clear_object(&BF_SIDEBAR(object)->player);
}

static void bf_sidebar_class_init(BfSidebarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = bf_sidebar_dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "sidebar");
    BF_TEMPLATE(class, "sidebar.ui", BfSidebar, equation, constants, run_options, parameters,
                starts, parameters_heading, details, model_tools, play, verdict, about, origin,
                moment, headline, findings, scroller);
}

static void bf_sidebar_init(BfSidebar *self)
{
    bf_template_init(self);
    self->rows = g_ptr_array_new();
}

GtkWidget *bf_sidebar_new(BfSession *session, BfPlayer *player)
{
    BfSidebar *self = g_object_new(BF_TYPE_SIDEBAR, NULL);

    self->session = session;
    self->player = g_object_ref(player);
    gtk_box_prepend(self->equation, bf_equation_view_new(session));
    adw_bin_set_child(
        self->run_options,
        bf_setting_list_new(session, (const BfSetting[]){BF_SETTING_LENGTH, BF_SETTING_TRANSIENT,
                                                         BF_SETTING_METHOD, BF_SETTING_TWIN,
                                                         BF_SETTING_TWIN_OFFSET,
                                                         BF_SETTING_EQUILIBRIA, BF_SETTING_CYCLES,
                                                         BF_SETTING_INFLECTION, BF_SETTING_NONE}));
    bf_connect(session, "frame", on_frame, self);
    bf_connect(player, "changed", show_play, self);
    bf_session_follow(session, self, on_changed);
    return GTK_WIDGET(self);
}

void bf_sidebar_show_equations(BfSidebar *self, gboolean is_shown)
{
    bf_widget_show(self->equation, is_shown);
    choose_rows(self, bf_session_scene(self->session));
}
