#include "plot/formats/sheet.h"

#include "plot/canvas.h"
#include "plot/formats/png.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <math.h>

#define LONGEST_SIDE 16384
#define MOST_MEGAPIXELS 100

/* For a whole page. In an SVG a point takes about 20 bytes and a tile about 26. */
#define MOST_POINTS 60000
#define MOST_TILES 240000

/* Before magnification. */
#define PADDING 6
#define HEADING_HEIGHT 20
#define HEADING_TYPE 14
#define CAPTION_TYPE 12

typedef struct {
    int columns;
    double magnify, padding, heading;
    int width, height; /* of each figure */
} SheetLayout;

/* NULL if there is no caption. It takes a third of the page at most. */
static BfText *caption_text(const BfSheet *sheet)
{
    if (!sheet->caption || !*sheet->caption)
        return NULL;
    double magnify = bf_style_checked(&sheet->style).magnify, size = CAPTION_TYPE * magnify;
    return bf_text_new_wrapped(sheet->caption, size,
                               fmin(sheet->width, LONGEST_SIDE) - 4 * PADDING * magnify,
                               (int)fmin(fmax(sheet->height / 3 / (1.45 * size), 1), 20));
}

static int whole_length(double length)
{
    return (int)fmin(fmax(length, 1), LONGEST_SIDE);
}

static SheetLayout layout_of(const BfSheet *sheet)
{
    SheetLayout layout = {sheet->n_figures > 1 ? 2 : 1, bf_style_checked(&sheet->style).magnify};
    if (sheet->n_figures > 1) {
        layout.padding = round(PADDING * layout.magnify);
        layout.heading = round(HEADING_HEIGHT * layout.magnify);
    }
    g_autoptr(BfText) caption = caption_text(sheet);
    double below = caption ? caption->height + 2 * PADDING * layout.magnify : 0;
    int rows = sheet->n_figures > 2 ? 2 : 1;
    layout.width = whole_length(sheet->width / layout.columns - 2 * layout.padding);
    layout.height =
        whole_length((sheet->height - below) / rows - layout.heading - 2 * layout.padding);
    return layout;
}

void bf_sheet_figure_size(const BfSheet *sheet, int *width, int *height)
{
    SheetLayout layout = layout_of(sheet);
    *width = layout.width;
    *height = layout.height;
}

static void draw_heading(BfCanvas *canvas, guint index, const char *title, BfRect box)
{
    double size = HEADING_TYPE * canvas->style.magnify;
    g_autofree char *escaped = bf_text_escape(title);
    g_autofree char *markup = g_strdup_printf("<b>(%c)</b> %s", 'a' + index, escaped);
    g_autoptr(BfText) text = bf_text_new_fitted(markup, size, box.width - size);
    bf_canvas_text(canvas, text, (BfPoint){box.x + size / 4, box.y - size / 3}, 0,
                   bf_canvas_grey(canvas, 1));
}

static void draw_page(BfCanvas *canvas, const BfSheet *sheet)
{
    SheetLayout layout = layout_of(sheet);
    double across = layout.width + 2 * layout.padding;
    double down = layout.height + layout.heading + 2 * layout.padding;
    for (guint i = 0; i < sheet->n_figures; i++) {
        div_t cell = div((int)i, layout.columns);
        BfRect box = {layout.padding + cell.rem * across,
                      layout.padding + layout.heading + cell.quot * down, layout.width,
                      layout.height};
        if (sheet->n_figures > 1)
            draw_heading(canvas, i, sheet->titles[i], box);
        canvas->points_left = MOST_POINTS / sheet->n_figures;
        canvas->tiles_left = MOST_TILES / MAX(sheet->n_figures, 2);
        bf_draw_figure(canvas, sheet->figures[i], box);
    }
    g_autoptr(BfText) caption = caption_text(sheet);
    if (caption) {
        double top = sheet->height - PADDING * layout.magnify - caption->height;
        bf_canvas_text(canvas, caption, (BfPoint){sheet->width / 2, top + caption->baseline}, 0.5,
                       bf_canvas_grey(canvas, 0.84));
    }
}

