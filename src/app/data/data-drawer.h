/* The scene's table: where to get one, how far the model is from it, and the fit. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define BF_TYPE_DATA_DRAWER bf_data_drawer_get_type()
G_DECLARE_FINAL_TYPE(BfDataDrawer, bf_data_drawer, BF, DATA_DRAWER, GtkBox)

GtkWidget *bf_data_drawer_new(BfSession *session);
