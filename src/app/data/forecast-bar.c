#include "app/data/data.h"

#include "app/widgets/setting-list.h"
#include "scene/settings/settings.h"

#include <glib/gi18n.h>

#define BF_TYPE_FORECAST_BAR bf_forecast_bar_get_type()
G_DECLARE_FINAL_TYPE(BfForecastBar, bf_forecast_bar, BF, FORECAST_BAR, GtkBox)

struct _BfForecastBar {
    GtkBox parent;
    BfSession *session;
    GtkLabel *headline, *conclusion;
    GtkWidget *leave;
    GtkMenuButton *options;
};

G_DEFINE_FINAL_TYPE(BfForecastBar, bf_forecast_bar, GTK_TYPE_BOX)

static gboolean asks(BfView view)
{
    return view == BF_VIEW_SKILL_DIMENSION || view == BF_VIEW_SKILL_HORIZON;
}

static void on_changed(BfForecastBar *self, BfChange change)
{
    const BfScene *scene = bf_session_scene(self->session);
    guint focus = (guint)bf_scene_number(scene, BF_SETTING_FOCUS);
    gboolean is_asked = FALSE;

    for (guint i = 0; i < bf_scene_count_panels(scene); i++)
        is_asked |= asks(bf_scene_panel(scene, i).view) && (focus == 0 || focus == i + 1);
    bf_widget_show(self, is_asked);
    bf_widget_show(self->leave, !bf_session_is_presenting(self->session));
}

static void on_frame(BfForecastBar *self, guint slot, const BfFrame *frame)
{
    const char *summary = frame->request->summary;
    g_auto(GStrv) lines = NULL;

    if (!asks(frame->request->panel.view))
        return;
    lines = g_strsplit(summary ? summary : _("Chaos or noise?"), "\n", 2);
    gtk_label_set_text(self->headline, lines[0]);
    gtk_label_set_text(self->conclusion, summary         ? lines[1]
                                         : frame->notice ? frame->notice
                                                         : _("Working it out…"));
    gtk_widget_set_opacity(GTK_WIDGET(self->conclusion), frame->request->query.is_stale ? 0.4 : 1);
}

static void fill_options(GtkMenuButton *button, gpointer self)
{
    GtkWidget *list =
        bf_setting_list_new(BF_FORECAST_BAR(self)->session, bf_views[BF_VIEW_SKILL_HORIZON].shared);

    gtk_menu_button_set_popover(
        button, g_object_new(GTK_TYPE_POPOVER, "child", list, "has-arrow", FALSE, NULL));
}

static void bf_forecast_bar_class_init(BfForecastBarClass *class)
{
    BF_TEMPLATE(class, "forecast-bar.ui", BfForecastBar, headline, conclusion, leave, options);
}

static void bf_forecast_bar_init(BfForecastBar *self)
{
    bf_template_init(self);
    gtk_menu_button_set_create_popup_func(self->options, fill_options, self, NULL);
}

GtkWidget *bf_forecast_bar_new(BfSession *session)
{
    BfForecastBar *self = g_object_new(BF_TYPE_FORECAST_BAR, NULL);

    self->session = session;
    bf_connect(session, "frame", on_frame, self);
    bf_session_follow(session, self, on_changed);
    return GTK_WIDGET(self);
}
