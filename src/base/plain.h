/* Structs that are compared byte by byte, as the inputs of analyses are. They must have no padding,
 * whose bytes C leaves undefined: between these two macros the compiler reports any. */
#pragma once

#include <glib.h>

#define BF_BEGIN_PLAIN _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic warning \"-Wpadded\"")
#define BF_END_PLAIN _Pragma("GCC diagnostic pop")

/* A truth value that is as wide as a double. */
typedef gint64 BfFlag;
