/* Text as people save it. */
#pragma once

#include <glib.h>

/* UTF-8 with \n line ends, from UTF-8, UTF-16 or Windows-1252 with or without a byte-order mark. */
char *bf_text_decode(GBytes *bytes, GError **error);
