/* Cairo writes only outlines, so text that can be edited is written here. */
#include "plot/raster/palette.h"
#include "plot/typeset/text.h"

static void append_number(GString *svg, const char *attribute, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(svg, "%s%s", attribute,
                           g_ascii_formatd(digits, sizeof digits, "%.2f", value));
}

static void append_escaped(GString *svg, const char *text, int length)
{
    g_autoptr(GString) allowed = g_string_new(NULL);
    for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        /* XML has no way to write these. */
        gboolean forbidden = character < ' ' || character == 0xfffe || character == 0xffff;
        g_string_append_unichar(allowed, forbidden ? ' ' : character);
    }
    g_autofree char *escaped = g_markup_escape_text(allowed->str, -1);
    g_string_append(svg, escaped);
}

static const PangoAttribute *find_attribute(const PangoGlyphItem *run, PangoAttrType type)
{
    for (GSList *link = run->item->analysis.extra_attrs; link; link = link->next)
        if (((const PangoAttribute *)link->data)->klass->type == type)
            return link->data;
    return NULL;
}

/* The style that was asked for, which for Cantarell's synthetic italic is not the font's own. */
static void append_font(GString *svg, const BfText *text, const PangoGlyphItem *run)
{
    g_autoptr(PangoFontDescription) font =
        pango_font_description_copy(pango_layout_get_font_description(text->layout));
    PangoAttrList *attributes = pango_layout_get_attributes(text->layout);
    if (attributes) {
        g_autoptr(PangoAttrIterator) iterator = pango_attr_list_get_iterator(attributes);
        int start, end;
        do
            pango_attr_iterator_range(iterator, &start, &end);
        while (end <= run->item->offset && pango_attr_iterator_next(iterator));
        pango_attr_iterator_get_font(iterator, font, NULL, NULL);
    }
    const char *family = pango_font_description_get_family(font);
    g_string_append(svg, " font-family=\"");
    append_escaped(svg, family, (int)strlen(family));
    append_number(svg, "\" font-size=\"",
                  pango_units_to_double(pango_font_description_get_size(font)));
    g_string_append_c(svg, '"');
    if (pango_font_description_get_style(font) != PANGO_STYLE_NORMAL)
        g_string_append(svg, " font-style=\"italic\"");
    if (pango_font_description_get_weight(font) >= PANGO_WEIGHT_SEMIBOLD)
        g_string_append(svg, " font-weight=\"bold\"");
}

static void append_runs(GString *svg, const BfText *text, const PangoLayoutLine *line)
{
    int previous_rise = 0;
    for (GSList *link = line->runs; link; link = link->next) {
        const PangoGlyphItem *run = link->data;
        const PangoAttrInt *raised = (const PangoAttrInt *)find_attribute(run, PANGO_ATTR_RISE);
        int rise = raised ? raised->value : 0;
        g_string_append(svg, "<tspan");
        append_font(svg, text, run);
        if (rise != previous_rise) {
            append_number(svg, " dy=\"", pango_units_to_double(previous_rise - rise));
            g_string_append_c(svg, '"');
        }
        previous_rise = rise;
        g_string_append_c(svg, '>');
        if (run->item->analysis.flags & PANGO_ANALYSIS_FLAG_IS_ELLIPSIS)
            g_string_append(svg, "…");
        else
            append_escaped(svg, pango_layout_get_text(text->layout) + run->item->offset,
                           run->item->length);
        g_string_append(svg, "</tspan>");
    }
}

void bf_text_append_svg(const BfText *text, GString *svg, BfPoint at, double align,
                        gboolean upright, BfColour colour)
{
    const char *anchor = align == 0 ? "start" : align == 1 ? "end" : "middle";
    g_autoptr(PangoLayoutIter) lines = pango_layout_get_iter(text->layout);
    do {
        PangoRectangle extents;
        pango_layout_iter_get_line_extents(lines, NULL, &extents);
        double x = pango_units_to_double(extents.x) - text->left +
                   align * (pango_units_to_double(extents.width) - text->width);
        double y = pango_units_to_double(pango_layout_iter_get_baseline(lines)) - text->baseline;
        append_number(svg, "<text transform=\"translate(", at.x + (upright ? x : y));
        append_number(svg, " ", at.y + (upright ? y : -x));
        g_string_append_printf(
            svg, ")%s\" text-anchor=\"%s\" fill=\"#%06x\" xml:space=\"preserve\">",
            upright ? "" : " rotate(-90)", anchor, bf_colour_pixel(colour, 1) & 0xffffff);
        append_runs(svg, text, pango_layout_iter_get_line_readonly(lines));
        g_string_append(svg, "</text>\n");
    } while (pango_layout_iter_next_line(lines));
}
