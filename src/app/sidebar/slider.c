#include "app/sidebar/sidebar.h"

#include "app/widgets/number-entry.h"
#include "plot/typeset/markup.h"
#include "scene/labels.h"
#include "scene/slider-scale.h"

#include <glib/gi18n.h>

struct _BfSliderRow {
    GtkWidget parent;
    BfSession *session;
    BfPlayer *player;
    char *quantity, *name;
    gboolean is_pressed;
    double place; /* where the knob was last put */

    GtkLabel *symbol, *label;
    BfNumberEntry *entry;
    GtkWidget *scale, *play, *zoomed;
};

G_DEFINE_FINAL_TYPE(BfSliderRow, bf_slider_row, GTK_TYPE_WIDGET)

static void set_value(BfSliderRow *self, double value, gconstpointer gesture)
{
    BfScene *scene = bf_session_edit(self->session);

    if (bf_scene_has_quantity(scene, self->quantity))
        bf_scene_set(scene, self->quantity, value);
    bf_session_commit(self->session, scene, gesture);
}

static BfSliderScale scale_of(BfSliderRow *self)
{
    return bf_slider_scale_for(bf_session_scene(self->session), self->quantity);
}

static void on_entered(BfSliderRow *self, double value)
{
    set_value(self, value, NULL);
}

/* The adjustment has the quantity's own ends, so that the accessibility bus can set a value.
 * Between them it is linear along the trough, whatever the scale. */
static gboolean on_slid(BfSliderRow *self, GtkScrollType scroll, double place)
{
    BfSliderScale scale = scale_of(self);
    double half_pixel = 0.5 / MAX(gtk_widget_get_width(self->scale), 1);
    double fraction = (place - scale.min) / (scale.max - scale.min);

    set_value(self, bf_slider_scale_pick(scale, fraction, half_pixel), self);
    if (!self->is_pressed)
        bf_session_rest_soon(self->session);
    return TRUE;
}

/* GTK 4.8 passes over a number that is within 0.001 of the last. */
static void tell_bus(BfSliderRow *self, GtkAccessibleProperty property, double number)
{
    gtk_accessible_reset_property(GTK_ACCESSIBLE(self->scale), property);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->scale), property, number, -1);
}

/* The scale has just given the accessibility bus the knob's place, as if that were the value. */
static void on_knob_moved(BfSliderRow *self)
{
    if (gtk_range_get_value(GTK_RANGE(self->scale)) != self->place)
        set_value(self, gtk_range_get_value(GTK_RANGE(self->scale)), NULL);
    tell_bus(self, GTK_ACCESSIBLE_PROPERTY_VALUE_NOW,
             bf_scene_get(bf_session_scene(self->session), self->quantity));
}

/* The scale's own gestures claim the pointer, so only raw events tell when it is let go. */
static gboolean on_event(BfSliderRow *self, GdkEvent *unused, GtkEventController *controller)
{
    GdkEventType type =
        gdk_event_get_event_type(gtk_event_controller_get_current_event(controller));

    if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN) {
        self->is_pressed = TRUE;
    } else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL) {
        self->is_pressed = FALSE;
        bf_session_rest(self->session);
    }
    return FALSE;
}

static gboolean on_key(BfSliderRow *self, guint key, guint code, GdkModifierType keys)
{
    int direction =
        (key == GDK_KEY_Right || key == GDK_KEY_Up) - (key == GDK_KEY_Left || key == GDK_KEY_Down);
    double value = bf_scene_get(bf_session_scene(self->session), self->quantity);

    if (direction == 0)
        return FALSE;
    set_value(self, bf_slider_scale_step(scale_of(self), value, direction, keys & GDK_SHIFT_MASK),
              self);
    bf_session_rest_soon(self->session);
    return TRUE;
}

static gboolean is_swept(BfSliderRow *self)
{
    return g_strcmp0(bf_player_swept(self->player), self->quantity) == 0;
}

static void on_play(BfSliderRow *self)
{
    if (is_swept(self))
        bf_player_stop(self->player);
    else
        bf_player_play(self->player, self->quantity);
}

static void show_play(BfSliderRow *self)
{
    g_autofree char *name =
        g_strdup_printf(is_swept(self) ? _("Stop sweeping %s") : _("Sweep %s"), self->name);

    gtk_button_set_icon_name(GTK_BUTTON(self->play), is_swept(self)
                                                         ? "media-playback-pause-symbolic"
                                                         : "bifurca-sweep-symbolic");
    bf_widget_explain(self->play, name);
}

