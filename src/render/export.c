#include "render/export.h"

#include "analysis/cache.h"
#include "base/error.h"
#include "base/file.h"
#include "base/number.h"
#include "plot/formats/sheet.h"
#include "plot/typeset/markup.h"
#include "render/numbers.h"
#include "scene/data.h"
#include "scene/document.h"
#include "scene/labels.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The sizes, in logical pixels, at which type and lines look right. Larger figures are enlarged. */
#define ONE_AREA (600.0 * 375)
#define TWO_AREA (1000.0 * 400)
#define SEVERAL_AREA (1000.0 * 680)
#define LEAST_ENLARGEMENT 0.8
#define VECTOR_IMAGE_SCALE 2.5
#define MOST_VECTOR_IMAGE_SIDE 3000
#define MOST_SVG_BYTES 3000000 /* at the default size */
#define MOST_CARRIED_BYTES 1000000
#define MOST_IN_CAPTION 16
#define MOST_KICKS_IN_CAPTION 4
#define ANIMATION_PREVIEWS 24

/* What stays the same from one frame of an animation to the next. */
typedef struct {
    const BfExport *export;
    const BfMonitor *monitor;
    BfCache *cache;
    gboolean holds_axes;
    BfInterval held[BF_MAX_PANELS][2];
} ExportRun;

typedef struct {
    BfSheet sheet;
    char *caption;
    BfRequest *requests[BF_MAX_PANELS];
} ExportPage;

static const char *const ENDINGS[BF_N_EXPORTS] = {"png", "svg", "pdf", "csv"};

const char *bf_export_ending(BfExportKind kind)
{
    return ENDINGS[kind];
}

gboolean bf_export_kind_for(const char *name, BfExportKind *kind, GError **error)
{
    const char *dot = strrchr(name, '.');

    for (*kind = 0; dot != NULL && *kind < BF_N_EXPORTS; ++*kind)
        if (g_ascii_strcasecmp(dot + 1, ENDINGS[*kind]) == 0)
            return TRUE;
    return bf_fail(error, _("The name “%s” must end in .png, .svg, .pdf or .csv."), name);
}

void bf_export_default_size(const BfScene *scene, const BfExport *export, int *width, int *height)
{
    int times = export->kind == BF_EXPORT_PNG ? 2 : 1;
    guint n_figures = export->view ? 1 : bf_scene_count_panels(scene);

    *width = times * (n_figures == 1 ? 800 : 1100);
    *height = times * (n_figures == 1 ? 500 : n_figures == 2 ? 440 : 750);
}

static void append_kicks(GString *caption, const BfScene *scene)
{
    BfSetup setup = bf_scene_kicked_setup(scene);

    for (guint i = 0; i < MIN(setup.n_kicks, MOST_KICKS_IN_CAPTION); i++) {
        BfKick kick = setup.kicks[i];
        g_autofree char *symbol =
            bf_label_symbol(bf_scene_model(scene)->variables[kick.variable].name, NULL);
        g_autofree char *value = bf_format_number(kick.value, 6);
        g_autofree char *time =
            bf_format_number(bf_clock_show(bf_scene_clock(scene), kick.time), 6);

        /* Translators: a variable, its new value, and when */
        g_string_append_printf(g_string_append(caption, "; "), _("%s perturbed to %s at time %s"),
                               symbol, value, time);
    }
    if (setup.n_kicks > MOST_KICKS_IN_CAPTION)
        g_string_append(caption, "; …");
}

static char *write_caption(const BfScene *scene)
{
    const BfModel *model = bf_scene_model(scene);
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(scene);
    g_autofree char *title = g_markup_escape_text(model->title, -1);
    GString *caption = g_string_new(title);
    guint n_given = 0;

    for (guint i = 0; i < names->len && n_given < MOST_IN_CAPTION; i++) {
        gboolean is_start = bf_model_find_variable(model, names->pdata[i]) >= 0;
        g_autofree char *symbol = bf_label_symbol(names->pdata[i], is_start ? "0" : NULL);
        g_autofree char *value = bf_format_number(bf_scene_get(scene, names->pdata[i]), 12);

        if (is_start || bf_scene_parameter_index(scene, names->pdata[i]) >= 0)
            g_string_append_printf(caption, "%s%s\u00A0=\u00A0%s",
                                   n_given++ ? bf_label_separator() : ": ", symbol, value);
    }
    append_kicks(caption, scene);
    return g_string_free(caption, FALSE);
}

