/* Mends a text that uses a name it never defined. */
#include "model/lexer.h"
#include "model/model.h"

/* An equation, a start or a parameter, as opposed to prose, a setting or an example. */
static gboolean is_definition(const char *line, GStringChunk *strings)
{
    g_auto(BfMistake) ignored = {0};
    g_autofree BfToken *tokens = bf_tokenise(line, 1, strings, &ignored);

    if (tokens == NULL || ((bf_token_is(tokens, "set") || bf_token_is(tokens, "show")) &&
                           tokens[1].kind != BF_TOKEN_SIGN))
        return FALSE;
    for (const BfToken *token = tokens; token->kind != BF_TOKEN_END; token++)
        if (bf_token_is(token, "="))
            return TRUE;
    return FALSE;
}

char *bf_model_declare(const char *text, const char *name)
{
    g_autoptr(GStringChunk) strings = g_string_chunk_new(1024);
    GString *mended = g_string_new(NULL);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *declaration = g_strdup_printf("%s = 1 in 0 .. 4\n", name);
    g_auto(GStrv) lines = g_strsplit(valid, "\n", -1);
    gssize after_last = -1;

    for (char **line = lines; *line != NULL && (line[1] != NULL || **line != '\0'); line++) {
        g_string_append_printf(mended, "%s\n", *line);
        if (is_definition(*line, strings))
            after_last = (gssize)mended->len;
    }
    return g_string_free(g_string_insert(mended, after_last, declaration), FALSE);
}
