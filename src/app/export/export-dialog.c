#include "app/export/export-dialog.h"

#include "app/export/export-job.h"
#include "app/widgets/compat.h"
#include "app/widgets/number-entry.h"
#include "app/window/user-models.h"
#include "scene/labels.h"
#include "scene/slider-scale.h"

#include <glib/gi18n.h>
#include <math.h>

/* In the list of formats, after the kinds of single file. */
#define FRAMES BF_N_EXPORTS
#define PREVIEW_SIDE 1000.0

struct _BfExportDialog {
    AdwWindow parent;
    BfSession *session;
    BfScene *scene;
    GPtrArray *quantities;
    BfBackgroundTask *previewing, *exporting;
    gboolean is_updating, has_own_size;

    GtkDropDown *figure, *format, *quantity;
    GtkSpinButton *width, *height, *n_frames;
    GtkCheckButton *caption, *dark, *all_vector, *editable_text;
    BfNumberEntry *from, *to;
    GtkWidget *form, *look, *vector, *animation, *copy, *spinner;
    GtkLabel *note;
    GtkPicture *preview;
    GtkProgressBar *progress;
};

G_DEFINE_FINAL_TYPE(BfExportDialog, bf_export_dialog, ADW_TYPE_WINDOW)

/* The next dialog starts as the last export was. */
static BfExport last_export;

static guint format_of(BfExportDialog *self)
{
    return gtk_drop_down_get_selected(self->format);
}

static BfExportJob *read_form(BfExportDialog *self)
{
    BfExportJob *job =
        bf_export_job_new(self->scene, (int)gtk_drop_down_get_selected(self->figure) - 1);
    BfExport *export = &job->export;

    export->kind = format_of(self) == FRAMES ? BF_EXPORT_PNG : format_of(self);
    export->width = gtk_spin_button_get_value_as_int(self->width);
    export->height = gtk_spin_button_get_value_as_int(self->height);
    export->caption = gtk_check_button_get_active(self->caption);
    export->dark = gtk_check_button_get_active(self->dark);
    export->all_vector = gtk_check_button_get_active(self->all_vector);
    export->editable_text = gtk_check_button_get_active(self->editable_text);
    return job;
}

static void on_previewed(gpointer owner, gpointer job, gpointer texture, const GError *error)
{
    BfExportDialog *self = owner;

    gtk_spinner_stop(GTK_SPINNER(self->spinner));
    gtk_picture_set_paintable(self->preview, texture);
    if (error != NULL)
        bf_label_show(self->note, error->message);
}

static const BfTaskFuncs PREVIEW = {bf_export_job_run, on_previewed, bf_export_job_free,
                                    g_object_unref};

static void preview(BfExportDialog *self)
{
    BfExportJob *job = read_form(self);
    BfExport *export = &job->export;
    double shrink = MIN(1, PREVIEW_SIDE / MAX(export->width, export->height));

    export->kind = BF_EXPORT_PNG;
    export->width = MAX(BF_MIN_EXPORT_SIDE, (int)(shrink * export->width));
    export->height = MAX(BF_MIN_EXPORT_SIDE, (int)(shrink * export->height));
    gtk_spinner_start(GTK_SPINNER(self->spinner));
    bf_background_task_start(&self->previewing, &PREVIEW, self, job);
}

static const char *note_on_format(BfExportDialog *self)
{
    switch (format_of(self)) {
    case BF_EXPORT_PNG:
        return _("The figure carries its scene: open it in Bifurca to go on from here.");
    case BF_EXPORT_CSV:
        return _("The numbers that are plotted, for a spreadsheet.");
    case FRAMES:
        return _("One numbered PNG for each value, in a folder that you choose.");
    default:
        return gtk_check_button_get_active(self->all_vector)
                   ? _("Dense pictures are drawn with a limited number of marks, so they are "
                       "coarser.")
                   : _("Dense pictures, such as the bifurcation diagram, are embedded as an "
                       "image inside vector axes.");
    }
}

