/* Controls for a list of a scene's options, made from their declarations. It works until it is
 * taken out of its window. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define BF_TYPE_OPTION_LIST bf_option_list_get_type()
G_DECLARE_FINAL_TYPE(BfOptionList, bf_option_list, BF, OPTION_LIST, GtkBox)

/* Of the whole scene. The keys are parted by spaces. */
GtkWidget *bf_option_list_new(BfSession *session, const char *keys);
/* All that the panel's present view offers. */
GtkWidget *bf_option_list_new_for_panel(BfSession *session, guint panel);
