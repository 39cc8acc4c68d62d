/* A lesson step's words above the plots, with the way to the other steps. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define BF_TYPE_LESSON_BAR bf_lesson_bar_get_type()
G_DECLARE_FINAL_TYPE(BfLessonBar, bf_lesson_bar, BF, LESSON_BAR, GtkWidget)

GtkWidget *bf_lesson_bar_new(BfSession *session);
