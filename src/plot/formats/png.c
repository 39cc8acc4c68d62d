#include "plot/formats/png.h"

#include "plot/raster/pixels.h"

#include <gio/gio.h>

#define MIXED_LEVELS (256 / BF_PNG_MOST_INKS)

/* CRC-32, as the PNG specification defines it. */
guint32 bf_png_crc(const char *bytes, gsize size)
{
    guint32 crc = 0xffffffff;
    for (gsize i = 0; i < size; i++) {
        crc ^= (guint8)bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc;
}

static void append_word(GString *bytes, guint32 word)
{
    word = GUINT32_TO_BE(word);
    g_string_append_len(bytes, (const char *)&word, sizeof word);
}

void bf_png_insert_chunk(GString *png, gssize position, const char *chunk, gsize size)
{
    g_autoptr(GString) framed = g_string_new(NULL);
    append_word(framed, size - 4);
    g_string_append_len(framed, chunk, (gssize)size);
    append_word(framed, bf_png_crc(chunk, size));
    g_string_insert_len(png, position, framed->str, (gssize)framed->len);
}

/* The palette gives each ink a run of opacities, from clear to solid. */
typedef struct {
    guint32 inks[BF_PNG_MOST_INKS];
    guint n_inks, n_levels;
} InkPalette;

static guint nearest_ink(const InkPalette *palette, guint32 pixel)
{
    int opacity = (int)(pixel >> 24), least = G_MAXINT;
    guint nearest = 0;
    for (guint i = 0; palette->n_inks > 1 && i < palette->n_inks; i++) {
        int distance = 0;
        for (int shift = 0; shift < 24; shift += 8)
            distance += abs((int)(pixel >> shift & 0xff) * 255 -
                            (int)(palette->inks[i] >> shift & 0xff) * opacity);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

/* Each row is a zero, for no filter, and its places in the palette. */
static GString *index_rows(BfPixelGrid picture, const InkPalette *palette)
{
    GString *rows = g_string_new(NULL);
    for (int y = 0; y < picture.height; y++) {
        const guint32 *row = picture.data + (gsize)y * picture.stride;
        g_string_append_c(rows, 0);
        for (int x = 0; x < picture.width; x++) {
            guint level = ((row[x] >> 24) * (palette->n_levels - 1) + 127) / 255;
            guint index = level > 0 ? nearest_ink(palette, row[x]) * palette->n_levels + level : 0;
            g_string_append_c(rows, (char)index);
        }
    }
    return rows;
}

static void append_header(GString *png, BfPixelGrid picture, const InkPalette *palette)
{
    g_autoptr(GString) header = g_string_new("IHDR");
    append_word(header, picture.width);
    append_word(header, picture.height);
    g_string_append_len(header, "\x08\x03\0\0\0", 5); /* 8 bits, into a palette */
    bf_png_insert_chunk(png, -1, header->str, header->len);

    char colours[4 + 3 * 256] = "PLTE", opacities[4 + 256] = "tRNS";
    for (guint i = 0; i < 3 * 256; i++)
        colours[4 + i] = (char)(palette->inks[i / 3 / palette->n_levels] >> (16 - 8 * (i % 3)));
    for (guint i = 0; i < 256; i++)
        opacities[4 + i] = (char)(i % palette->n_levels * 255 / (palette->n_levels - 1));
    bf_png_insert_chunk(png, -1, colours, sizeof colours);
    bf_png_insert_chunk(png, -1, opacities, sizeof opacities);
}

static gboolean append_data(GString *png, const GString *rows)
{
    g_autoptr(GOutputStream) chunk = g_memory_output_stream_new_resizable();
    g_autoptr(GConverter) zlib =
        G_CONVERTER(g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB, -1));
    g_autoptr(GOutputStream) deflater = g_converter_output_stream_new(chunk, zlib);
    if (!g_output_stream_write_all(chunk, "IDAT", 4, NULL, NULL, NULL) ||
        !g_output_stream_write_all(deflater, rows->str, rows->len, NULL, NULL, NULL) ||
        !g_output_stream_close(deflater, NULL, NULL))
        return FALSE;
    GMemoryOutputStream *memory = G_MEMORY_OUTPUT_STREAM(chunk);
    bf_png_insert_chunk(png, -1, g_memory_output_stream_get_data(memory),
                        g_memory_output_stream_get_data_size(memory));
    return TRUE;
}

void bf_png_offer_compact(cairo_surface_t *picture, const BfColour *inks, guint n_inks)
{
    if (n_inks == 0 || n_inks > BF_PNG_MOST_INKS)
        return;
    InkPalette palette = {.n_inks = n_inks, n_inks == 1 ? 256 : MIXED_LEVELS};
    for (guint i = 0; i < n_inks; i++)
        palette.inks[i] = bf_colour_pixel(inks[i], 1);
    g_autoptr(GString) rows = index_rows(bf_pixels_of(picture), &palette);
    g_autoptr(GString) png = g_string_new(BF_PNG_SIGNATURE);
    append_header(png, bf_pixels_of(picture), &palette);
    if (!append_data(png, rows))
        return;
    bf_png_insert_chunk(png, -1, "IEND", 4);
    guint8 *bytes = g_memdup2(png->str, png->len);
    cairo_surface_set_mime_data(picture, CAIRO_MIME_TYPE_PNG, bytes, png->len, g_free, bytes);
}
