#include "app/export/export-job.h"

#include "base/file.h"

#include <glib/gi18n.h>

BfDelivery *bf_delivery_new(const BfScene *scene, int panel)
{
    BfDelivery *delivery = g_new0(BfDelivery, 1);

    delivery->scene = bf_scene_ref(scene);
    if (panel >= (int)bf_scene_count_panels(delivery->scene))
        panel = -1;
    delivery->export = (BfExport){
        BF_EXPORT_PNG, panel < 0 ? NULL : bf_scene_panel(delivery->scene, panel).view, panel};
    return delivery;
}

void bf_delivery_free(gpointer data)
{
    BfDelivery *delivery = data;

    bf_scene_unref(delivery->scene);
    g_clear_object(&delivery->target);
    g_free(delivery);
}

gpointer bf_delivery_run(gpointer data, const BfMonitor *monitor, GError **error)
{
    BfDelivery *delivery = data;
    g_autoptr(GBytes) bytes = NULL;
    gboolean is_written;

    if (delivery->film.n_frames > 0) {
        delivery->film.folder = delivery->target;
        is_written =
            bf_export_film(delivery->scene, &delivery->export, &delivery->film, monitor, error);
        return is_written ? g_object_ref(delivery->target) : NULL;
    }
    if (!(bytes = bf_export_encode(delivery->scene, &delivery->export, NULL, monitor, error)))
        return NULL;
    if (delivery->target == NULL)
        return gdk_texture_new_from_bytes(bytes, error);
    is_written = bf_file_write(delivery->target, g_bytes_get_data(bytes, NULL),
                               g_bytes_get_size(bytes), error);
    return is_written ? g_object_ref(delivery->target) : NULL;
}

void bf_copy_figure(gpointer widget, BfSession *session, GdkTexture *figure)
{
    gdk_clipboard_set_texture(gtk_widget_get_clipboard(widget), figure);
    bf_session_tell(session, "%s", _("Figure copied"));
}
