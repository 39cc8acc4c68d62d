#include "render/scheduler.h"
#include "scene/scenes.h"

/* A diagram that would take days: a test that does not cancel it never ends. */
#define ENDLESS "views=bifurcation,series settle=10000000 keep=100000"

static const BfPage PAGE = {200, 140, 1, {.magnify = 1}};

typedef struct {
    guint n_shots[BF_N_SPOTS];
    guint64 serials[BF_N_SPOTS];
} Log;

static void note_shot(guint spot, const BfShot *shot, gpointer data)
{
    Log *log = data;

    g_assert_cmpuint(shot->request->serial, >=, log->serials[spot]);
    g_assert_true((shot->image == NULL) == (spot == BF_VERDICT_SPOT));
    log->serials[spot] = shot->request->serial;
    log->n_shots[spot]++;
}

static BfStage *stage_of(const BfScene *scene, Log *log)
{
    BfStage *stage = bf_stage_new(note_shot, log);

    for (guint i = 0; i < BF_MAX_PANELS; i++)
        bf_stage_set_page(stage, i, &PAGE);
    bf_stage_set_scene(stage, scene, FALSE);
    return stage;
}

static void settle(const BfStage *stage)
{
    for (guint spot = 0; spot < BF_N_SPOTS; spot++)
        while (!bf_stage_is_settled(stage, spot))
            g_main_context_iteration(NULL, TRUE);
}

static void wait_for_shot(const Log *log, guint spot)
{
    for (guint before = log->n_shots[spot]; log->n_shots[spot] == before;)
        g_main_context_iteration(NULL, TRUE);
}

static void show_changed(BfStage *stage, BfScene **scene, const char *changes, gboolean is_moving)
{
    g_autoptr(BfScene) before = *scene;

    *scene = bf_scene_copy(before);
    change_scene(*scene, changes);
    bf_stage_set_scene(stage, *scene, is_moving);
}

static void assert_same_image(cairo_surface_t *a, cairo_surface_t *b)
{
    int size = PAGE.height * cairo_image_surface_get_stride(a);
    g_assert_cmpmem(cairo_image_surface_get_data(a), size, cairo_image_surface_get_data(b), size);
}

static void test_last_shot_is_of_last_scene(void)
{
    g_autoptr(BfScene) scene = scene_of("ricker", "vary=r equilibria=yes bifurcation.y-range=0..9");
    Log log = {0}, fresh_log = {0};
    g_autoptr(BfStage) stage = stage_of(scene, &log);
    g_autoptr(BfStage) fresh = NULL;

    for (int i = 1; i <= 40; i++) {
        g_autofree char *changes = g_strdup_printf("K=1.%02d", i);

        show_changed(stage, &scene, changes, i < 40);
        if (i % 4 == 1)
            g_main_context_iteration(NULL, TRUE);
    }
    settle(stage);
    for (guint spot = 0; spot < BF_N_SPOTS; spot++) {
        g_assert_true(bf_stage_shot(stage, spot)->request->panel.scene == scene);
        g_assert_false(bf_stage_shot(stage, spot)->request->is_stale);
        g_assert_cmpuint(log.n_shots[spot], <, 40);
    }
    fresh = stage_of(scene, &fresh_log);
    settle(fresh);
    assert_same_image(bf_stage_shot(stage, 3)->image, bf_stage_shot(fresh, 3)->image);
    g_assert_cmpstr(bf_stage_shot(stage, BF_VERDICT_SPOT)->request->summary, ==,
                    bf_stage_shot(fresh, BF_VERDICT_SPOT)->request->summary);
}

