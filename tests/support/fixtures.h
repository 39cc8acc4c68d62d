/* Models and values for tests. Anything wrong with them fails the test. */
#pragma once

#include "engine/setup.h"

/* A catalogue identifier, or the text of a model. */
BfModel *fixture_model(const char *id_or_text);

/* The model's defaults, changed by words such as "R=3.2 x=0.1". */
BfSetup fixture_setup(const BfModel *model, const char *assignments);

guint fixture_parameter(const BfModel *model, const char *name);

#define assert_close(value, expected, tolerance) \
    g_assert_cmpfloat_with_epsilon(value, expected, tolerance)

void assert_contains(const char *text, const char *part);

/* The present test's own, removed when it ends. */
const char *fixture_folder(void);
void remove_tree(const char *path);
