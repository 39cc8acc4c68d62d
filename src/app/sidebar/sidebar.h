/* The model and its controls: equations, sliders, the run, and the verdict. */
#pragma once

#include "app/sidebar/player.h"

#define BF_TYPE_SIDEBAR bf_sidebar_get_type()
G_DECLARE_FINAL_TYPE(BfSidebar, bf_sidebar, BF, SIDEBAR, GtkWidget)

GtkWidget *bf_sidebar_new(BfSession *session, BfPlayer *player);
/* Without them there is room for the sliders under a drawer. */
void bf_sidebar_show_equations(BfSidebar *self, gboolean is_shown);

/* The model's equations, typeset to the width there is. */
#define BF_TYPE_EQUATION_VIEW bf_equation_view_get_type()
G_DECLARE_FINAL_TYPE(BfEquationView, bf_equation_view, BF, EQUATION_VIEW, GtkWidget)

GtkWidget *bf_equation_view_new(BfSession *session);
