/* Names side by side, as on a blackboard. */
#include "model/language/builtin.h"
#include "model/language/parser-state.h"
#include "model/name.h"

#include <glib/gi18n-lib.h>

#define LONGEST_PRODUCT 24 /* characters */

typedef struct {
    BfParserState *state;
    const BfEquation *within;
    const BfToken *word;
    guint length;
    /* For the rest of the word from each character on: how many readings it has, up to two, and the
     * first factor of one of them with the characters that this takes. */
    guint n_readings[LONGEST_PRODUCT + 1], widths[LONGEST_PRODUCT];
    const char *factors[LONGEST_PRODUCT];
} ProductReader;

static gboolean touches(const BfToken *token)
{
    return token[0].place.column + token[0].place.length == token[1].place.column;
}

gboolean bf_token_has_flat_shift(const BfToken *name)
{
    return (bf_token_is(name + 1, "-") || bf_token_is(name + 1, "+")) &&
           name[2].kind == BF_TOKEN_NUMBER && touches(name) && touches(name + 1);
}

gboolean bf_token_is_held_tightly(const BfToken *name)
{
    const BfToken *before = name - 1 - bf_token_is(name - 1, "-");

    return bf_token_is(before, "/") || bf_token_is(before, "^") || bf_token_is(before, "√");
}

static const BfSymbol *look_up(const ProductReader *reader, const char *name)
{
    return g_hash_table_lookup(reader->state->symbols, name);
}

static gboolean is_variable(const ProductReader *reader, const char *name)
{
    return look_up(reader, name) != NULL && look_up(reader, name)->kind == BF_SYNTAX_VARIABLE;
}

/* `next` is the token after the word if the name ends it, and else NULL. */
static gboolean is_factor(const ProductReader *reader, const char *name, const BfToken *next)
{
    const BfSymbol *symbol = look_up(reader, name);
    gboolean is_called = next != NULL && bf_token_is(next, "(");

    for (guint i = 0; reader->within != NULL && i < reader->within->n_arguments; i++)
        if (g_str_equal(name, reader->within->arguments[i]))
            return TRUE;
    if (symbol != NULL)
        return symbol->kind != BF_SYNTAX_DEFINED || is_called ||
               g_array_index(reader->state->equations, BfEquation, symbol->index).n_arguments == 0;
    if (g_str_equal(name, "e"))
        return next != NULL && bf_token_is(next, "^");
    if (g_str_equal(name, "t"))
        return next != NULL && !reader->state->is_map;
    return g_str_equal(name, "pi") || (is_called && bf_builtin_find(name) != NULL);
}

/* In a map, Nt and N_t are N. Shortens the name if it is one of those. */
static gboolean drop_index(const ProductReader *reader, char *name, const BfToken *next)
{
    gsize end = strlen(name) - strlen(reader->state->time_name);
    g_autofree char *stem = NULL;

    if (!g_str_has_suffix(name, reader->state->time_name) || end == 0 ||
        (next != NULL && name[end - 1] != '_' && bf_token_has_flat_shift(reader->word)))
        return FALSE;
    end -= name[end - 1] == '_';
    if (!is_variable(reader, stem = g_strndup(name, end)))
        return FALSE;
    name[end] = '\0';
    return TRUE;
}

/* A flow's Nt counts as both N and N times t, so that it is asked about. */
static void count_readings(ProductReader *reader)
{
    reader->n_readings[reader->length] = 1;
    for (guint from = reader->length; from-- > 0;) {
        for (guint to = from + 1; to <= reader->length; to++) {
            const BfToken *next = to == reader->length ? reader->word + 1 : NULL;
            g_autofree char *piece = g_utf8_substring(reader->word->written, from, to);
            g_autofree char *name = reader->n_readings[to] > 0 ? bf_name_canonical(piece) : NULL;

            if (name == NULL || !(is_factor(reader, name, next) || drop_index(reader, name, next)))
                continue;
            reader->n_readings[from] = MIN(reader->n_readings[from] + reader->n_readings[to], 2);
            reader->factors[from] =
                g_string_chunk_insert_const(reader->state->model->strings, name);
            reader->widths[from] = to - from;
        }
    }
}

/* A Greek letter that is spelled out, such as mu, is one name. */
static gboolean may_be_product(const ProductReader *reader)
{
    const BfToken *word = reader->word;
    g_autofree char *shown = word->kind == BF_TOKEN_NAME ? bf_name_display(word->text) : NULL;

    return shown != NULL && g_utf8_strlen(shown, -1) > 1 && reader->length <= LONGEST_PRODUCT &&
           !is_factor(reader, word->text, word + 1) && look_up(reader, word->text) == NULL &&
           !bf_word_is_reserved(word->text) && bf_builtin_find(word->text) == NULL;
}

static gboolean append_word(ProductReader *reader, GArray *tokens)
{
    BfToken factor = *reader->word;

    if (may_be_product(reader))
        count_readings(reader);
    if (*reader->n_readings > 1)
        return bf_mistake_set(reader->state->mistake, factor.place,
                              _("%s can be read in several ways. Write * between its names."),
                              factor.written);
    /* How far a fraction line or an exponent reaches is for the writer to say. */
    if (*reader->n_readings == 0 ||
        (*reader->widths < reader->length && bf_token_is_held_tightly(reader->word))) {
        g_array_append_val(tokens, factor);
        return TRUE;
    }
    for (guint at = 0; at < reader->length; at += reader->widths[at]) {
        factor.text = factor.written = reader->factors[at];
        factor.place.length = reader->widths[at];
        g_array_append_val(tokens, factor);
        factor.place.column += reader->widths[at];
    }
    return TRUE;
}

BfToken *bf_parser_split_products(BfParserState *state, const BfToken *first,
                                  const BfEquation *within)
{
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(BfToken));

    g_array_append_vals(tokens, first - 1, 1);
    for (const BfToken *word = first; word[-1].kind != BF_TOKEN_END; word++)
        if (!append_word(&(ProductReader){state, within, word, g_utf8_strlen(word->written, -1)},
                         tokens))
            return NULL;
    return g_array_steal(tokens, NULL);
}
