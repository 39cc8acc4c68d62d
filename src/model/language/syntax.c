#include "model/language/syntax.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>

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

const BfSyntax *bf_syntax_too_deep(BfMistake *mistake, BfPlace place)
{
    return BF_MISTAKE(mistake, place,
                      _("This formula is more than %d operations deep. Give its parts names."),
                      BF_MAX_DEPTH);
}

const BfSyntax *bf_syntax_keep(GPtrArray *nodes, BfSyntax node, BfMistake *mistake, BfPlace place)
{
    for (guint i = 0; i < node.n_args; i++) {
        if (node.args[i] == NULL)
            return NULL;
        node.depth = MAX(node.depth, node.args[i]->depth + 1);
    }
    if (node.depth > BF_MAX_DEPTH)
        return bf_syntax_too_deep(mistake, place);
    g_ptr_array_add(nodes, g_memdup2(&node, sizeof node));
    return nodes->pdata[nodes->len - 1];
}
