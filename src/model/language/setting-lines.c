/* The `set` and `show` lines of a model: NAME=VALUE words for the scene to interpret. */
#include "model/language/parser-state.h"

#include <glib/gi18n-lib.h>

#define MAX_SETTINGS 2000

static const char *skip_spaces(const char *at)
{
    while (g_unichar_isspace(g_utf8_get_char(at)))
        at = g_utf8_next_char(at);
    return at;
}

static const char *word_end(const char *at, char stop)
{
    while (*at != '\0' && *at != '#' && *at != stop && !g_unichar_isspace(g_utf8_get_char(at)))
        at = g_utf8_next_char(at);
    return at;
}

static gboolean is_word(const char *at, const char *end, const char *word)
{
    return (gsize)(end - at) == strlen(word) && g_str_has_prefix(at, word);
}

/* They belong to the latest example, or before any to the model itself. */
static GArray *current_settings(BfParserState *state)
{
    GArray *examples = state->examples;

    return examples->len > 0 ? g_array_index(examples, BfExample, examples->len - 1).settings
                             : state->model->settings;
}

gboolean bf_parser_read_settings(BfParserState *state, const char *line, guint line_number)
{
    GStringChunk *strings = state->model->strings;
    const char *at = skip_spaces(line), *end = word_end(at, '=');
    gboolean is_quantity = is_word(at, end, "set");
    BfPlace place = {line_number, 1, 0};
    const char *counted = line;

    if ((!is_quantity && !is_word(at, end, "show")) || *skip_spaces(end) == '=')
        return FALSE;
    for (at = skip_spaces(end); *at != '\0' && *at != '#'; at = skip_spaces(end)) {
        const char *key_end = word_end(at, '='), *equals = skip_spaces(key_end);
        const char *value = *equals == '=' ? skip_spaces(equals + 1) : equals;
        BfSettingLine setting;

        end = word_end(value, '\0');
        place.column += g_utf8_strlen(counted, at - counted);
        place.length = g_utf8_strlen(at, end - at);
        counted = at;
        if (*equals != '=' || key_end == at || end == value) {
            bf_mistake_set(state->mistake, place, _("Write each setting as NAME=VALUE."));
            break;
        }
        if (++state->n_settings > MAX_SETTINGS) {
            bf_mistake_set(state->mistake, place, _("A model can have at most %d settings."),
                           MAX_SETTINGS);
            break;
        }
        setting = (BfSettingLine){g_string_chunk_insert_len(strings, at, key_end - at),
                                  g_string_chunk_insert_len(strings, value, end - value),
                                  is_quantity, place};
        g_array_append_val(current_settings(state), setting);
    }
    return TRUE;
}
