/* Motion that goes on by itself: a quantity's slow sweep, or a run growing in time. It emits
 * "changed" when it starts or stops. */
#pragma once

#include "app/widgets/widgets.h"

#define BF_TYPE_PLAYER bf_player_get_type()
G_DECLARE_FINAL_TYPE(BfPlayer, bf_player, BF, PLAYER, GObject)

/* It moves with the frames of `clock`, a widget, and must be shut down before that goes. */
BfPlayer *bf_player_new(BfSession *session, GtkWidget *clock);
void bf_player_shut_down(BfPlayer *self);

/* Sweeps the quantity, or with NULL plays the run. */
void bf_player_play(BfPlayer *self, const char *quantity);
void bf_player_stop(BfPlayer *self);
/* The quantity that is being swept, or NULL. */
const char *bf_player_swept(BfPlayer *self);
/* These two take in a run that keeps going, which it does during a sweep too. */
gboolean bf_player_is_playing_run(BfPlayer *self);
void bf_player_toggle_run(BfPlayer *self);

/* Shows the run up to one step later (1) or earlier (−1). */
void bf_player_step(BfPlayer *self, int direction);
void bf_player_show_whole_run(BfPlayer *self);
