/* A field for a number, typed with a decimal point or comma and to any number of digits. It emits
 * "entered" (double) on Enter or on leaving it. */
#pragma once

#include <gtk/gtk.h>

#define BF_TYPE_NUMBER_ENTRY bf_number_entry_get_type()
G_DECLARE_FINAL_TYPE(BfNumberEntry, bf_number_entry, BF, NUMBER_ENTRY, GtkEntry)

void bf_number_entry_set(BfNumberEntry *self, double value);
/* The last number that was set or entered. */
double bf_number_entry_get(BfNumberEntry *self);
/* Marks what was entered as unusable, and says why. */
void bf_number_entry_refuse(BfNumberEntry *self, const char *reason);
