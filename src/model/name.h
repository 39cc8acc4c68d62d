/* Names in formulas: how they are stored, and how they are shown. */
#pragma once

#include <glib.h>

/* With Greek letters spelled out and subscript digits lowered: λ₁ is lambda1. */
char *bf_name_canonical(const char *name);

/* A canonical name as a symbol and a subscript, which may be NULL: lambda1 is λ and 1, Nm is N and
 * m, x_max is x and max. */
void bf_name_split(const char *name, char **symbol, char **subscript);

/* The same as plain text, for menus and messages: λ₁, Nm. */
char *bf_name_display(const char *name);

/* The candidate that a typing error would turn into `name`, or NULL. */
const char *bf_name_nearest(const char *name, const char *const *candidates, guint n_candidates);
