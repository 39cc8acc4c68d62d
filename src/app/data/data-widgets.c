#include "app/data/data.h"

#include "plot/typeset/markup.h"

#include <math.h>

#define FIRST_ROWS 8
#define LAST_ROWS 3
#define MOST_COLUMNS 20
#define WIDEST_NAME 22
#define DIGITS 10

static void add_cell(GtkGrid *grid, guint column, guint row, const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 1.0, NULL);

    if (g_utf8_strlen(text, -1) > WIDEST_NAME)
        g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", WIDEST_NAME,
                     "max-width-chars", WIDEST_NAME, "tooltip-text", text, NULL);
    gtk_widget_add_css_class(label, style);
    gtk_grid_attach(grid, label, (int)column, (int)row, 1, 1);
}

static void add_column(GtkGrid *grid, guint place, const BfColumn *column, guint n_rows)
{
    guint n_shown = MIN(n_rows, FIRST_ROWS + 1 + LAST_ROWS);

    add_cell(grid, place, 0, column->name, "heading");
    for (guint i = 0; i < n_shown; i++) {
        double value = column->values[i < FIRST_ROWS ? i : n_rows - n_shown + i];
        g_autofree char *number = bf_format_number(value, DIGITS);

        if (i == FIRST_ROWS && n_shown < n_rows)
            add_cell(grid, place, i + 1, "⋮", "dim-label");
        else
            add_cell(grid, place, i + 1, isnan(value) ? "–" : number, "numeric");
    }
}

GtkWidget *bf_table_preview_new(const BfDataset *dataset)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 24, "row-spacing", 2, NULL);

    gtk_widget_add_css_class(GTK_WIDGET(grid), "cells");
    add_column(grid, 0, &dataset->time, dataset->n_rows);
    for (guint i = 0; i < MIN(dataset->n_columns, MOST_COLUMNS); i++)
        add_column(grid, i + 1, &dataset->columns[i], dataset->n_rows);
    if (dataset->n_columns > MOST_COLUMNS)
        add_cell(grid, MOST_COLUMNS + 1, 0, "…", "dim-label");
    return GTK_WIDGET(grid);
}

char *bf_table_notes(const BfDataset *dataset)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < dataset->notes->len; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "",
                               g_array_index(dataset->notes, BfNote, i).text);
    return g_string_free(text, FALSE);
}

GtkDropDown *bf_choice_list_new(const char *name, GtkStringList *choices, guint selected,
                                GCallback on_selected, gpointer owner)
{
    g_autoptr(GtkListItemFactory) factory =
        gtk_builder_list_item_factory_new_from_resource(NULL, BF_RESOURCES "choice.ui");
    GtkDropDown *list =
        g_object_new(GTK_TYPE_DROP_DOWN, "factory", factory, "model", choices, NULL);

    gtk_drop_down_set_selected(list, selected);
    bf_widget_name(list, name);
    bf_connect(list, "notify::selected", on_selected, owner);
    return list;
}