static void on_form(BfExportDialog *self)
{
    guint format = format_of(self);

    if (self->is_updating)
        return;
    if (!self->has_own_size) {
        BfExportJob *job = read_form(self);
        int width, height;

        bf_export_default_size(self->scene, &job->export, &width, &height);
        bf_export_job_free(job);
        self->is_updating = TRUE;
        gtk_spin_button_set_value(self->width, width);
        gtk_spin_button_set_value(self->height, height);
        self->is_updating = FALSE;
    }
    bf_widget_show(self->look, format != BF_EXPORT_CSV);
    bf_widget_show(self->vector, format == BF_EXPORT_SVG || format == BF_EXPORT_PDF);
    bf_widget_show(self->editable_text, format == BF_EXPORT_SVG);
    bf_widget_show(self->animation, format == FRAMES);
    bf_widget_show(self->copy, format == BF_EXPORT_PNG);
    bf_label_show(self->note, note_on_format(self));
    preview(self);
}

/* The caption is what tells one frame's value from the next. */
static void on_format(BfExportDialog *self)
{
    if (format_of(self) == FRAMES)
        gtk_check_button_set_active(self->caption, TRUE);
    on_form(self);
}

static void on_size(BfExportDialog *self)
{
    self->has_own_size |= !self->is_updating;
    on_form(self);
}

static const char *quantity_of(BfExportDialog *self)
{
    return self->quantities->pdata[gtk_drop_down_get_selected(self->quantity)];
}

static void on_quantity(BfExportDialog *self)
{
    BfSliderScale scale = bf_slider_scale_for(self->scene, quantity_of(self));

    bf_number_entry_set(self->from, scale.min);
    bf_number_entry_set(self->to, scale.max);
}

static void set_busy(BfExportDialog *self, gboolean is_busy)
{
    gtk_widget_set_sensitive(self->form, !is_busy);
    gtk_widget_set_opacity(GTK_WIDGET(self->progress), is_busy);
}

static void on_exported(gpointer owner, gpointer job, gpointer result, const GError *error)
{
    BfExportDialog *self = owner;

    set_busy(self, FALSE);
    bf_export_job_report(self, self->session, result, error);
    if (result != NULL)
        gtk_window_close(GTK_WINDOW(self));
}

static const BfTaskFuncs EXPORT = {bf_export_job_run, on_exported, bf_export_job_free,
                                   g_object_unref};

void bf_export_dialog_save(BfExportDialog *self, GFile *target)
{
    BfExportJob *job = read_form(self);

    last_export = job->export;
    g_set_object(&job->target, target);
    if (format_of(self) == FRAMES) {
        BfInterval span = {bf_number_entry_get(self->from), bf_number_entry_get(self->to)};

        span.log = bf_slider_scale_for(self->scene, quantity_of(self)).kind == BF_SLIDER_LOG &&
                   span.from > 0 && span.to > 0;
        job->animation =
            (BfAnimation){quantity_of(self), span, gtk_spin_button_get_value_as_int(self->n_frames),
                          .stem = bf_scene_model(self->scene)->id};
    } else if (target != NULL) {
        /* An ending that was typed wins over the format that was chosen. */
        g_autofree char *name = g_file_get_basename(target);
        BfExportKind typed;

        if (bf_export_kind_for(name, &typed, NULL))
            job->export.kind = typed;
    }
    set_busy(self, TRUE);
    bf_background_task_start(&self->exporting, &EXPORT, self, job);
    bf_progress_follow(self->progress, &self->exporting);
}

static void on_copy(BfExportDialog *self)
{
    bf_export_dialog_save(self, NULL);
}

static void on_save(BfExportDialog *self)
{
    BfFileRequest request = {_("Choose a Folder for the Frames"),
                             GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER};
    g_autofree char *name = NULL;

    if (format_of(self) != FRAMES) {
        g_autofree char *ending = g_strconcat(".", bf_export_ending(format_of(self)), NULL);

        name = bf_file_name_for(bf_scene_model(self->scene)->title, ending);
        request = (BfFileRequest){_("Export"), GTK_FILE_CHOOSER_ACTION_SAVE, name};
    }
    bf_choose_file(self, &request, G_CALLBACK(bf_export_dialog_save));
}

