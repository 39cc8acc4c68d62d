/* The models that are compiled in. */
#pragma once

#include "model/model.h"

#define BF_OPENING_MODEL "logistic-map"

/* The model's text, with its titles and labels in the user's language if it is built in. */
char *bf_catalogue_translate(const BfModel *model);

/* The identifiers in teaching order. */
GStrv bf_catalogue_list(void);

BfModel *bf_catalogue_load(const char *id, GError **error);

/* A text of a folder under data/, or NULL; and the names in that folder's index. */
const char *bf_built_in_text(const char *folder, const char *name, const char *ending);
GStrv bf_built_in_list(const char *folder);
