#include "app/sidebar/player.h"

#include "app/sidebar/live-player.h"
#include "base/number.h"
#include "scene/settings/conditions.h"
#include "scene/settings/settings.h"
#include "scene/slider-scale.h"

#define SWEEP_SECONDS 25.0
#define LIVE_SWEEP_SECONDS 100.0 /* a living population needs time to follow */
#define SWEEP_TOLERANCE 1e-4
#define RUN_SECONDS 14.0
#define LEAST_STEPS_A_SECOND 2.5
#define STEPS_OF_A_FLOW 50
/* After a stall, motion goes on from where it was. */
#define LONGEST_FRAME 0.1

struct _BfPlayer {
    GObject parent;
    BfSession *session;
    BfLivePlayer *live;
    GtkWidget *clock;
    guint tick;
    gint64 last_frame;
    char *swept;
    double position; /* along the slider, or in time: finer than what the scene is given */
    double given;    /* if the scene holds something else, the user has moved it */
    gboolean has_moved;
};

G_DEFINE_FINAL_TYPE(BfPlayer, bf_player, G_TYPE_OBJECT)

static guint changed_signal;

static double moment(const BfScene *scene)
{
    return bf_scene_number(scene, BF_SETTING_NOW);
}

static double step_length(const BfScene *scene)
{
    BfSetup setup = bf_scene_setup(scene);
    BfSampling run = bf_scene_sampling(scene);
    double share = (run.until - run.from) / STEPS_OF_A_FLOW;

    return bf_is_map(bf_scene_whole(scene)) ? fabs(bf_setup_time_per_count(&setup))
                                            : bf_roundest_between(0.8 * share, 1.25 * share);
}

static gboolean keeps_going(BfPlayer *self)
{
    return bf_scene_switch(bf_session_scene(self->session), BF_SETTING_KEEP_GOING);
}

/* Takes the scene. The whole motion is one step of the history. */
static void move_to(BfPlayer *self, BfScene *scene)
{
    if (bf_scene_equal(scene, bf_session_scene(self->session))) {
        bf_scene_unref(scene);
        return;
    }
    if (self->has_moved)
        bf_session_drift(self->session, scene);
    else
        bf_session_commit(self->session, scene, self);
    self->has_moved = TRUE;
}

static gboolean advance_sweep(BfPlayer *self, double seconds)
{
    BfScene *scene = bf_session_edit(self->session);
    BfSliderScale scale = bf_slider_scale_for(scene, self->swept);
    double value = bf_scene_get(scene, self->swept);

    if (value != self->given)
        self->position = value >= scale.max ? 0 : bf_slider_scale_fraction(scale, value);
    self->position += seconds / (keeps_going(self) ? LIVE_SWEEP_SECONDS : SWEEP_SECONDS);
    self->given = bf_slider_scale_pick(scale, self->position, SWEEP_TOLERANCE);
    bf_scene_set(scene, self->swept, self->given);
    move_to(self, scene);
    return self->position < 1;
}

static gboolean advance_run(BfPlayer *self, double seconds)
{
    BfScene *scene = bf_session_edit(self->session);
    BfSampling run = bf_scene_sampling(scene);
    gboolean is_map = bf_is_map(bf_scene_whole(scene));
    double step = step_length(scene), now = moment(scene);
    double speed =
        MAX((run.until - run.from) / RUN_SECONDS, is_map ? LEAST_STEPS_A_SECOND * step : 0);

    if (now != self->given)
        self->position = now < run.from || now >= run.until ? run.from : now;
    self->position = MIN(self->position + seconds * speed, run.until);
    self->given = is_map && step > 0 ? step * floor(self->position / step + 1e-9) : self->position;
    bf_scene_set_number(scene, BF_SETTING_NOW, self->given);
    move_to(self, scene);
    return self->position < run.until;
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    BfPlayer *self = data;
    gint64 now = gdk_frame_clock_get_frame_time(clock);
    double seconds = self->last_frame ? MIN((now - self->last_frame) / 1e6, LONGEST_FRAME) : 0;

    self->last_frame = now;
    if (!bf_session_is_held(self->session) &&
        !(self->swept ? advance_sweep : advance_run)(self, seconds))
        bf_player_stop(self);
    return G_SOURCE_CONTINUE;
}