static gboolean lay_out(const BfScene *scene, const BfExport *export, ExportPage *page,
                        GError **error)
{
    int width = export->width, height = export->height;
    guint n = export->view ? 1 : bf_scene_count_panels(scene);
    double enlargement;

    if (width == 0 && height == 0)
        bf_export_default_size(scene, export, &width, &height);
    if (MIN(width, height) < BF_MIN_EXPORT_SIDE || MAX(width, height) > BF_MAX_EXPORT_SIDE ||
        (double)width * height > BF_MAX_EXPORT_PIXELS)
        return bf_fail(error,
                       _("A figure can be from %d to %d pixels a side, and %d million in all."),
                       BF_MIN_EXPORT_SIDE, BF_MAX_EXPORT_SIDE, BF_MAX_EXPORT_PIXELS / 1000000);
    enlargement = sqrt((double)width * height /
                       (n == 1   ? ONE_AREA
                        : n == 2 ? TWO_AREA
                                 : SEVERAL_AREA));
    enlargement = MAX(MIN(enlargement, MIN(width, height) / 220.0), LEAST_ENLARGEMENT);
    /* Shrinking the type makes the page larger, and that too has a longest side. */
    enlargement = MAX(enlargement, MAX(width, height) / (BF_MAX_EXPORT_SIDE - 1.0));
    page->caption = export->caption ? write_caption(scene) : NULL;
    page->sheet = (BfSheet){
        {export->dark, FALSE, 1}, width, height, 1, n, .caption = page->caption, export->all_vector,
        export->editable_text};
    if (export->kind == BF_EXPORT_PNG) {
        page->sheet.width /= enlargement;
        page->sheet.height /= enlargement;
        page->sheet.scale = enlargement;
    } else {
        page->sheet.style.magnify = enlargement;
        page->sheet.scale =
            export->kind == BF_EXPORT_CSV
                ? 0.5
                : MIN(VECTOR_IMAGE_SCALE, (double)MOST_VECTOR_IMAGE_SIDE / MAX(width, height));
    }
    return TRUE;
}

static void clear_page(ExportPage *page)
{
    for (guint i = 0; i < BF_MAX_PANELS; i++) {
        bf_figure_free((BfFigure *)page->sheet.figures[i]);
        g_clear_pointer(&page->requests[i], bf_request_free);
    }
    g_free(page->caption);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ExportPage, clear_page)

static BfPanel choose_panel(const BfScene *scene, const BfExport *export, guint index)
{
    if (export->view == BF_VIEW_NONE)
        return bf_scene_panel(scene, index);
    return export->panel < 0 ? bf_scene_panel_for(scene, export->view)
                             : (BfPanel){scene, export->panel, export->view};
}

static gboolean build_page(ExportRun *run, const BfScene *scene, ExportPage *page, GError **error)
{
    const BfExport *export = run->export;
    const char *obstacle = bf_view_obstacle(export->view, scene);
    BfPage size;

    if (obstacle != NULL)
        return bf_fail(error, "%s", obstacle);
    if (!lay_out(scene, export, page, error))
        return FALSE;
    size = (BfPage){.scale = page->sheet.scale, page->sheet.style};
    bf_sheet_figure_size(&page->sheet, &size.width, &size.height);
    for (guint i = 0; i < page->sheet.n_figures; i++) {
        BfRequest *request = page->requests[i] =
            bf_request_new(choose_panel(scene, export, i), &size, run->cache);

        request->query.monitor = run->monitor ? *run->monitor : (BfMonitor){0};
        request->query.asker = i;
        request->is_moving = run->holds_axes;
        memcpy(request->held, run->held[i], sizeof request->held);
        if (export->kind == BF_EXPORT_CSV)
            bf_request_want_numbers(request);
        page->sheet.figures[i] = bf_request_build(request);
        page->sheet.titles[i] = bf_panel_title(request->panel);
        memcpy(run->held[i], request->fitted, sizeof request->fitted);
    }
    return !g_cancellable_set_error_if_cancelled(bf_monitor_cancellable(run->monitor), error);
}

/* The scene that a figure carries shows that figure's view when it is opened. A large table
 * would outweigh the picture, and is left out. */
static char *describe_scene(const BfScene *scene, const BfExport *export)
{
    g_autoptr(BfScene) shown = bf_scene_copy(scene);
    g_autoptr(BfDocument) document = bf_document_new(shown);
    g_autofree char *text = NULL;

    if (export->view != BF_VIEW_NONE && choose_panel(scene, export, 0).index < 0)
        bf_scene_set_view(shown, bf_scene_count_panels(shown) - 1, export->view);
    text = bf_document_to_text(document);
    if (strlen(text) <= MOST_CARRIED_BYTES || bf_scene_data(shown) == NULL)
        return g_steal_pointer(&text);
    bf_scene_set_data(shown, NULL);
    return bf_document_to_text(document);
}

