/* Builds a lesson: adds, reorders and removes steps, and writes their words. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define BF_TYPE_LESSON_EDITOR bf_lesson_editor_get_type()
G_DECLARE_FINAL_TYPE(BfLessonEditor, bf_lesson_editor, BF, LESSON_EDITOR, GtkBox)

GtkWidget *bf_lesson_editor_new(BfSession *session);
