#include "panels.h"

#include "support/fixtures.h"
#include "views/request.h"

BfScene *open_example(const char *id, const char *example)
{
    g_autoptr(BfModel) model = fixture_model(id);
    g_autoptr(GError) error = NULL;
    BfScene *scene = bf_scene_new(model, &error);

    g_assert_no_error(error);
    bf_scene_reset(scene, example, &error);
    g_assert_no_error(error);
    return scene;
}

static void check_panel(BfPanel panel, const char *name)
{
    /* A thumbnail, since the heavy views cost by the pixel. */
    BfPage page = {160, 120, 0.25, BF_STYLE_LIGHT};
    g_autoptr(BfRequest) request = bf_request_new(panel, &page);
    g_autoptr(BfFigure) figure = bf_request_build(request);
    const char *obstacle = bf_view_obstacle(panel.view, panel.scene);

    if (obstacle != NULL || figure->notice != NULL)
        g_test_fail_printf("%s, %s: %s", name, panel.view->id,
                           obstacle ? obstacle : figure->notice);
    else if (figure->layers->len == 0)
        g_test_fail_printf("%s, %s: the panel is empty", name, panel.view->id);
    if (panel.view->along_parameter && !panel.view->is_table) {
        double value = bf_scene_get(panel.scene, bf_panel_text(panel, "vary"));

        if (value < figure->x.scale.from || value > figure->x.scale.to)
            g_test_fail_printf("%s, %s: the marker is out of view", name, panel.view->id);
    }
}

void assert_panels_build(const BfScene *scene, const char *name)
{
    for (guint i = 0; i < bf_scene_count_panels(scene); i++)
        check_panel(bf_scene_panel(scene, i), name);
}
