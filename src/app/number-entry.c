#include "app/number-entry.h"

#include "app/widgets.h"
#include "model/text.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <math.h>

#define LEAST_CHARACTERS 7
#define MOST_CHARACTERS 13

struct _BfNumberEntry {
    GtkEntry parent;
    double value;
    gboolean is_edited, has_focus;
    GtkWidget *complaint;
};

G_DEFINE_FINAL_TYPE(BfNumberEntry, bf_number_entry, GTK_TYPE_ENTRY)

static guint entered_signal;

static void withdraw_complaint(BfNumberEntry *self)
{
    if (self->complaint != NULL)
        gtk_widget_remove_css_class(GTK_WIDGET(self), "error");
    g_clear_pointer(&self->complaint, gtk_widget_unparent);
}

static gboolean is_in_sight(GtkWidget *widget)
{
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_native(widget));
    double x, y;

    return gtk_widget_get_mapped(widget) &&
           gtk_widget_translate_coordinates(widget, window, 0, 0, &x, &y) &&
           gtk_widget_contains(window, x, y);
}

void bf_number_entry_refuse(BfNumberEntry *self, const char *reason)
{
    GtkWidget *label = bf_paragraph_new(reason, NULL);

    withdraw_complaint(self);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 30);
    self->is_edited = TRUE;
    self->complaint =
        g_object_new(GTK_TYPE_POPOVER, "child", label, "autohide", FALSE, "can-focus", FALSE, NULL);
    gtk_widget_set_parent(self->complaint, GTK_WIDGET(self));
    gtk_widget_add_css_class(GTK_WIDGET(self), "error");
    if (is_in_sight(GTK_WIDGET(self)))
        gtk_popover_popup(GTK_POPOVER(self->complaint));
}

static void show_value(BfNumberEntry *self)
{
    g_autoptr(GString) text = g_string_new(bf_number_digits(self->value).text);

    if (text->len > MOST_CHARACTERS && !self->has_focus) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];

        g_string_printf(text, "≈%s", g_ascii_formatd(digits, sizeof digits, "%.5g", self->value));
    }
    g_string_replace(text, ".", localeconv()->decimal_point, 1);
    if (!g_str_equal(text->str, gtk_editable_get_text(GTK_EDITABLE(self))))
        gtk_editable_set_text(GTK_EDITABLE(self), text->str);
    gtk_editable_set_width_chars(
        GTK_EDITABLE(self), CLAMP(g_utf8_strlen(text->str, -1), LEAST_CHARACTERS, MOST_CHARACTERS));
    withdraw_complaint(self);
    self->is_edited = FALSE;
}

void bf_number_entry_set(BfNumberEntry *self, double value)
{
    if (value == self->value)
        return;
    self->value = value;
    show_value(self);
}

double bf_number_entry_get(BfNumberEntry *self)
{
    return self->value;
}

static void on_activate(BfNumberEntry *self)
{
    double value;

    if (!self->is_edited)
        return;
    if (!bf_number_parse(gtk_editable_get_text(GTK_EDITABLE(self)), &value)) {
        bf_number_entry_refuse(self, _("Type a number, such as 3.5 or 3,5."));
        return;
    }
    g_signal_emit(self, entered_signal, 0, value);
    if (self->complaint == NULL) {
        self->value = value;
        show_value(self);
    }
}

static void on_leave(BfNumberEntry *self)
{
    if (self->complaint == NULL && gtk_widget_get_mapped(GTK_WIDGET(self)))
        on_activate(self);
    self->has_focus = FALSE;
    show_value(self);
}

static void on_enter(BfNumberEntry *self)
{
    self->has_focus = TRUE;
    if (!self->is_edited)
        show_value(self);
}

static void on_changed(BfNumberEntry *self)
{
    self->is_edited = TRUE;
    withdraw_complaint(self);
}

static void bf_number_entry_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    BfNumberEntry *self = BF_NUMBER_ENTRY(widget);

    GTK_WIDGET_CLASS(bf_number_entry_parent_class)->size_allocate(widget, width, height, baseline);
    if (self->complaint != NULL && is_in_sight(widget))
        gtk_popover_present(GTK_POPOVER(self->complaint));
    else if (self->complaint != NULL)
        gtk_popover_popdown(GTK_POPOVER(self->complaint));
}

static void bf_number_entry_dispose(GObject *object)
{
    withdraw_complaint(BF_NUMBER_ENTRY(object));
    G_OBJECT_CLASS(bf_number_entry_parent_class)->dispose(object);
}

static void bf_number_entry_class_init(BfNumberEntryClass *class)
{
    G_OBJECT_CLASS(class)->dispose = bf_number_entry_dispose;
    GTK_WIDGET_CLASS(class)->size_allocate = bf_number_entry_size_allocate;
    entered_signal = g_signal_new("entered", BF_TYPE_NUMBER_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_DOUBLE);
}

static void bf_number_entry_init(BfNumberEntry *self)
{
    GtkEventController *focus = gtk_event_controller_focus_new();

    /* Ctrl+Z then undoes the change to the scene rather than the typing. */
    g_object_set(self, "xalign", 1.0, "enable-undo", FALSE, "max-width-chars", LEAST_CHARACTERS,
                 "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "numeric");
    g_signal_connect(self, "activate", G_CALLBACK(on_activate), NULL);
    g_signal_connect(self, "changed", G_CALLBACK(on_changed), NULL);
    g_signal_connect_swapped(focus, "enter", G_CALLBACK(on_enter), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
    self->value = NAN;
}

GtkWidget *bf_number_entry_new(const char *name)
{
    GtkWidget *self = g_object_new(BF_TYPE_NUMBER_ENTRY, NULL);

    bf_widget_name(self, name);
    return self;
}