static void on_unrealize(BfExportDialog *self)
{
    self->is_updating = TRUE;
    bf_background_task_cancel(&self->previewing);
    bf_background_task_cancel(&self->exporting);
}

static void bf_export_dialog_finalize(GObject *object)
{
    BfExportDialog *self = BF_EXPORT_DIALOG(object);

    g_ptr_array_unref(self->quantities);
    bf_scene_unref(self->scene);
    g_object_unref(self->session);
    G_OBJECT_CLASS(bf_export_dialog_parent_class)->finalize(object);
}

static void bf_export_dialog_class_init(BfExportDialogClass *class)
{
    G_OBJECT_CLASS(class)->finalize = bf_export_dialog_finalize;
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close",
                                        NULL);
    BF_TEMPLATE(class, "export-dialog.ui", BfExportDialog, figure, format, quantity, width, height,
                n_frames, caption, dark, all_vector, editable_text, from, to, form, look, vector,
                animation, copy, spinner, note, preview, progress);
    BF_TEMPLATE_CALLBACKS(class, on_unrealize, on_form, on_size, on_format, on_quantity, on_copy,
                          on_save);
}

static void bf_export_dialog_init(BfExportDialog *self)
{
    self->is_updating = TRUE;
    bf_template_init(self);
    bf_widget_name(self->figure, _("Figure"));
    bf_widget_name(self->format, _("Format"));
    bf_widget_name(self->quantity, _("Parameter"));
}

static void offer_choices(BfExportDialog *self)
{
    g_autoptr(GtkStringList) figures = gtk_string_list_new((const char *[]){_("All plots"), NULL});
    g_autoptr(GtkStringList) quantities = gtk_string_list_new(NULL);
    g_autoptr(GPtrArray) names = bf_scene_list_quantities(self->scene);

    for (guint i = 0; i < bf_scene_count_panels(self->scene); i++)
        gtk_string_list_append(figures, bf_panel_title(bf_scene_panel(self->scene, i)));
    self->quantities = g_ptr_array_new();
    for (guint i = 0; i < names->len; i++) {
        BfQuantity quantity = bf_scene_quantity(self->scene, names->pdata[i]);

        if (bf_model_find_variable(bf_scene_model(self->scene), quantity.name) < 0 &&
            bf_scene_parameter_index(self->scene, quantity.name) < 0)
            continue;
        g_ptr_array_add(self->quantities, names->pdata[i]);
        gtk_string_list_take(quantities, bf_label_plain(quantity.name, quantity.label));
    }
    gtk_drop_down_set_model(self->figure, G_LIST_MODEL(figures));
    gtk_drop_down_set_model(self->quantity, G_LIST_MODEL(quantities));
}

BfExportDialog *bf_export_dialog_show(gpointer widget, BfSession *session, int panel)
{
    BfExportDialog *self =
        g_object_new(BF_TYPE_EXPORT_DIALOG, "transient-for", gtk_widget_get_root(widget), NULL);

    self->session = g_object_ref(session);
    self->scene = bf_scheduler_freeze(bf_session_scheduler(session));
    offer_choices(self);
    gtk_drop_down_set_selected(self->figure, panel + 1);
    gtk_drop_down_set_selected(self->format, last_export.kind);
    gtk_check_button_set_active(self->caption, last_export.caption);
    gtk_check_button_set_active(self->dark, last_export.dark);
    gtk_check_button_set_active(self->all_vector, last_export.all_vector);
    gtk_check_button_set_active(self->editable_text, last_export.editable_text);
    self->is_updating = FALSE;
    on_form(self);
    gtk_window_present(GTK_WINDOW(self));
    return self;
}
