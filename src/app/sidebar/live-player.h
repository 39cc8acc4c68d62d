/* Carries on the run of a scene that keeps going. It plays from the moment that it meets such a
 * scene, and emits "changed" when it plays or pauses. */
#pragma once

#include "app/widgets/widgets.h"

#define BF_TYPE_LIVE_PLAYER bf_live_player_get_type()
G_DECLARE_FINAL_TYPE(BfLivePlayer, bf_live_player, BF, LIVE_PLAYER, GObject)

/* It moves with the frames of `clock`, a widget, and must be freed before that goes. */
BfLivePlayer *bf_live_player_new(BfSession *session, GtkWidget *clock);

gboolean bf_live_player_is_playing(BfLivePlayer *self);
void bf_live_player_set_playing(BfLivePlayer *self, gboolean is_playing);
/* Pauses, and goes on for so much of the run's time. */
void bf_live_player_step(BfLivePlayer *self, double time);
