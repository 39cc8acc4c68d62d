/* The model and its controls: equations, sliders and the run. */
#pragma once

#include "app/sidebar/player.h"

#define BF_TYPE_SIDEBAR bf_sidebar_get_type()
G_DECLARE_FINAL_TYPE(BfSidebar, bf_sidebar, BF, SIDEBAR, GtkWidget)

GtkWidget *bf_sidebar_new(BfSession *session, BfPlayer *player);
/* Without them there is room for the sliders under a drawer. */
void bf_sidebar_show_equations(BfSidebar *self, gboolean is_shown);
/* A few controls can stand side by side under the plots. */
gboolean bf_sidebar_fits_strip(BfSidebar *self);
void bf_sidebar_set_strip(BfSidebar *self, gboolean is_strip);

/* The buttons that play, step and pin the run. */
#define BF_TYPE_TRANSPORT bf_transport_get_type()
G_DECLARE_FINAL_TYPE(BfTransport, bf_transport, BF, TRANSPORT, GtkBox)

GtkWidget *bf_transport_new(BfSession *session, BfPlayer *player);

/* The model's equations, typeset to the width there is. */
#define BF_TYPE_EQUATION_VIEW bf_equation_view_get_type()
G_DECLARE_FINAL_TYPE(BfEquationView, bf_equation_view, BF, EQUATION_VIEW, GtkWidget)

GtkWidget *bf_equation_view_new(BfSession *session);
/* Less enlarged in a presentation. */
void bf_equation_view_set_compact(BfEquationView *self, gboolean is_compact);

/* A quantity's row: symbol, name, typed value, slider and play button. */
#define BF_TYPE_SLIDER_ROW bf_slider_row_get_type()
G_DECLARE_FINAL_TYPE(BfSliderRow, bf_slider_row, BF, SLIDER_ROW, GtkWidget)

GtkWidget *bf_slider_row_new(BfSession *session, BfPlayer *player, const char *quantity);
const char *bf_slider_row_quantity(BfSliderRow *self);
/* Shows the scene's present value. The scene must have the quantity. */
void bf_slider_row_update(BfSliderRow *self, BfChange change);
