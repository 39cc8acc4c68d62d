/* The model's text. The plots follow the typing; a mistake is underlined and explained while the
 * last good picture stays. */
#pragma once

#include "app/widgets/widgets.h"

#define BF_TYPE_EDITOR bf_editor_get_type()
G_DECLARE_FINAL_TYPE(BfEditor, bf_editor, BF, EDITOR, GtkBox)

GtkWidget *bf_editor_new(BfSession *session);

/* What a new model starts from. `kind` is "map", "flow" or "delay". */
BfModel *bf_model_from_template(const char *kind, GError **error);
