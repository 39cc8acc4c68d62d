#include "app/sidebar/sidebar.h"

#include "base/number.h"
#include "plot/typeset/markup.h"
#include "scene/data.h"
#include "scene/lesson/lesson.h"
#include "scene/settings/settings.h"

#include <glib/gi18n.h>
#include <math.h>

/* That are told apart along a run. */
#define MOMENTS 1000
#define LIVE_MOMENTS 20

struct _BfTransport {
    GtkBox parent;
    BfSession *session;
    BfPlayer *player;
    GtkWidget *play, *state;
    GtkLabel *moment;
};

G_DEFINE_FINAL_TYPE(BfTransport, bf_transport, GTK_TYPE_BOX)

static void show_moment(BfTransport *self, const BfScene *scene)
{
    const BfTrail *trail = bf_scene_trail(scene);
    double now = trail ? *bf_trail_present(trail) : bf_scene_number(scene, BF_SETTING_NOW);
    BfClock clock = bf_scene_clock(scene);
    double shown = bf_clock_show(clock, now);
    /* A playing flow would otherwise show a blur of digits. */
    double slack = shown == round(shown)
                       ? 0
                       : clock.stretch * bf_scene_number(scene, BF_SETTING_LENGTH) /
                             (trail ? LIVE_MOMENTS : MOMENTS);
    g_autofree char *number =
        bf_format_number(bf_roundest_between(shown - slack, shown + slack), 12);
    g_autofree char *symbol = bf_markup_symbol("t", NULL);
    g_autofree char *text = g_strdup_printf("%s = %s", symbol, number);

    gtk_label_set_markup(self->moment, now < 0 ? "" : text);
}

static void show_play(BfTransport *self)
{
    gboolean is_playing = bf_player_is_playing_run(self->player);

    gtk_button_set_icon_name(GTK_BUTTON(self->play), is_playing ? "media-playback-pause-symbolic"
                                                                : "media-playback-start-symbolic");
    bf_widget_explain(self->play, is_playing ? _("Pause the Run") : _("Play the Run"));
}

static void on_changed(BfTransport *self, BfChange change)
{
    const BfScene *scene = bf_session_scene(self->session);

    if (change & (BF_CHANGED_SETTINGS | BF_CHANGED_DOCUMENT | BF_CHANGED_TRAIL))
        show_moment(self, scene);
    /* A lesson that is presented shows only the controls that its step needs. */
    if (change & (BF_CHANGED_SETTINGS | BF_CHANGED_MODE))
        bf_widget_show(self->state,
                       !bf_session_is_presenting(self->session) ||
                           !bf_document_is_lesson(bf_session_document(self->session)) ||
                           bf_scene_is_stepping(scene) ||
                           bf_scene_switch(scene, BF_SETTING_KEEP_GOING));
}

static void bf_transport_finalize(GObject *object)
{
    g_object_unref(BF_TRANSPORT(object)->player);
    G_OBJECT_CLASS(bf_transport_parent_class)->finalize(object);
}

static void bf_transport_class_init(BfTransportClass *class)
{
    G_OBJECT_CLASS(class)->finalize = bf_transport_finalize;
    BF_TEMPLATE(class, "transport.ui", BfTransport, play, state, moment);
}

static void bf_transport_init(BfTransport *self)
{
    bf_template_init(self);
}

GtkWidget *bf_transport_new(BfSession *session, BfPlayer *player)
{
    BfTransport *self = g_object_new(BF_TYPE_TRANSPORT, NULL);

    self->session = session;
    self->player = g_object_ref(player);
    show_play(self);
    bf_connect(player, "changed", show_play, self);
    bf_session_follow(session, self, on_changed);
    return GTK_WIDGET(self);
}
