/* The widgets that show a lesson and write one. */
#pragma once

#include "app/widgets/widgets.h"

/* A step's words above the plots, with the way to the other steps. */
#define BF_TYPE_LESSON_BAR bf_lesson_bar_get_type()
G_DECLARE_FINAL_TYPE(BfLessonBar, bf_lesson_bar, BF, LESSON_BAR, GtkWidget)

GtkWidget *bf_lesson_bar_new(BfSession *session);

/* Where a student types a name, and an answer to each step. */
#define BF_TYPE_ANSWER_ROW bf_answer_row_get_type()
G_DECLARE_FINAL_TYPE(BfAnswerRow, bf_answer_row, BF, ANSWER_ROW, GtkBox)

GtkWidget *bf_answer_row_new(BfSession *session);

/* Builds a lesson: adds, reorders and removes steps, and writes their words. */
#define BF_TYPE_LESSON_EDITOR bf_lesson_editor_get_type()
G_DECLARE_FINAL_TYPE(BfLessonEditor, bf_lesson_editor, BF, LESSON_EDITOR, GtkBox)

GtkWidget *bf_lesson_editor_new(BfSession *session);