static void test_superseded_study(void)
{
    g_autoptr(BfScene) scene = scene_of("seasonal-food", ENDLESS);
    Log log = {0};
    g_autoptr(BfStage) stage = stage_of(scene, &log);

    while (!bf_stage_is_settled(stage, 1) || bf_stage_shot(stage, 0) == NULL)
        g_main_context_iteration(NULL, TRUE);
    g_assert_true(bf_stage_shot(stage, 0)->request->is_pending);
    show_changed(stage, &scene, "settle=1 keep=1", FALSE);
    while (!bf_stage_is_settled(stage, 0))
        g_main_context_iteration(NULL, TRUE);
    g_assert_true(bf_stage_shot(stage, 0)->request->panel.scene == scene);
}

static void test_superseded_frame(void)
{
    g_autoptr(BfScene) scene = scene_of("lotka-volterra", "views=series transient=1e9");
    Log log = {0};
    g_autoptr(BfStage) stage = stage_of(scene, &log);

    show_changed(stage, &scene, "transient=0", FALSE);
    settle(stage);
    g_assert_null(bf_stage_shot(stage, 0)->notice);
    g_assert_cmpfloat(bf_stage_shot(stage, 0)->x.min, ==, 0);
}

static void test_free_in_mid_work(void)
{
    g_autoptr(BfScene) scene = scene_of("seasonal-food", ENDLESS);

    for (guint waits = 0; waits < 2; waits++) {
        Log log = {0}, before;
        BfStage *stage = stage_of(scene, &log);

        if (waits)
            wait_for_shot(&log, 0);
        before = log;
        bf_stage_free(stage);
        while (g_main_context_iteration(NULL, FALSE))
            continue;
        g_assert_cmpmem(log.n_shots, sizeof log.n_shots, before.n_shots, sizeof log.n_shots);
    }
}

static void test_marker_needs_no_new_diagram(void)
{
    g_autoptr(BfScene) scene = scene_of("logistic-map", "views=bifurcation");
    Log log = {0};
    g_autoptr(BfStage) stage = stage_of(scene, &log);

    settle(stage);
    show_changed(stage, &scene, "R=3.1", TRUE);
    wait_for_shot(&log, 0);
    g_assert_false(bf_stage_shot(stage, 0)->request->is_pending);
    g_assert_cmpfloat(g_array_index(bf_stage_shot(stage, 0)->request->handles, BfHandle, 0).at.x,
                      ==, 3.1);
}

static void test_axes_hold_still(void)
{
    g_autoptr(BfScene) scene = scene_of("verhulst", "views=series K=100");
    Log log = {0};
    g_autoptr(BfStage) stage = stage_of(scene, &log);
    BfScale first;

    settle(stage);
    first = bf_stage_shot(stage, 0)->y;
    show_changed(stage, &scene, "K=10", TRUE);
    settle(stage);
    g_assert_true(bf_scale_equal(bf_stage_shot(stage, 0)->y, first));
    show_changed(stage, &scene, "K=300", TRUE);
    settle(stage);
    g_assert_cmpfloat(bf_stage_shot(stage, 0)->y.max, >=, 299);
}

static void test_hidden_panel(void)
{
    g_autoptr(BfScene) scene = scene_of("logistic-map", "views=series,cobweb");
    Log log = {0};
    g_autoptr(BfStage) stage = stage_of(scene, &log);
    guint before;

    settle(stage);
    before = log.n_shots[1];
    bf_stage_set_page(stage, 1, NULL);
    show_changed(stage, &scene, "R=3", FALSE);
    settle(stage);
    g_assert_cmpuint(log.n_shots[1], ==, before);
    g_assert_null(bf_stage_shot(stage, 1));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stage/last-shot-is-of-last-scene", test_last_shot_is_of_last_scene);
    g_test_add_func("/stage/superseded-study", test_superseded_study);
    g_test_add_func("/stage/superseded-frame", test_superseded_frame);
    g_test_add_func("/stage/free-in-mid-work", test_free_in_mid_work);
    g_test_add_func("/stage/marker-needs-no-new-diagram", test_marker_needs_no_new_diagram);
    g_test_add_func("/stage/axes-hold-still", test_axes_hold_still);
    g_test_add_func("/stage/hidden-panel", test_hidden_panel);
    return g_test_run();
}
