#include "app/plots/panel-grid.h"

#include "scene/settings/settings.h"

#include <glib/gi18n.h>

#define MOST_BEHIND 15

#define BF_TYPE_VERDICT_BAR bf_verdict_bar_get_type()
G_DECLARE_FINAL_TYPE(BfVerdictBar, bf_verdict_bar, BF, VERDICT_BAR, GtkBox)

struct _BfVerdictBar {
    GtkBox parent;
    BfSession *session;
    GtkLabel *headline, *findings;
    char *summary;
};

G_DEFINE_FINAL_TYPE(BfVerdictBar, bf_verdict_bar, GTK_TYPE_BOX)

/* Its height must hold still, so findings share two lines, and the tooltip has all of them. */
static void show_summary(BfVerdictBar *self, const char *summary)
{
    g_auto(GStrv) lines = g_strsplit(summary, "\n", -1);
    g_autofree char *findings = g_strjoinv("\u2002·\u2002", lines + 1);

    g_free(self->summary);
    self->summary = g_strdup(summary);
    gtk_label_set_text(self->headline, lines[0]);
    gtk_label_set_text(self->findings, findings);
}

/* A verdict on earlier values is dimmed until the new one comes. In a drag it may lag a few
 * frames first, or it would flicker. */
static void on_frame(BfVerdictBar *self, guint slot, const BfFrame *frame)
{
    const BfRequest *request = frame->request;
    const char *summary = request->summary ? request->summary : _("Working it out…");

    if (slot != BF_VERDICT_SLOT)
        return;
    if (g_strcmp0(summary, self->summary) != 0)
        show_summary(self, summary);
    bf_widget_set_class(self, "stale",
                        request->query.is_stale &&
                            (!request->is_moving || request->query.n_behind > MOST_BEHIND));
}

static gboolean shows_only_data(const BfScene *scene)
{
    for (guint i = 0; i < bf_scene_count_panels(scene); i++)
        if (*bf_views[bf_scene_panel(scene, i).view].shared != BF_SETTING_SOURCE)
            return FALSE;
    return bf_scene_choice(scene, BF_SETTING_SOURCE).index != BF_SOURCE_RUN;
}

static void on_changed(BfVerdictBar *self, BfChange change)
{
    if (change & BF_CHANGED_SETTINGS)
        bf_widget_show(self, !shows_only_data(bf_session_scene(self->session)));
}

static gboolean bf_verdict_bar_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                             GtkTooltip *tooltip)
{
    BfVerdictBar *self = BF_VERDICT_BAR(widget);

    gtk_tooltip_set_text(tooltip, self->summary);
    return pango_layout_is_ellipsized(gtk_label_get_layout(self->headline)) ||
           pango_layout_is_ellipsized(gtk_label_get_layout(self->findings));
}

static void bf_verdict_bar_finalize(GObject *object)
{
    g_free(BF_VERDICT_BAR(object)->summary);
    G_OBJECT_CLASS(bf_verdict_bar_parent_class)->finalize(object);
}

static void bf_verdict_bar_class_init(BfVerdictBarClass *class)
{
    G_OBJECT_CLASS(class)->finalize = bf_verdict_bar_finalize;
    GTK_WIDGET_CLASS(class)->query_tooltip = bf_verdict_bar_query_tooltip;
    BF_TEMPLATE(class, "verdict-bar.ui", BfVerdictBar, headline, findings);
}

static void bf_verdict_bar_init(BfVerdictBar *self)
{
    bf_template_init(self);
}

GtkWidget *bf_verdict_bar_new(BfSession *session)
{
    BfVerdictBar *self = g_object_new(BF_TYPE_VERDICT_BAR, "has-tooltip", TRUE, NULL);

    self->session = session;
    bf_connect(session, "frame", on_frame, self);
    bf_session_follow(session, self, on_changed);
    return GTK_WIDGET(self);
}
