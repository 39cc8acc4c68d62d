/* The models that are compiled in. */
#pragma once

#include "model/model.h"

#define BF_OPENING_MODEL "logistic-map"

/* The identifiers in teaching order. */
GStrv bf_catalogue_list(void);

BfModel *bf_catalogue_load(const char *id, GError **error);
