/* Turns the stretches of plain arithmetic in a lane program into machine code, which keeps values
 * in registers. It does the same roundings as the interpreter, so it gives the same bits. */
#pragma once

#include "engine/kernel.h"

typedef struct BfNative BfNative;

/* Replaces each of the arrays of BfInstruction by one that the result owns, for `kernel` to run.
 * NULL, and nothing is replaced, where there can be no machine code. */
BfNative *bf_native_new(const BfKernel *kernel, const GArray **codes, guint n_codes);
void bf_native_free(BfNative *native);
