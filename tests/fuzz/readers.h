/* Each reader, given any bytes, either refuses them in words or makes something that can be saved
 * and read back unchanged. Anything else aborts. */
#pragma once

#include <glib.h>

typedef struct {
    const char *name;
    gboolean (*accepts)(GBytes *bytes);
    const char *seeds; /* a folder of the product's own files, from the top of the source */
} Reader;

extern const Reader readers[]; /* ends with a zeroed row */
