/* The commands that write files: plot, frames, save and handout. */
#include "base/file.h"
#include "cli/data.h"
#include "render/export.h"
#include "render/handout.h"
#include "scene/settings/settings.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_FRAMES 100

static char *view_name, *output, *size_text, *frames_text, *table_name;
static BfExport export = {.panel = -1};
static gboolean log_spacing, is_worksheet;

static gboolean need_output(GError **error)
{
    return output != NULL || bf_usage_error(error, _("Say where to write with -o."));
}

static gboolean read_export(GError **error)
{
    return need_output(error) &&
           bf_read_size("--size", size_text, &export.width, &export.height, error) &&
           (view_name == NULL || g_str_equal(view_name, "all") ||
            (export.view = bf_view_find(view_name, error)));
}

/* The first --vary sets the diagram's parameter, and a second the other one of a map. */
static gboolean show_varied(BfInvocation *invocation, GError **error)
{
    BfScene *scene = invocation->scene;
    BfPanel panel = bf_scene_panel_for(scene, BF_VIEW_MAP);

    for (BfAxisName axis = BF_X; invocation->varied && invocation->varied[axis]; axis++) {
        BfVaried varied;

        if (!bf_read_varied_axis(invocation, axis, &varied, error))
            return FALSE;
        bf_panel_set_choice(scene, panel, axis == BF_X ? BF_SETTING_VARY : BF_SETTING_MAP_Y,
                            varied.name);
        bf_panel_unset(scene, panel, BF_SETTING_X_ZOOM + axis);
        bf_panel_set_range(scene, panel, BF_SETTING_X_RANGE + axis, varied.values);
        if (varied.values.from <= 0)
            bf_panel_set_number(scene, panel, BF_SETTING_X_LOG + axis, FALSE);
    }
    return TRUE;
}

static gboolean write_output(gconstpointer data, gsize size, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_commandline_arg(output);
    return bf_file_write(file, data, size, error);
}

static gboolean run_plot(BfInvocation *invocation, GError **error)
{
    g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GBytes) bytes = NULL;

    if (!read_export(error) || !bf_export_kind_for(output, &export.kind, error) ||
        !bf_attach_table(invocation, table_name, error) || !show_varied(invocation, error) ||
        !(bytes =
              bf_export_encode(invocation->scene, &export, notices, &invocation->monitor, error)))
        return FALSE;
    bf_clear_progress();
    for (guint i = 0; i < notices->len; i++)
        g_printerr("%s\n", (const char *)notices->pdata[i]);
    return write_output(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

static gboolean run_frames(BfInvocation *invocation, GError **error)
{
    g_autoptr(GFile) folder = NULL;
    BfAnimation animation = {.n_frames = DEFAULT_FRAMES,
                             .stem = bf_scene_model(invocation->scene)->id};
    BfVaried varied;

    if (!read_export(error) || !bf_read_varied(invocation, 0, log_spacing, &varied, error) ||
        !bf_read_count("--frames", frames_text, 1, BF_MAX_FRAMES, &animation.n_frames, error))
        return FALSE;
    animation.folder = folder = g_file_new_for_commandline_arg(output);
    animation.quantity = varied.name;
    animation.span = varied.values;
    return (g_file_query_exists(folder, NULL) ||
            g_file_make_directory_with_parents(folder, NULL, error)) &&
           bf_export_animation(invocation->scene, &export, &animation, &invocation->monitor, error);
}

static gboolean run_save(BfInvocation *invocation, GError **error)
{
    g_autoptr(GFile) file = output ? g_file_new_for_commandline_arg(output) : NULL;

    return need_output(error) && bf_attach_table(invocation, table_name, error) &&
           show_varied(invocation, error) && bf_document_save(invocation->document, file, error);
}

static gboolean run_handout(BfInvocation *invocation, GError **error)
{
    g_autoptr(GBytes) bytes =
        need_output(error)
            ? bf_handout_encode(invocation->document, is_worksheet, &invocation->monitor, error)
            : NULL;

    return bytes && write_output(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

/* clang-format off */
#define FIGURE_OPTIONS                                                                             \
    {"view", 0, 0, G_OPTION_ARG_STRING, &view_name,                                                \
     N_("series, cobweb, phase, bifurcation or another view; all by default"), N_("NAME")},        \
    {"size", 0, 0, G_OPTION_ARG_STRING, &size_text, N_("Width and height in pixels"), "WxH"},      \
    {"caption", 0, 0, G_OPTION_ARG_NONE, &export.caption, N_("Add the model’s name and values")},  \
    {"dark", 0, 0, G_OPTION_ARG_NONE, &export.dark, N_("Draw on a dark background")}
#define DATA_OPTIONS                                                                               \
    {"data", 0, 0, G_OPTION_ARG_FILENAME, &table_name,                                             \
     N_("A table of observations to show with the model"), N_("FILE")},                            \
    BF_MATCH_OPTIONS
/* clang-format on */

const BfCommand bf_plot_command = {
    "plot",
    "MODEL -o FILE",
    N_("Write a figure as PNG, SVG or PDF, or its numbers as CSV"),
    TRUE,
    .most_varied = 2,
    (const GOptionEntry[]){
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The file to write"), N_("FILE")},
        FIGURE_OPTIONS,
        {"all-vector", 0, 0, G_OPTION_ARG_NONE, &export.all_vector,
         N_("Embed no images in SVG or PDF")},
        {"editable-text", 0, 0, G_OPTION_ARG_NONE, &export.editable_text,
         N_("Write SVG labels as text, not outlines")},
        DATA_OPTIONS,
        {NULL},
    },
    run_plot,
};

const BfCommand bf_frames_command = {
    "frames",
    "MODEL -o FOLDER",
    N_("Write a parameter sweep as numbered PNG frames"),
    TRUE,
    .most_varied = 1,
    (const GOptionEntry[]){
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The folder to write in"),
         N_("FOLDER")},
        {"frames", 0, 0, G_OPTION_ARG_STRING, &frames_text,
         N_("Values of the parameter, both ends included"), "N"},
        {"log", 0, 0, G_OPTION_ARG_NONE, &log_spacing, N_("Space the values by equal ratios")},
        FIGURE_OPTIONS,
        {NULL},
    },
    run_frames,
};

const BfCommand bf_save_command = {
    "save",
    "MODEL -o FILE.bifurca",
    N_("Write a scene: the model and all that was set"),
    TRUE,
    .most_varied = 2,
    (const GOptionEntry[]){
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The file to write"), N_("FILE")},
        DATA_OPTIONS,
        {NULL},
    },
    run_save,
};

const BfCommand bf_handout_command = {
    "handout",
    "MODEL -o FILE.pdf",
    N_("Write a lesson as a PDF, with its answers or as a worksheet"),
    TRUE,
    .options =
        (const GOptionEntry[]){
            {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The file to write"), N_("FILE")},
            {"worksheet", 0, 0, G_OPTION_ARG_NONE, &is_worksheet,
             N_("Leave room to write in place of the answers")},
            {NULL},
        },
    run_handout,
};
