#include "base/text.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>

/* Without a mark, UTF-16 shows in the zero byte that pads each Latin letter. */
static const char *wide_encoding(const guint8 *data, gsize size)
{
    gsize zeros[2] = {0, 0}, sample = MIN(size, 512);

    if (size >= 4 && memcmp(data, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 2 && memcmp(data, "\xFF\xFE", 2) == 0)
        return "UTF-16LE";
    if (size >= 2 && memcmp(data, "\xFE\xFF", 2) == 0)
        return "UTF-16BE";
    for (gsize i = 0; i < sample; i++)
        zeros[i % 2] += data[i] == 0;
    if (MAX(zeros[0], zeros[1]) <= sample / 4)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

static void normalise_lines(char *text)
{
    const char *from = g_str_has_prefix(text, "\uFEFF") ? text + strlen("\uFEFF") : text;
    char *to = text;

    for (; *from != '\0'; from++) {
        gboolean dos_end_of_file = from[0] == '\x1A' && from[1] == '\0';

        if (!dos_end_of_file && !(from[0] == '\r' && from[1] == '\n'))
            *to++ = *from == '\r' ? '\n' : *from;
    }
    *to = '\0';
}

/* Windows-1252 hardly ever spells a longer UTF-8 character by chance. So a text with as many of
 * those as of stray bytes is damaged UTF-8, and reading it otherwise would garble every accent. */
static gboolean check_not_mixed(const char *data, gsize size, GError **error)
{
    gsize n_longer = 0, n_stray = 0;
    guint line = 1;

    for (const char *at = data; at < data + size;) {
        gboolean is_sound =
            *at == '\0' || (gint32)g_utf8_get_char_validated(at, data + size - at) >= 0;

        line += *at == '\n' && n_stray == 0;
        n_longer += is_sound && (guchar)*at >= 0x80;
        n_stray += !is_sound;
        at = is_sound ? g_utf8_next_char(at) : at + 1;
    }
    return n_longer < n_stray || memchr(data, 0, size) != NULL ||
           bf_fail(error,
                   _("Line %u has a character in another encoding than the rest of the file. "
                     "Retype it, and save the file as UTF-8."),
                   line);
}

char *bf_text_decode(GBytes *bytes, GError **error)
{
    gsize size, length;
    const char *data = g_bytes_get_data(bytes, &size), *encoding;
    g_autofree char *text = NULL;

    if (size == 0)
        return g_strdup("");
    encoding = wide_encoding((const guint8 *)data, size);
    if (encoding == NULL && g_utf8_validate_len(data, size, NULL))
        encoding = "UTF-8";
    if (encoding == NULL && !check_not_mixed(data, size, error))
        return NULL;
    text =
        g_convert(data, size, "UTF-8", encoding ? encoding : "WINDOWS-1252", NULL, &length, NULL);
    if (text == NULL || strlen(text) != length)
        return BF_FAIL(error, _("This is not a text file."));
    normalise_lines(text);
    return g_steal_pointer(&text);
}
