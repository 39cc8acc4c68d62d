/* Which build of the kernel runs. */
#pragma once

#include "engine/kernel.h"

/* The widest that the processor has, unless BIFURCA_SIMD or bf_simd_force names another. */
const BfKernel *bf_simd_kernel(void);

/* "generic", "avx2" or "avx512". Fails if the processor or the build lacks it. */
gboolean bf_simd_force(const char *name, GError **error);

/* Fails if BIFURCA_SIMD names a kernel that cannot run. */
gboolean bf_simd_check_environment(GError **error);
