/* The preferences that outlast a window. */
#pragma once

#include <gio/gio.h>

GSettings *bf_preferences_new(void);
