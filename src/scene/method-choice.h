/* The fixed-step methods by name. */
#pragma once

#include "model/method.h"
#include "model/model.h"

#define BF_N_METHODS 4

const char *bf_method_name(BfMethod method);
const char *bf_method_title(BfMethod method);
gboolean bf_method_find(const char *name, BfMethod *method);

/* The method's map of the model. NULL without an error if the name is no method's. */
BfSystem *bf_method_apply(const BfModel *model, const char *name, GError **error);
