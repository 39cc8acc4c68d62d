/* One panel in the window: its plot under a bar of menus and buttons. */
#pragma once

#include "app/plots/plot.h"

#define BF_TYPE_PANE bf_pane_get_type()
G_DECLARE_FINAL_TYPE(BfPane, bf_pane, BF, PANE, GtkWidget)

GtkWidget *bf_pane_new(BfSession *session, guint panel);
