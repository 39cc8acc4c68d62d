/* The model's equations, typeset to the width there is. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define BF_TYPE_EQUATION_VIEW bf_equation_view_get_type()
G_DECLARE_FINAL_TYPE(BfEquationView, bf_equation_view, BF, EQUATION_VIEW, GtkWidget)

GtkWidget *bf_equation_view_new(BfSession *session);
