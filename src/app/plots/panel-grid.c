#include "app/plots/panel-grid.h"

#include "scene/settings/settings.h"

#define GAP 1
/* Two panes stand side by side in a space wider than this. */
#define WIDE 1.25

struct _BfPanelGrid {
    GtkWidget parent;
    BfSession *session;
    GtkWidget *panes[BF_MAX_PANELS];
    gboolean shares_axis; /* all that are shown run along the varied parameter */
};

G_DEFINE_FINAL_TYPE(BfPanelGrid, bf_panel_grid, GTK_TYPE_WIDGET)

/* A bit for each panel. */
static guint choose_panels(BfSession *session)
{
    BfPanel whole = bf_scene_whole(bf_session_scene(session));
    guint n_panels = bf_scene_count_panels(whole.scene), chosen = 0;
    guint focus = (guint)bf_panel_number(whole, BF_SETTING_FOCUS);

    if (focus >= 1 && focus <= n_panels)
        return 1U << (focus - 1);
    for (guint i = 0; i < n_panels && bf_session_is_presenting(session); i++)
        if (bf_panel_includes(whole, BF_SETTING_PRESENT_PLOTS, (char[]){'1' + i, '\0'}))
            chosen |= 1U << i;
    return chosen ? chosen : (1U << n_panels) - 1;
}

static void on_changed(BfPanelGrid *self, BfChange change)
{
    gboolean shares_axis = TRUE;
    guint chosen;

    if (!(change & (BF_CHANGED_SETTINGS | BF_CHANGED_MODE)))
        return;
    chosen = choose_panels(self->session);
    for (guint i = 0; i < BF_MAX_PANELS; i++) {
        bf_widget_show(self->panes[i], chosen >> i & 1);
        if (chosen >> i & 1) {
            BfView view = bf_scene_panel(bf_session_scene(self->session), i).view;
            shares_axis &= bf_views[view].along_parameter && !bf_views[view].is_table;
        }
    }
    if (shares_axis != self->shares_axis)
        gtk_widget_queue_allocate(GTK_WIDGET(self));
    self->shares_axis = shares_axis;
}

static void bf_panel_grid_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                  int *minimum, int *natural, int *minimum_baseline,
                                  int *natural_baseline)
{
    int largest = 0, n_shown = 0;

    for (guint i = 0; i < BF_MAX_PANELS; i++) {
        GtkWidget *pane = BF_PANEL_GRID(widget)->panes[i];
        int least;

        gtk_widget_measure(pane, orientation, -1, &least, NULL, NULL, NULL);
        largest = MAX(largest, least);
        n_shown += gtk_widget_get_visible(pane);
    }
    *minimum = *natural = n_shown > 1 ? 2 * largest + GAP : largest;
}

static void bf_panel_grid_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    BfPanelGrid *self = BF_PANEL_GRID(widget);
    GtkWidget *shown[BF_MAX_PANELS];
    int n = 0, n_columns, n_rows;

    for (guint i = 0; i < BF_MAX_PANELS; i++)
        if (gtk_widget_get_visible(self->panes[i]))
            shown[n++] = self->panes[i];
    n_columns = n > 2 || (n == 2 && !self->shares_axis && width > WIDE * height) ? 2 : 1;
    n_rows = (n + n_columns - 1) / n_columns;
    for (int i = 0; i < n; i++) {
        int column = i % n_columns, row = i / n_columns;
        int left = column * (width + GAP) / n_columns, top = row * (height + GAP) / n_rows;
        int right = i == n - 1 ? width : (column + 1) * (width + GAP) / n_columns - GAP;
        int bottom = (row + 1) * (height + GAP) / n_rows - GAP;

        gtk_widget_size_allocate(shown[i], &(GtkAllocation){left, top, right - left, bottom - top},
                                 -1);
    }
}

void bf_panel_grid_move_focus(BfPanelGrid *self, int direction)
{
    int next = direction > 0 ? -1 : 0;

    for (int i = 0; i < BF_MAX_PANELS; i++)
        if (self->panes[i] == gtk_widget_get_focus_child(GTK_WIDGET(self)))
            next = i;
    do
        next = (next + direction + BF_MAX_PANELS) % BF_MAX_PANELS;
    while (!gtk_widget_get_visible(self->panes[next]));
    gtk_widget_grab_focus(self->panes[next]);
    gtk_window_set_focus_visible(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), TRUE);
}

static void bf_panel_grid_class_init(BfPanelGridClass *class)
{
    G_OBJECT_CLASS(class)->dispose = bf_container_dispose;
    GTK_WIDGET_CLASS(class)->measure = bf_panel_grid_measure;
    GTK_WIDGET_CLASS(class)->size_allocate = bf_panel_grid_size_allocate;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "panelgrid");
}

static void bf_panel_grid_init(BfPanelGrid *self)
{
    g_object_set(self, "hexpand", TRUE, "vexpand", TRUE, NULL);
}

GtkWidget *bf_panel_grid_new(BfSession *session)
{
    BfPanelGrid *self = g_object_new(BF_TYPE_PANEL_GRID, NULL);

    self->session = session;
    for (guint i = 0; i < BF_MAX_PANELS; i++) {
        self->panes[i] = bf_pane_new(session, i);
        gtk_widget_set_parent(self->panes[i], GTK_WIDGET(self));
    }
    bf_session_follow(session, self, on_changed);
    return GTK_WIDGET(self);
}
