#include "model/syntax.h"

void bf_mistake_clear(BfMistake *mistake)
{
    g_clear_pointer(&mistake->cause, g_free);
    g_clear_pointer(&mistake->unknown_name, g_free);
}

gboolean bf_mistake_set(BfMistake *mistake, BfPlace place, const char *format, ...)
{
    va_list arguments;

    if (mistake->cause != NULL)
        return FALSE;
    va_start(arguments, format);
    mistake->place = place;
    mistake->cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return FALSE;
}
