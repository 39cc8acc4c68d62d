/* The texts that a new model starts from. */
#pragma once

#include "model/model.h"

/* `kind` is "map", "flow" or "delay". */
BfModel *bf_model_from_template(const char *kind, GError **error);
