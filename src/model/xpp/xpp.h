/* XPPAUT's .ode files. */
#pragma once

#include "model/model.h"

/* The model's text is a translation into our own language. Messages name the lines of `text`.
 * `notes`, unless NULL, receives messages about places that XPPAUT reads in a surprising way; the
 * translation follows XPPAUT there, and repeats the notes as comments. */
BfModel *bf_xpp_parse(const char *text, const char *source, GPtrArray *notes, GError **error);
