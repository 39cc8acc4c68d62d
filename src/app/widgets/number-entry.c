#include "app/widgets/number-entry.h"

#include "app/widgets/widgets.h"
#include "base/number.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <math.h>

#define LEAST_CHARACTERS 7
#define MOST_CHARACTERS 13

struct _BfNumberEntry {
    GtkEntry parent;
    double value;
    gboolean is_edited, is_refused, has_focus;
};

G_DEFINE_FINAL_TYPE(BfNumberEntry, bf_number_entry, GTK_TYPE_ENTRY)

static guint entered_signal;

/* NULL withdraws it. */
static void set_complaint(BfNumberEntry *self, const char *reason)
{
    if (self->is_refused || reason != NULL) {
        bf_widget_set_class(self, "error", reason != NULL);
        gtk_widget_set_tooltip_text(GTK_WIDGET(self), reason);
    }
    self->is_refused = reason != NULL;
}

void bf_number_entry_refuse(BfNumberEntry *self, const char *reason)
{
    self->is_edited = TRUE;
    set_complaint(self, reason);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.say", "s", reason);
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
    set_complaint(self, NULL);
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
    if (!self->is_refused) {
        self->value = value;
        show_value(self);
    }
}

static void on_leave(BfNumberEntry *self)
{
    if (!self->is_refused && gtk_widget_get_mapped(GTK_WIDGET(self)))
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
    set_complaint(self, NULL);
}

static void bf_number_entry_class_init(BfNumberEntryClass *class)
{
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
