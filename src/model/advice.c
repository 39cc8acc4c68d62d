/* Words for a token or a name that does not belong where it stands. */
#include "model/builtin.h"
#include "model/draft.h"
#include "model/name.h"

#include <glib/gi18n-lib.h>

#define MAX_SPLIT_LENGTH 16

gboolean bf_draft_expect_end(BfDraft *draft, const BfToken *cursor)
{
    if (cursor->kind == BF_TOKEN_END)
        return TRUE;
    if (bf_token_is(cursor, ")") || bf_token_is(cursor, "]"))
        return bf_mistake_set(draft->mistake, cursor->place, _("This bracket has no partner."));
    if (cursor->kind == BF_TOKEN_NUMBER)
        return bf_mistake_set(draft->mistake, cursor->place,
                              _("A sign such as * or + is missing before %s."), cursor->text);
    if (bf_token_is(cursor, "="))
        return bf_mistake_set(draft->mistake, cursor->place,
                              _("A line has one equals sign. To compare, write ==."));
    if (bf_token_is(cursor, "in"))
        return bf_mistake_set(draft->mistake, cursor->place,
                              _("Only a plain number can have a range."));
    return bf_mistake_set(draft->mistake, cursor->place, _("“%s” does not belong here."),
                          cursor->text);
}

/* "r N" for rN, if the model knows every piece. */
static char *as_product(BfDraft *draft, const char *name)
{
    if (g_hash_table_contains(draft->symbols, name) || g_str_equal(name, "t") ||
        g_str_equal(name, "pi") || bf_builtin_find(name))
        return bf_name_display(name);
    for (gsize length = strlen(name) - 1; length > 0; length--) {
        g_autofree char *head = g_strndup(name, length);
        g_autofree char *tail = NULL;

        if (g_hash_table_contains(draft->symbols, head) &&
            (tail = as_product(draft, name + length))) {
            g_autofree char *shown = bf_name_display(head);
            return g_strconcat(shown, " ", tail, NULL);
        }
    }
    return NULL;
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static const char *nearest_known(BfDraft *draft, const char *name)
{
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    GHashTableIter symbols;
    gpointer symbol;

    g_hash_table_iter_init(&symbols, draft->symbols);
    while (g_hash_table_iter_next(&symbols, &symbol, NULL))
        g_ptr_array_add(known, symbol);
    g_ptr_array_sort(known, compare_names);
    bf_builtin_list(known);
    return bf_name_nearest(name, (const char *const *)known->pdata, known->len);
}

void bf_draft_report_unknown(BfDraft *draft, const BfToken *name)
{
    g_autofree char *shown = bf_name_display(name->text);
    g_autofree char *product =
        strlen(name->text) <= MAX_SPLIT_LENGTH ? as_product(draft, name->text) : NULL;
    const char *near = nearest_known(draft, name->text);

    if (draft->mistake->cause != NULL)
        return;
    draft->mistake->unknown_name = g_strdup(name->text);
    if (product != NULL)
        bf_mistake_set(draft->mistake, name->place,
                       _("%s could be one new name or a product. For the product, write %s."),
                       shown, product);
    else if (near != NULL)
        bf_mistake_set(draft->mistake, name->place, _("%s is not defined. Did you mean %s?"), shown,
                       near);
    else
        bf_mistake_set(draft->mistake, name->place,
                       _("%s is not defined. To make it a parameter, add a line such as %s = 1."),
                       shown, shown);
}

static guint count_mentions(const BfDraft *draft, const char *name)
{
    guint count = 0;

    for (guint i = 0; i < draft->lines->len; i++)
        for (const BfToken *token = draft->lines->pdata[i]; token->kind != BF_TOKEN_END; token++)
            count += bf_token_is(token, name);
    return count;
}

gboolean bf_draft_check_missing_start(BfDraft *draft, const char *variable)
{
    static const char *const endings[] = {"0", "_0"};
    g_autofree char *shown = bf_name_display(variable);

    for (guint i = 0; i < G_N_ELEMENTS(endings); i++) {
        g_autofree char *name = g_strconcat(variable, endings[i], NULL);
        const BfSymbol *symbol = g_hash_table_lookup(draft->symbols, name);

        if (symbol != NULL && symbol->kind == BF_SYNTAX_PARAMETER &&
            count_mentions(draft, name) == 1)
            return bf_mistake_set(draft->mistake, symbol->place,
                                  _("%s is a variable. Give its start as %s(0) = …"), shown, shown);
    }
    return TRUE;
}
