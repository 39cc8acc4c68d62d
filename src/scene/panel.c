#include "scene/panel.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>

extern const BfView bf_series_view, bf_cobweb_view, bf_phase_view, bf_bifurcation_view,
    bf_lyapunov_view, bf_separation_view, bf_spectrum_view, bf_basins_view, bf_map_view,
    bf_eigenvalues_view, bf_equilibria_view, bf_bifurcations_view, bf_error_view, bf_residuals_view,
    bf_delay_plot_view, bf_skill_dimension_view, bf_skill_horizon_view;

const BfView *const bf_views[] = {
    &bf_series_view,          &bf_cobweb_view,        &bf_phase_view,
    &bf_bifurcation_view,     &bf_lyapunov_view,      &bf_separation_view,
    &bf_spectrum_view,        &bf_basins_view,        &bf_map_view,
    &bf_eigenvalues_view,     &bf_equilibria_view,    &bf_bifurcations_view,
    &bf_error_view,           &bf_residuals_view,     &bf_delay_plot_view,
    &bf_skill_dimension_view, &bf_skill_horizon_view, NULL,
};

const BfView *bf_view_find(const char *id, GError **error)
{
    g_autoptr(GString) known = NULL;

    for (const BfView *const *view = bf_views; *view != NULL; view++)
        if (g_str_equal((*view)->id, id))
            return *view;
    known = g_string_new(NULL);
    for (const BfView *const *view = bf_views; *view != NULL; view++)
        g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", (*view)->id);
    bf_fail(error, _("There is no view “%s”. The views are: %s."), id, known->str);
    return NULL;
}

const char *bf_view_obstacle(const BfView *view, const BfScene *scene)
{
    return view->obstacle ? view->obstacle(scene) : NULL;
}

const char *bf_view_needs_parameter(const BfScene *scene)
{
    return bf_scene_system(scene)->n_parameters == 0 ? _("This model has no parameter to vary.")
                                                     : NULL;
}

const char *bf_panel_title(BfPanel panel)
{
    return panel.view->title ? panel.view->title(panel) : _(panel.view->name);
}

static GStrv view_ids(const BfScene *scene)
{
    return g_strsplit(bf_panel_text(bf_scene_whole(scene), "views"), ",", -1);
}

guint bf_scene_count_panels(const BfScene *scene)
{
    g_auto(GStrv) ids = view_ids(scene);
    return g_strv_length(ids);
}

BfPanel bf_scene_panel(const BfScene *scene, guint index)
{
    g_auto(GStrv) ids = view_ids(scene);
    return (BfPanel){scene, index, bf_view_find(ids[index], NULL)};
}

BfPanel bf_scene_panel_for(const BfScene *scene, const BfView *view)
{
    for (guint i = 0; i < bf_scene_count_panels(scene); i++)
        if (bf_scene_panel(scene, i).view == view)
            return bf_scene_panel(scene, i);
    return (BfPanel){scene, -1, view};
}

/* The settings of later panels move up with them. */
static void close_gap(BfScene *scene, guint removed)
{
    g_auto(GStrv) keys = bf_scene_list_keys(scene);

    for (char **key = keys; *key != NULL; key++) {
        g_autofree char *value = g_strdup(bf_scene_peek(scene, *key));
        int panel = g_ascii_digit_value(**key) - 1;

        if (panel < (int)removed)
            continue;
        bf_scene_poke(scene, *key, NULL);
        --**key;
        if (panel > (int)removed)
            bf_scene_poke(scene, *key, value);
    }
    bf_scene_poke(scene, "focus", NULL);
    bf_scene_poke(scene, "present-plots", NULL);
}

void bf_scene_set_view(BfScene *scene, guint index, const BfView *view)
{
    g_auto(GStrv) ids = view_ids(scene);
    g_autoptr(GString) list = g_string_new(NULL);

    for (guint i = 0; i < MAX(g_strv_length(ids), index + 1); i++)
        if (i != index || view != NULL)
            g_string_append_printf(list, "%s%s", list->len > 0 ? "," : "",
                                   i == index ? view->id : ids[i]);
    bf_scene_poke(scene, "views", list->str);
    if (view == NULL)
        close_gap(scene, index);
}
