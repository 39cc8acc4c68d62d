#include "views/request.h"

#include "scene/axes.h"
#include "scene/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>

BfRequest *bf_request_new(BfPanel panel, const BfPage *page)
{
    BfRequest *request = g_new0(BfRequest, 1);

    request->panel = panel;
    bf_scene_ref(panel.scene);
    request->setup = bf_scene_setup(panel.scene);
    request->page = *page;
    request->area = bf_plot_area(&page->style, page->width, page->height);
    request->handles = g_array_new(FALSE, FALSE, sizeof(BfHandle));
    g_array_set_clear_func(request->handles, bf_handle_clear);
    request->answers = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    return request;
}

void bf_request_free(BfRequest *request)
{
    g_array_unref(request->handles);
    g_ptr_array_unref(request->answers);
    g_clear_pointer(&request->numbers, g_array_unref);
    g_free(request->axis_names[BF_X]);
    g_free(request->axis_names[BF_Y]);
    g_free(request->axis_marks[BF_X]);
    g_free(request->axis_marks[BF_Y]);
    g_clear_pointer(&request->shared, bf_shared_run_unref);
    g_free(request->summary);
    g_free(request->trouble);
    bf_scene_unref((BfScene *)request->panel.scene);
    g_free(request);
}

BfFigure *bf_request_build(BfRequest *request)
{
    const BfView *view = request->panel.view;
    const char *obstacle = bf_view_obstacle(view, request->panel.scene);
    BfFigure *figure = bf_figure_new();

    figure->x.hidden = figure->y.hidden = obstacle != NULL || view->is_table;
    if (obstacle == NULL)
        view->build(request, figure);
    bf_figure_notify(figure, obstacle ? obstacle : request->trouble);
    if (view != &bf_verdict_view && !request->is_pending && !bf_panel_is_zoomed(request->panel) &&
        bf_figure_is_blank(figure))
        bf_figure_notify(figure, _("With these values, nothing falls within the axes."));
    g_ptr_array_set_size(request->answers, 0);
    return figure;
}

int bf_request_columns(const BfRequest *request)
{
    return MAX(1, (int)lround(request->area.width * request->page.scale));
}

int bf_request_rows(const BfRequest *request)
{
    return MAX(1, (int)lround(request->area.height * request->page.scale));
}

void bf_request_name_axis(BfRequest *request, BfFigure *figure, BfAxisName axis, const char *name,
                          char *label)
{
    g_autofree char *symbol = bf_label_symbol(name, NULL);

    (axis == BF_X ? &figure->x : &figure->y)->label = label;
    request->axis_names[axis] = g_strdup(name);
    /* A label that has words for its symbol is read out by the symbol alone. */
    request->axis_marks[axis] =
        g_strdup(label == NULL || g_str_has_suffix(label, symbol) ? symbol : label);
}

void bf_request_name_quantity(BfRequest *request, BfFigure *figure, BfAxisName axis,
                              const char *name)
{
    bf_request_name_axis(request, figure, axis, name,
                         bf_label_quantity(request->panel.scene, name));
}

void bf_request_add_handle(BfRequest *request, BfHandle handle)
{
    g_array_append_val(request->handles, handle);
}

void bf_request_add_number(BfRequest *request, const char *series, double x, double y, double value)
{
    if (request->numbers != NULL)
        g_array_append_vals(request->numbers, &(BfNumber){g_strdup(series), x, y, value}, 1);
}

void bf_figure_notify(BfFigure *figure, const char *notice)
{
    if (figure->notice == NULL)
        figure->notice = g_strdup(notice);
}