static void halt(BfPlayer *self)
{
    gtk_widget_remove_tick_callback(self->clock, self->tick);
    self->tick = 0;
    g_clear_pointer(&self->swept, g_free);
    g_signal_emit(self, changed_signal, 0);
}

void bf_player_stop(BfPlayer *self)
{
    if (self->tick == 0)
        return;
    halt(self);
    bf_session_rest(self->session);
}

void bf_player_play(BfPlayer *self, const char *quantity)
{
    bf_player_stop(self);
    self->swept = g_strdup(quantity);
    self->given = NAN;
    self->last_frame = 0;
    self->has_moved = FALSE;
    self->tick = gtk_widget_add_tick_callback(self->clock, on_tick, self, NULL);
    g_signal_emit(self, changed_signal, 0);
}

const char *bf_player_swept(BfPlayer *self)
{
    return self->swept;
}

gboolean bf_player_is_playing_run(BfPlayer *self)
{
    return (self->tick != 0 && self->swept == NULL) ||
           (self->live != NULL && bf_live_player_is_playing(self->live));
}

void bf_player_toggle_run(BfPlayer *self)
{
    gboolean was_playing = bf_player_is_playing_run(self);

    if (keeps_going(self)) {
        bf_live_player_set_playing(self->live, !was_playing);
        bf_session_rest(self->session);
    } else if (was_playing) {
        bf_player_stop(self);
    } else {
        bf_player_play(self, NULL);
    }
}

void bf_player_shut_down(BfPlayer *self)
{
    bf_player_stop(self);
    g_clear_object(&self->live);
}

void bf_player_step(BfPlayer *self, int direction)
{
    BfScene *scene;
    BfSampling run;
    double step, now;

    bf_player_stop(self);
    if (keeps_going(self)) {
        bf_live_player_step(self->live, step_length(bf_session_scene(self->session)));
        return;
    }
    scene = bf_session_edit(self->session);
    run = bf_scene_sampling(scene);
    step = step_length(scene);
    now = moment(scene);
    now = now < 0 || !(step > 0) ? run.from : step * (round(now / step) + direction);
    now = bf_roundest_between(now - 1e-9 * step, now + 1e-9 * step);
    bf_scene_set_number(scene, BF_SETTING_NOW, CLAMP(now, run.from, run.until));
    bf_session_commit(self->session, scene, NULL);
}

void bf_player_show_whole_run(BfPlayer *self)
{
    BfScene *scene;

    bf_player_stop(self);
    scene = bf_session_edit(self->session);
    bf_scene_unset(scene, BF_SETTING_NOW);
    bf_scene_unset(scene, BF_SETTING_KEEP_GOING);
    bf_session_commit(self->session, scene, NULL);
}

static void on_changed(BfPlayer *self, BfChange change)
{
    if (self->tick != 0 && (change & (BF_CHANGED_MODEL | BF_CHANGED_DOCUMENT) ||
                            (self->swept == NULL && keeps_going(self))))
        halt(self);
}

static void on_live_changed(BfPlayer *self)
{
    g_signal_emit(self, changed_signal, 0);
}

static void bf_player_class_init(BfPlayerClass *class)
{
    changed_signal = g_signal_new("changed", BF_TYPE_PLAYER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void bf_player_init(BfPlayer *self)
{
}

BfPlayer *bf_player_new(BfSession *session, GtkWidget *clock)
{
    BfPlayer *self = g_object_new(BF_TYPE_PLAYER, NULL);

    self->session = session;
    self->clock = clock;
    self->live = bf_live_player_new(session, clock);
    bf_connect(self->live, "changed", on_live_changed, self);
    bf_session_follow(session, self, on_changed);
    return self;
}
