#include "model/language/syntax.h"

#include "base/error.h"

void bf_mistake_clear(BfMistake *mistake)
{
    g_clear_pointer(&mistake->cause, g_free);
    g_clear_pointer(&mistake->unknown_name, g_free);
    g_clear_pointer(&mistake->replacement, g_free);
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

const char *bf_mistake_offer(BfMistake *mistake, char *replacement)
{
    if (mistake->cause != NULL) {
        g_free(replacement);
        return "";
    }
    g_free(mistake->replacement);
    return mistake->replacement = replacement;
}

void bf_mistake_report(const BfMistake *mistake, const char *source, GError **error)
{
    bf_fail(error, "%s:%u:%u: %s", source, mistake->place.line, mistake->place.column,
            mistake->cause);
}

gboolean bf_syntax_measure(BfSyntax *node)
{
    for (guint i = 0; i < node->n_args; i++) {
        if (node->args[i] == NULL)
            return FALSE;
        node->depth = MAX(node->depth, node->args[i]->depth + 1);
    }
    return TRUE;
}
