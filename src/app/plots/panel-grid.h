/* Lays out the panes that the scene shows. */
#pragma once

#include "app/plots/plot.h"

#define BF_TYPE_PANEL_GRID bf_panel_grid_get_type()
G_DECLARE_FINAL_TYPE(BfPanelGrid, bf_panel_grid, BF, PANEL_GRID, GtkWidget)

GtkWidget *bf_panel_grid_new(BfSession *session);
/* Gives the focus to the plot after the one that has it (1), or before (−1). */
void bf_panel_grid_move_focus(BfPanelGrid *self, int direction);

/* What the run settles on, in a bar above the plots. */
GtkWidget *bf_verdict_bar_new(BfSession *session);

/* One panel in the window: its plot under a bar of menus and buttons. */
#define BF_TYPE_PANE bf_pane_get_type()
G_DECLARE_FINAL_TYPE(BfPane, bf_pane, BF, PANE, GtkWidget)

GtkWidget *bf_pane_new(BfSession *session, guint panel);
