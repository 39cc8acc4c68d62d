/* A quantity's row: symbol, name, typed value, slider and play button. */
#pragma once

#include "app/sidebar/player.h"

#define BF_TYPE_SLIDER_ROW bf_slider_row_get_type()
G_DECLARE_FINAL_TYPE(BfSliderRow, bf_slider_row, BF, SLIDER_ROW, GtkWidget)

GtkWidget *bf_slider_row_new(BfSession *session, BfPlayer *player, const char *quantity);
const char *bf_slider_row_quantity(BfSliderRow *self);
/* Shows the scene's present value. The scene must have the quantity. */
void bf_slider_row_update(BfSliderRow *self, BfChange change);
