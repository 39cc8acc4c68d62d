/* What the editor offers for a text: missing parameters, or a second look at a number. */
#include "base/number.h"
#include "model/language/lexer.h"
#include "model/model.h"
#include "model/name.h"

#include <glib/gi18n-lib.h>

#define MOST_UNKNOWNS 32

/* An equation, a start or a parameter, as opposed to prose, a setting or an example. */
static gboolean is_definition(const char *line, GStringChunk *strings)
{
    g_auto(BfMistake) ignored = {0};
    g_autofree BfToken *tokens = bf_tokenise(line, 1, strings, &ignored);

    if (tokens == NULL || ((bf_token_is(tokens, "set") || bf_token_is(tokens, "show")) &&
                           tokens[1].kind != BF_TOKEN_SIGN))
        return FALSE;
    return bf_tokens_count(tokens, "=") > 0;
}

/* In the spelling that the text has: beta or β. */
static char *write_declarations(const char *text, const char *const *names)
{
    GString *lines = g_string_new(NULL);

    for (; *names != NULL; names++) {
        g_autofree char *shown = bf_name_display(*names);

        g_string_append_printf(lines, "%s = 1\n", strstr(text, shown) ? shown : *names);
    }
    return g_string_free(lines, FALSE);
}

char *bf_model_declare(const char *text, const char *const *names)
{
    g_autoptr(GStringChunk) strings = g_string_chunk_new(1024);
    GString *mended = g_string_new(NULL);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *declaration = write_declarations(valid, names);
    g_auto(GStrv) lines = g_strsplit(valid, "\n", -1);
    gssize after_last = -1;

    for (char **line = lines; *line != NULL && (line[1] != NULL || **line != '\0'); line++) {
        g_string_append_printf(mended, "%s\n", *line);
        if (is_definition(*line, strings))
            after_last = (gssize)mended->len;
    }
    return g_string_free(g_string_insert(mended, after_last, declaration), FALSE);
}

GStrv bf_model_find_unknowns(const char *text, GCancellable *cancellable)
{
    GStrv names = g_new0(char *, MOST_UNKNOWNS + 1);

    for (guint n = 0; n < MOST_UNKNOWNS && !g_cancellable_is_cancelled(cancellable); n++) {
        g_autofree char *mended = bf_model_declare(text, (const char *const *)names);
        g_auto(BfMistake) mistake = {0};
        g_autoptr(BfModel) model = bf_model_parse(mended, "", &mistake, NULL);

        /* What may be a slip of the pen is asked about by itself. */
        if (model != NULL || mistake.unknown_name == NULL ||
            (n > 0 && mistake.replacement != NULL) ||
            g_strv_contains((const char *const *)names, mistake.unknown_name))
            break;
        names[n] = g_steal_pointer(&mistake.unknown_name);
    }
    return names;
}

static gboolean doubt_number(const BfToken *number, BfMistake *doubt)
{
    GString *whole;

    if (number->kind != BF_TOKEN_NUMBER ||
        !g_regex_match_simple("^[1-9][0-9]{0,2}\\.[0-9]00$", number->text, 0, 0))
        return FALSE;
    whole = g_string_new(number->text);
    g_string_replace(whole, ".", "", 1);
    bf_mistake_set(doubt, number->place,
                   _("%s is read as %s, since the point marks decimals. For thousands, write %s."),
                   number->text, bf_number_digits(number->value).text,
                   bf_mistake_offer(doubt, g_string_free(whole, FALSE)));
    return TRUE;
}

gboolean bf_model_find_doubt(const char *text, BfMistake *doubt)
{
    g_autoptr(GStringChunk) strings = g_string_chunk_new(1024);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    for (guint i = 0; lines[i] != NULL; i++) {
        g_auto(BfMistake) ignored = {0};
        g_autofree BfToken *tokens =
            strstr(lines[i], "00") ? bf_tokenise(lines[i], i + 1, strings, &ignored) : NULL;

        for (const BfToken *token = tokens; token != NULL && token->kind != BF_TOKEN_END; token++)
            if (doubt_number(token, doubt))
                return TRUE;
    }
    return FALSE;
}