static void show_names(BfSliderRow *self, const BfScene *scene)
{
    BfQuantity quantity = bf_scene_quantity(scene, self->quantity);
    gboolean is_start = bf_model_find_variable(bf_scene_model(scene), self->quantity) >= 0;
    g_autofree char *symbol = is_start ? bf_label_start(bf_scene_model(scene), quantity.name)
                                       : bf_label_symbol(quantity.name, NULL);
    g_autofree char *plain = bf_label_plain(quantity.name, quantity.label);

    g_free(self->name);
    self->name = is_start ? g_strdup_printf(_("Start of %s"), plain) : g_strdup(plain);
    gtk_label_set_markup(self->symbol, symbol);
    gtk_label_set_text(self->label, quantity.label ? quantity.label : "");
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->label), quantity.label);
    bf_widget_name(self->scale, self->name);
    bf_widget_name(self->entry, self->name);
    show_play(self);
}

static void place_knob(BfSliderRow *self, BfSliderScale scale, double value)
{
    double span = scale.max - scale.min;

    self->place = MIN(scale.min + span * bf_slider_scale_fraction(scale, value), scale.max);
    gtk_adjustment_configure(gtk_range_get_adjustment(GTK_RANGE(self->scale)), self->place,
                             scale.min, scale.max, span / 100, span / 10, 0);
    on_knob_moved(self);
}

void bf_slider_row_update(BfSliderRow *self, BfChange change)
{
    const BfScene *scene = bf_session_scene(self->session);
    double value = bf_scene_get(scene, self->quantity);
    BfSliderScale scale = scale_of(self);
    gboolean is_new = value != bf_number_entry_get(self->entry) || change & BF_CHANGED_MODEL;

    if (change & BF_CHANGED_MODEL)
        show_names(self, scene);
    bf_widget_show(self->zoomed, scale.is_zoomed);
    if (is_new || change & BF_CHANGED_SETTINGS)
        place_knob(self, scale, value);
    if (change & BF_CHANGED_SETTINGS) {
        tell_bus(self, GTK_ACCESSIBLE_PROPERTY_VALUE_MIN, scale.min);
        tell_bus(self, GTK_ACCESSIBLE_PROPERTY_VALUE_MAX, scale.max);
    }
    if (is_new) {
        g_autofree char *spoken = bf_format_number(value, 15);

        bf_number_entry_set(self->entry, value);
        /* Orca rounds the value, and GTK 4.8 does not pass its text on. */
        gtk_accessible_update_property(GTK_ACCESSIBLE(self->scale),
                                       GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, spoken,
                                       GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, spoken, -1);
    }
}

static void bf_slider_row_dispose(GObject *object)
{
    BfSliderRow *self = BF_SLIDER_ROW(object);

    g_clear_object(&self->session);
    g_clear_object(&self->player);
    g_clear_pointer(&self->quantity, g_free);
    g_clear_pointer(&self->name, g_free);
    bf_container_dispose(object);
}

static void bf_slider_row_class_init(BfSliderRowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = bf_slider_row_dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "sliderrow");
    BF_TEMPLATE(class, "slider.ui", BfSliderRow, symbol, label, entry, scale, play, zoomed);
    BF_TEMPLATE_CALLBACKS(class, on_entered, on_slid, on_event, on_key, on_play);
}

/* The wheel is left to scroll the sidebar. */
static void ignore_wheel(gpointer scroll)
{
    gtk_event_controller_set_propagation_phase(scroll, GTK_PHASE_NONE);
}

static void bf_slider_row_init(BfSliderRow *self)
{
    bf_template_init(self);
    gtk_widget_set_hexpand(GTK_WIDGET(self), TRUE);
    bf_connect(gtk_range_get_adjustment(GTK_RANGE(self->scale)), "value-changed", on_knob_moved,
               self);
    bf_widget_for_controllers(self->scale, GTK_TYPE_EVENT_CONTROLLER_SCROLL, ignore_wheel);
}

GtkWidget *bf_slider_row_new(BfSession *session, BfPlayer *player, const char *quantity)
{
    BfSliderRow *self = g_object_new(BF_TYPE_SLIDER_ROW, NULL);

    self->session = g_object_ref(session);
    self->player = g_object_ref(player);
    self->quantity = g_strdup(quantity);
    bf_slider_row_update(self, BF_CHANGED_ALL);
    bf_connect(player, "changed", show_play, self);
    return GTK_WIDGET(self);
}

const char *bf_slider_row_quantity(BfSliderRow *self)
{
    return self->quantity;
}
