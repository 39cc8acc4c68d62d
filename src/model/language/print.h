/* Formulas back to text. */
#pragma once

#include "model/language/syntax.h"

/* Reads back as the same formula, and has only the brackets that this takes. */
char *bf_syntax_print(const BfSyntax *formula);
