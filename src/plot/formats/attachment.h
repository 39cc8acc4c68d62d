/* Text carried inside a picture's file. Private to the library; sheet.h has the reader. */
#pragma once

#include <glib.h>

/* `png` and `svg` are whole files as Cairo writes them, and `text` is valid UTF-8. */
void bf_attach_to_png(GString *png, const char *text);
void bf_attach_to_svg(GString *svg, const char *text);
