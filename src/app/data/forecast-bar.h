/* The answer to "chaos or noise?", in a bar under the plots for as long as one of them asks it. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

GtkWidget *bf_forecast_bar_new(BfSession *session);
