/* Lays out the panes that the scene shows. */
#pragma once

#include "app/plots/pane.h"

#define BF_TYPE_BOARD bf_board_get_type()
G_DECLARE_FINAL_TYPE(BfBoard, bf_board, BF, BOARD, GtkWidget)

GtkWidget *bf_board_new(BfSession *session);
BfPane *bf_board_pane(BfBoard *self, guint index);
