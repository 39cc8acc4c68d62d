#include "base/error.h"

GQuark bf_error_quark(void)
{
    return g_quark_from_static_string("bf-error");
}

gboolean bf_fail(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(BF_ERROR, BF_ERROR_INPUT, format, arguments));
    va_end(arguments);
    return FALSE;
}
