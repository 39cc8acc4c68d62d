/* For processors other than x86-64, and builds without Xbyak. */
#include "engine/native/native.h"

BfNative *bf_native_new(const BfKernel *kernel, const GArray **codes, guint n_codes)
{
    return NULL;
}

void bf_native_free(BfNative *native)
{
}
