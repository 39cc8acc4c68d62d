/* What the window says about itself. */
#pragma once

#include "scene/panel.h"

#include <gtk/gtk.h>

void bf_help_show(GtkWindow *parent);

/* How to read a plot, in a paragraph of plain text. */
const char *bf_panel_explanation(BfPanel panel);
/* The same for a view in general. */
const char *bf_view_explanation(BfView view);
