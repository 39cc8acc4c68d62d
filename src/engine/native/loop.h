/* A function of machine code that loops over the lanes. It takes the length of a row in bytes. */
#pragma once

#include <glib.h>

/* Under this convention, even on Windows, it need save no vector register. */
#ifdef __x86_64__
typedef void __attribute__((sysv_abi)) (*BfLoop)(gsize size);
#else
typedef void (*BfLoop)(gsize size);
#endif
