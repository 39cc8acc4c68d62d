/* The preferences that outlast a window. */
#pragma once

#include <gio/gio.h>

GSettings *bf_settings_new(void);