cairo_surface_t *bf_sheet_record(const BfSheet *sheet)
{
    cairo_surface_t *surface = cairo_recording_surface_create(
        CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){0, 0, sheet->width, sheet->height});
    g_auto(BfCanvas) canvas = {0};
    bf_canvas_init(&canvas, surface, &sheet->style, sheet->scale);
    draw_page(&canvas, sheet);
    return surface;
}

cairo_status_t bf_append_bytes(void *file, const unsigned char *bytes, unsigned int size)
{
    g_string_append_len(file, (const char *)bytes, size);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *surface_new(const BfSheet *sheet, BfFormat format, GString *file)
{
    if (format == BF_FORMAT_PNG)
        return cairo_image_surface_create(CAIRO_FORMAT_ARGB32,
                                          (int)lround(sheet->width * sheet->scale),
                                          (int)lround(sheet->height * sheet->scale));
    if (format == BF_FORMAT_PDF)
        return cairo_pdf_surface_create_for_stream(bf_append_bytes, file,
                                                   sheet->width * BF_POINTS_PER_PIXEL,
                                                   sheet->height * BF_POINTS_PER_PIXEL);
    cairo_surface_t *surface =
        cairo_svg_surface_create_for_stream(bf_append_bytes, file, sheet->width, sheet->height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
    return surface;
}

static cairo_status_t write_page(const BfSheet *sheet, BfFormat format, GString *file,
                                 GString *svg_text)
{
    cairo_surface_t *surface = surface_new(sheet, format, file);
    cairo_status_t status = cairo_surface_status(surface);
    if (status == CAIRO_STATUS_SUCCESS) {
        g_auto(BfCanvas) canvas = {0};
        bf_canvas_init(&canvas, surface, &sheet->style, sheet->scale);
        canvas.all_vector = sheet->all_vector;
        canvas.svg_text = svg_text;
        if (format == BF_FORMAT_PDF)
            cairo_scale(canvas.cr, BF_POINTS_PER_PIXEL, BF_POINTS_PER_PIXEL);
        draw_page(&canvas, sheet);
        status = cairo_status(canvas.cr);
    }
    if (status == CAIRO_STATUS_SUCCESS && format == BF_FORMAT_PNG)
        status = cairo_surface_write_to_png_stream(surface, bf_append_bytes, file);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return status;
}

static gboolean check_size(const BfSheet *sheet, GError **error)
{
    double width = round(sheet->width * sheet->scale), height = round(sheet->height * sheet->scale);
    if (!(sheet->width >= 1 && sheet->height >= 1 && width >= 1 && height >= 1)) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                            _("The picture must be at least one pixel wide and one pixel high."));
        return FALSE;
    }
    width = fmax(width, sheet->width);
    height = fmax(height, sheet->height);
    if (fmax(width, height) > LONGEST_SIDE || width * height > MOST_MEGAPIXELS * 1e6) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    _("A picture of %.9g × %.9g pixels is too large. The limits are %d pixels on "
                      "each side and %d megapixels in all."),
                    width, height, LONGEST_SIDE, MOST_MEGAPIXELS);
        return FALSE;
    }
    return TRUE;
}

GBytes *bf_sheet_encode(const BfSheet *sheet, BfFormat format, GError **error)
{
    g_return_val_if_fail(sheet->n_figures >= 1 && sheet->n_figures <= BF_SHEET_MAX_FIGURES, NULL);

    if (!check_size(sheet, error))
        return NULL;
    g_autoptr(GString) file = g_string_new(NULL);
    g_autoptr(GString) svg_text =
        format == BF_FORMAT_SVG && sheet->editable_text ? g_string_new(NULL) : NULL;
    cairo_status_t status = write_page(sheet, format, file, svg_text);
    if (status != CAIRO_STATUS_SUCCESS) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("The picture could not be drawn: %s."),
                    cairo_status_to_string(status));
        return NULL;
    }
    if (svg_text)
        g_string_insert(file, g_strrstr(file->str, "</svg>") - file->str, svg_text->str);
    if (sheet->attachment && format != BF_FORMAT_PDF) {
        g_autofree char *text = g_utf8_make_valid(sheet->attachment, -1);
        (format == BF_FORMAT_PNG ? bf_attach_to_png : bf_attach_to_svg)(file, text);
    }
    return g_string_free_to_bytes(g_steal_pointer(&file));
}
