/* Writes a file so that it is either all new or as it was. */
#pragma once

#include <gio/gio.h>

/* The error names the file and the cause. */
gboolean bf_file_write(GFile *file, gconstpointer data, gsize size, GError **error);
