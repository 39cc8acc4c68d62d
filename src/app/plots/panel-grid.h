/* Lays out the panes that the scene shows. */
#pragma once

#include "app/plots/pane.h"

#define BF_TYPE_PANEL_GRID bf_panel_grid_get_type()
G_DECLARE_FINAL_TYPE(BfPanelGrid, bf_panel_grid, BF, PANEL_GRID, GtkWidget)

GtkWidget *bf_panel_grid_new(BfSession *session);