/* Images too intricate for a small SVG are made coarser, though never coarser than the screen. */
static GBytes *encode(const BfScene *scene, BfSheet *sheet, const BfExport *export, GError **error)
{
    static const BfFormat formats[] = {BF_FORMAT_PNG, BF_FORMAT_SVG, BF_FORMAT_PDF};
    int width, height;
    GBytes *file;

    bf_export_default_size(scene, export, &width, &height);
    while ((file = bf_sheet_encode(sheet, formats[export->kind], error)) &&
           export->kind == BF_EXPORT_SVG && !export->all_vector &&
           sheet->width * sheet->height <= width * height &&
           g_bytes_get_size(file) >= MOST_SVG_BYTES && sheet->scale > 1) {
        g_bytes_unref(file);
        sheet->scale = MAX(1, 0.75 * sheet->scale);
    }
    return file;
}

static GBytes *print(ExportRun *run, const BfScene *scene, GPtrArray *notices, GError **error)
{
    g_auto(ExportPage) page = {0};
    g_autofree char *attachment = NULL;

    if (!build_page(run, scene, &page, error))
        return NULL;
    for (guint i = 0; notices != NULL && i < page.sheet.n_figures; i++) {
        const char *own = page.sheet.figures[i]->notice,
                   *notice = own ? own : page.requests[i]->caution;

        if (notice != NULL && !g_ptr_array_find_with_equal_func(notices, notice, g_str_equal, NULL))
            g_ptr_array_add(notices, g_strdup(notice));
    }
    if (run->export->kind == BF_EXPORT_CSV)
        return bf_numbers_encode(page.requests, page.sheet.figures, page.sheet.n_figures);
    page.sheet.attachment = attachment = describe_scene(scene, run->export);
    return encode(scene, &page.sheet, run->export, error);
}

GBytes *bf_export_encode(const BfScene *scene, const BfExport *export, GPtrArray *notices,
                         const BfMonitor *monitor, GError **error)
{
    g_autoptr(BfCache) cache = bf_cache_new(NULL, NULL);
    return print(&(ExportRun){export, monitor, cache}, scene, notices, error);
}

cairo_surface_t *bf_export_record(const BfScene *scene, const BfExport *export,
                                  const BfMonitor *monitor, GError **error)
{
    g_autoptr(BfCache) cache = bf_cache_new(NULL, NULL);
    g_auto(ExportPage) page = {0};

    return build_page(&(ExportRun){export, monitor, cache}, scene, &page, error)
               ? bf_sheet_record(&page.sheet)
               : NULL;
}

static BfScene *frame_scene(const BfScene *scene, const BfAnimation *animation, guint frame,
                            guint n_frames)
{
    BfScene *copy = bf_scene_copy(scene);
    double value = bf_interval_node(animation->span, frame, n_frames);
    /* The caption should not show the noise of dividing the span. */
    double slack = fabs(bf_interval_node(animation->span, frame + 1, n_frames + 1) - value) * 1e-4;

    bf_scene_set(copy, animation->quantity,
                 frame == 0 || frame + 1 == n_frames
                     ? value
                     : bf_roundest_between(value - slack, value + slack));
    return copy;
}

static gboolean write_frame(ExportRun *run, const BfScene *scene, const BfAnimation *animation,
                            guint frame, GError **error)
{
    g_autoptr(BfScene) shown = frame_scene(scene, animation, frame, animation->n_frames);
    g_autoptr(GBytes) bytes = print(run, shown, NULL, error);
    g_autofree char *name = g_strdup_printf("%s-%04u.png", animation->stem, frame + 1);
    g_autoptr(GFile) file = g_file_get_child(animation->folder, name);

    return bytes != NULL &&
           bf_file_write(file, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

gboolean bf_export_animation(const BfScene *scene, const BfExport *export,
                             const BfAnimation *animation, const BfMonitor *monitor, GError **error)
{
    g_autoptr(BfCache) cache = bf_cache_new(NULL, NULL);
    BfMonitor quiet = {bf_monitor_cancellable(monitor)};
    BfExport small = *export;
    ExportRun run = {&small, &quiet, cache, TRUE};
    guint n_previews = MIN(animation->n_frames, ANIMATION_PREVIEWS);

    /* Small previews first find axes that hold the whole animation. */
    small.width = small.height = 300;
    for (guint i = 0; i < n_previews; i++) {
        g_autoptr(BfScene) preview = frame_scene(scene, animation, i, n_previews);
        g_auto(ExportPage) page = {0};

        if (!build_page(&run, preview, &page, error))
            return FALSE;
    }
    run.export = export;
    for (guint frame = 0; frame < animation->n_frames; frame++) {
        if (!write_frame(&run, scene, animation, frame, error))
            return FALSE;
        if (monitor != NULL && monitor->on_progress != NULL)
            monitor->on_progress((frame + 1.0) / animation->n_frames, monitor->data);
    }
    return TRUE;
}
