#include "model/name.h"

/* In Unicode's order from α and from Α; the gap is the final sigma. */
static const char *const GREEK[] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",   "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",    "rho",   NULL,
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega",
};
#define SMALL_ALPHA 0x3B1
#define CAPITAL_ALPHA 0x391
#define SUBSCRIPT_ZERO 0x2080
#define MAX_COMPARED 32

static const char *greek_name(gunichar letter)
{
    guint index = g_unichar_tolower(letter) - SMALL_ALPHA;
    return index < G_N_ELEMENTS(GREEK) ? GREEK[index] : NULL;
}

char *bf_name_canonical(const char *name)
{
    /* Compatibility forms include the micro sign, ϕ, subscripts and the italics of pasted maths. */
    g_autofree char *plain = g_utf8_normalize(name, -1, G_NORMALIZE_ALL_COMPOSE);
    GString *spelled;

    if (plain == NULL)
        return g_utf8_make_valid(name, -1);
    spelled = g_string_new(NULL);
    for (const char *at = plain; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        const char *greek = greek_name(letter);

        if (greek == NULL)
            g_string_append_unichar(spelled, letter);
        else
            g_string_append_printf(spelled, "%c%s",
                                   letter < SMALL_ALPHA ? g_ascii_toupper(*greek) : *greek,
                                   greek + 1);
    }
    return g_string_free(spelled, FALSE);
}

static char *greek_letter_or_copy(const char *word, gsize length)
{
    for (guint i = 0; i < G_N_ELEMENTS(GREEK); i++) {
        if (GREEK[i] && strlen(GREEK[i]) == length && g_ascii_tolower(*word) == *GREEK[i] &&
            strncmp(word + 1, GREEK[i] + 1, length - 1) == 0) {
            gunichar letter = (g_ascii_isupper(*word) ? CAPITAL_ALPHA : SMALL_ALPHA) + i;
            return g_ucs4_to_utf8(&letter, 1, NULL, NULL, NULL);
        }
    }
    return g_strndup(word, length);
}

void bf_name_split(const char *name, char **symbol, char **subscript)
{
    gsize length = strcspn(name, "_0123456789");
    const char *rest = name + length + (name[length] == '_');

    if (length == 0) {
        length = strlen(name);
        rest = "";
    }
    *symbol = greek_letter_or_copy(name, length);
    if (strlen(name) == 2 && g_ascii_isupper(**symbol) && g_ascii_islower(name[1])) {
        (*symbol)[1] = '\0';
        rest = name + 1;
    }
    *subscript = *rest != '\0' ? greek_letter_or_copy(rest, strlen(rest)) : NULL;
}

char *bf_name_display(const char *name)
{
    g_autofree char *symbol = NULL;
    g_autofree char *subscript = NULL;
    GString *shown;

    bf_name_split(name, &symbol, &subscript);
    shown = g_string_new(symbol);
    if (subscript != NULL && subscript[strspn(subscript, "0123456789")] == '\0') {
        for (const char *digit = subscript; *digit != '\0'; digit++)
            g_string_append_unichar(shown, SUBSCRIPT_ZERO + (*digit - '0'));
    } else if (subscript != NULL) {
        g_string_append_printf(shown, "%s%s", strchr(name, '_') ? "_" : "", subscript);
    }
    return g_string_free(shown, FALSE);
}

/* Edits that turn a into b, ignoring case; swapping two neighbours is one. */
static guint edit_distance(const char *a, const char *b)
{
    guint cost[MAX_COMPARED + 1][MAX_COMPARED + 1] = {{0}};
    gsize n = strlen(a), m = strlen(b);

    if (n > MAX_COMPARED || m > MAX_COMPARED)
        return G_MAXUINT;
    for (gsize i = 0; i <= n; i++) {
        for (gsize j = 0; j <= m; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] =
                cost[i - 1][j - 1] + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
            cost[i][j] = MIN(cost[i][j], MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[n][m];
}

const char *bf_name_nearest(const char *name, const char *const *candidates, guint n_candidates)
{
    /* Any short name is one edit from many others, so there only the case may differ. */
    guint least = MIN(strlen(name) / 3, 2) + 1;
    const char *nearest = NULL;

    for (guint i = 0; i < n_candidates; i++) {
        guint distance = edit_distance(name, candidates[i]);

        if (distance < least) {
            least = distance;
            nearest = candidates[i];
        }
    }
    return nearest;
}
