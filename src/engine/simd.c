#include "engine/simd.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>

static const BfKernel *chosen;

/* The widest if the name is NULL. */
static const BfKernel *find_runnable(const char *name)
{
#ifdef BF_HAVE_X86_KERNELS
    if ((name == NULL || g_str_equal(name, "avx512")) && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq"))
        return &bf_kernel_avx512;
    if ((name == NULL || g_str_equal(name, "avx2")) && __builtin_cpu_supports("avx2"))
        return &bf_kernel_avx2;
#endif
    return name == NULL || g_str_equal(name, "generic") ? &bf_kernel_generic : NULL;
}

gboolean bf_simd_force(const char *name, GError **error)
{
    const BfKernel *kernel = find_runnable(name);

    if (kernel == NULL)
        return bf_fail(
            error,
            _("“%s” is not a kernel that this computer can run. The kernels are generic, "
              "avx2 and avx512."),
            name);
    g_atomic_pointer_set(&chosen, kernel);
    return TRUE;
}

gboolean bf_simd_check_environment(GError **error)
{
    const char *name = g_getenv("BIFURCA_SIMD");

    if (name == NULL || *name == '\0' || bf_simd_force(name, error))
        return TRUE;
    g_prefix_error(error, "BIFURCA_SIMD: ");
    return FALSE;
}

const BfKernel *bf_simd_kernel(void)
{
    if (g_atomic_pointer_get(&chosen) == NULL && !bf_simd_force(g_getenv("BIFURCA_SIMD"), NULL))
        bf_simd_force(NULL, NULL);
    return g_atomic_pointer_get(&chosen);
}
