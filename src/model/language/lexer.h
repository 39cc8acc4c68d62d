/* Cuts one line of a model into tokens. */
#pragma once

#include "model/language/syntax.h"

typedef enum {
    BF_TOKEN_END,
    BF_TOKEN_NUMBER,
    BF_TOKEN_NAME,
    BF_TOKEN_STRING,
    BF_TOKEN_SIGN, /* an operator or punctuation, in its ASCII spelling */
} BfTokenKind;

typedef struct {
    BfTokenKind kind;
    const char *text; /* a canonical name, a string's content, a sign, or a number as written */
    double value;
    BfPlace place;
    const char *written; /* a name as it was typed */
} BfToken;

/* The tokens up to a comment, followed by one BF_TOKEN_END. NULL after a mistake. */
BfToken *bf_tokenise(const char *line, guint line_number, GStringChunk *strings,
                     BfMistake *mistake);

/* Whether the token is this sign or this name. */
gboolean bf_token_is(const BfToken *token, const char *text);

/* How often it stands between this token and the end of the line. */
guint bf_tokens_count(const BfToken *token, const char *text);
/* Steps over the token if it is this sign or name. */
gboolean bf_token_accept(const BfToken **cursor, const char *text);

/* Whether the language keeps this word for itself. */
gboolean bf_word_is_reserved(const char *name);
