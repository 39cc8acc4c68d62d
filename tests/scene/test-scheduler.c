#include "analysis/pace.h"
#include "dynamics/diagram/interpolate.h"
#include "render/scheduler.h"
#include "scene/scenes.h"

/* A diagram that would take days: a test that does not cancel it never ends. */
#define ENDLESS "views=bifurcation,series settle=10000000 keep=100000"

static const BfPage PAGE = {200, 140, 1, {.magnify = 1}};

typedef struct {
    guint n_frames[BF_N_SLOTS];
    guint64 serials[BF_N_SLOTS];
} Log;

static void note_frame(guint slot, const BfFrame *frame, gpointer data)
{
    Log *log = data;

    g_assert_cmpuint(frame->request->query.serial, >=, log->serials[slot]);
    g_assert_true((frame->image == NULL) == (slot == BF_VERDICT_SLOT));
    log->serials[slot] = frame->request->query.serial;
    log->n_frames[slot]++;
}

static BfScheduler *scheduler_of(const BfScene *scene, Log *log)
{
    BfScheduler *scheduler = bf_scheduler_new(note_frame, log);

    for (guint i = 0; i < BF_MAX_PANELS; i++)
        bf_scheduler_set_page(scheduler, i, &PAGE);
    bf_scheduler_set_scene(scheduler, scene, FALSE);
    return scheduler;
}

static void settle(const BfScheduler *scheduler)
{
    for (guint slot = 0; slot < BF_N_SLOTS; slot++)
        while (!bf_scheduler_is_settled(scheduler, slot))
            g_main_context_iteration(NULL, TRUE);
}

static void wait_for_frame(const Log *log, guint slot)
{
    for (guint before = log->n_frames[slot]; log->n_frames[slot] == before;)
        g_main_context_iteration(NULL, TRUE);
}

static void show_changed(BfScheduler *scheduler, BfScene **scene, const char *changes,
                         gboolean is_moving)
{
    g_autoptr(BfScene) before = *scene;

    *scene = bf_scene_copy(before);
    change_scene(*scene, changes);
    bf_scheduler_set_scene(scheduler, *scene, is_moving);
}

static void assert_same_image(cairo_surface_t *a, cairo_surface_t *b)
{
    int size = PAGE.height * cairo_image_surface_get_stride(a);
    g_assert_cmpmem(cairo_image_surface_get_data(a), size, cairo_image_surface_get_data(b), size);
}

static void test_last_frame_is_of_last_scene(void)
{
    g_autoptr(BfScene) scene = scene_of("ricker", "vary=r equilibria=yes bifurcation.y-range=0..9");
    Log log = {0}, fresh_log = {0};
    g_autoptr(BfScheduler) scheduler = scheduler_of(scene, &log);
    g_autoptr(BfScheduler) fresh = NULL;

    for (int i = 1; i <= 40; i++) {
        g_autofree char *changes = g_strdup_printf("K=1.%02d", i);

        show_changed(scheduler, &scene, changes, i < 40);
        if (i % 4 == 1)
            g_main_context_iteration(NULL, TRUE);
    }
    settle(scheduler);
    for (guint slot = 0; slot < BF_N_SLOTS; slot++) {
        g_assert_true(bf_scheduler_frame(scheduler, slot)->request->panel.scene == scene);
        g_assert_false(bf_scheduler_frame(scheduler, slot)->request->query.is_stale);
        g_assert_cmpuint(log.n_frames[slot], <, 40);
    }
    fresh = scheduler_of(scene, &fresh_log);
    settle(fresh);
    assert_same_image(bf_scheduler_frame(scheduler, 3)->image, bf_scheduler_frame(fresh, 3)->image);
    g_assert_cmpstr(bf_scheduler_frame(scheduler, BF_VERDICT_SLOT)->request->summary, ==,
                    bf_scheduler_frame(fresh, BF_VERDICT_SLOT)->request->summary);
}

static void assert_exact_after_drag(BfScheduler *scheduler, BfScene *scene)
{
    Log fresh_log = {0};
    g_autoptr(BfScheduler) fresh = NULL;

    bf_scheduler_forget_axes(scheduler);
    bf_scheduler_set_scene(scheduler, scene, FALSE);
    settle(scheduler);
    fresh = scheduler_of(scene, &fresh_log);
    settle(fresh);
    assert_same_image(bf_scheduler_frame(scheduler, 0)->image, bf_scheduler_frame(fresh, 0)->image);
}

/* A run so long that any machine draws drafts of it. */
static void test_drafts_end_with_the_drag(void)
{
    g_autoptr(BfScene) scene = scene_of("lorenz", "views=series transient=400 length=5");
    Log log = {0};
    g_autoptr(BfScheduler) scheduler = scheduler_of(scene, &log);

    wait_for_frame(&log, 0);
    show_changed(scheduler, &scene, "rho=29", TRUE);
    wait_for_frame(&log, 0);
    assert_exact_after_drag(scheduler, scene);
}

/* Scenes come faster than any machine could draw them, since no frame is let in between. */
static void test_overload_ends_with_the_drag(void)
{
    g_autoptr(BfScene) scene = scene_of("lorenz", "views=phase");
    Log log = {0};
    g_autoptr(BfScheduler) scheduler = scheduler_of(scene, &log);

    for (int i = 0; i < 10; i++)
        show_changed(scheduler, &scene, i % 2 ? "rho=29" : "rho=30", TRUE);
    settle(scheduler);
    g_assert_true(bf_scheduler_frame(scheduler, 0)->request->page.style.is_rough);
    assert_exact_after_drag(scheduler, scene);
}

/* The share after scenes whose work, all of it, would take so many microseconds. */
static double share_after(BfPace *pace, double cost)
{
    for (guint i = 0; i < 60; i++) {
        pace->spent = (gint64)(cost * pace->share);
        pace->is_draft = pace->share < 1;
        bf_pace_begin(pace, pace->serial + 1, FALSE);
    }
    return pace->share;
}

static void test_pace_follows_the_machine(void)
{
    BfPace pace = BF_PACE_INIT;
    double slow;

    g_assert_cmpfloat(share_after(&pace, 100), ==, 1);
    slow = share_after(&pace, 1e5);
    g_assert_cmpfloat(slow * 1e5, <, 5000);
    assert_close(share_after(&pace, 1e4) / slow, 10, 0.1);
    g_assert_cmpfloat(share_after(&pace, 100), <, 1);
}

/* The branches 1 → 2 and 10 → 14 are listed in different orders. */
static void test_draft_follows_branches(void)
{
    static const double points[][2] = {{1, 10}, {14, 2}}, second[] = {1.25, 11};
    g_autoptr(BfScene) scene = scene_of("ricker", "");
    g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autoptr(BfKept) finer = NULL;

    for (guint i = 0; i < 2; i++)
        g_ptr_array_add(
            states, g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(double)), points[i], 2));
    finer = bf_kept_interpolate(&(BfKept){states}, &(BfSweep){bf_scene_setup(scene)}, 2, FALSE);
    g_assert_cmpuint(finer->states->len, ==, 4);
    g_assert_cmpmem(((GArray *)finer->states->pdata[1])->data, sizeof second, second,
                    sizeof second);
}

static void test_superseded_analysis(void)
{
    g_autoptr(BfScene) scene = scene_of("seasonal-food", ENDLESS);
    Log log = {0};
    g_autoptr(BfScheduler) scheduler = scheduler_of(scene, &log);

    while (!bf_scheduler_is_settled(scheduler, 1) || bf_scheduler_frame(scheduler, 0) == NULL)
        g_main_context_iteration(NULL, TRUE);
    g_assert_true(bf_scheduler_frame(scheduler, 0)->request->query.is_pending);
    show_changed(scheduler, &scene, "settle=1 keep=1", FALSE);
    while (!bf_scheduler_is_settled(scheduler, 0))
        g_main_context_iteration(NULL, TRUE);
    g_assert_true(bf_scheduler_frame(scheduler, 0)->request->panel.scene == scene);
}

static void test_superseded_frame(void)
{
    g_autoptr(BfScene) scene = scene_of("lotka-volterra", "views=series transient=1e9");
    Log log = {0};
    g_autoptr(BfScheduler) scheduler = scheduler_of(scene, &log);

    show_changed(scheduler, &scene, "transient=0", FALSE);
    settle(scheduler);
    g_assert_null(bf_scheduler_frame(scheduler, 0)->notice);
    g_assert_cmpfloat(bf_scheduler_frame(scheduler, 0)->x.from, ==, 0);
}

static void test_free_in_mid_work(void)
{
    g_autoptr(BfScene) scene = scene_of("seasonal-food", ENDLESS);

    for (guint waits = 0; waits < 2; waits++) {
        Log log = {0}, before;
        BfScheduler *scheduler = scheduler_of(scene, &log);

        if (waits)
            wait_for_frame(&log, 0);
        before = log;
        bf_scheduler_free(scheduler);
        while (g_main_context_iteration(NULL, FALSE))
            continue;
        g_assert_cmpmem(log.n_frames, sizeof log.n_frames, before.n_frames, sizeof log.n_frames);
    }
}

static void test_marker_needs_no_new_diagram(void)
{
    g_autoptr(BfScene) scene = scene_of("logistic-map", "views=bifurcation");
    Log log = {0};
    g_autoptr(BfScheduler) scheduler = scheduler_of(scene, &log);

    settle(scheduler);
    show_changed(scheduler, &scene, "R=3.1", TRUE);
    wait_for_frame(&log, 0);
    g_assert_false(bf_scheduler_frame(scheduler, 0)->request->query.is_pending);
    g_assert_cmpfloat(
        g_array_index(bf_scheduler_frame(scheduler, 0)->request->handles, BfHandle, 0).at.x, ==,
        3.1);
}

static void test_axes_hold_still(void)
{
    g_autoptr(BfScene) scene = scene_of("verhulst", "views=series K=100");
    Log log = {0};
    g_autoptr(BfScheduler) scheduler = scheduler_of(scene, &log);
    BfInterval first;

    settle(scheduler);
    first = bf_scheduler_frame(scheduler, 0)->y;
    show_changed(scheduler, &scene, "K=10", TRUE);
    settle(scheduler);
    g_assert_true(bf_interval_equal(bf_scheduler_frame(scheduler, 0)->y, first));
    show_changed(scheduler, &scene, "K=300", TRUE);
    settle(scheduler);
    g_assert_cmpfloat(bf_scheduler_frame(scheduler, 0)->y.to, >=, 299);
}

static void test_hidden_panel(void)
{
    g_autoptr(BfScene) scene = scene_of("logistic-map", "views=series,cobweb");
    Log log = {0};
    g_autoptr(BfScheduler) scheduler = scheduler_of(scene, &log);
    guint before;

    settle(scheduler);
    before = log.n_frames[1];
    bf_scheduler_set_page(scheduler, 1, NULL);
    show_changed(scheduler, &scene, "R=3", FALSE);
    settle(scheduler);
    g_assert_cmpuint(log.n_frames[1], ==, before);
    g_assert_null(bf_scheduler_frame(scheduler, 1));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scheduler/last-frame-is-of-last-scene", test_last_frame_is_of_last_scene);
    g_test_add_func("/scheduler/drafts-end-with-the-drag", test_drafts_end_with_the_drag);
    g_test_add_func("/scheduler/overload", test_overload_ends_with_the_drag);
    g_test_add_func("/scheduler/pace-follows-the-machine", test_pace_follows_the_machine);
    g_test_add_func("/scheduler/draft-follows-branches", test_draft_follows_branches);
    g_test_add_func("/scheduler/superseded-analysis", test_superseded_analysis);
    g_test_add_func("/scheduler/superseded-frame", test_superseded_frame);
    g_test_add_func("/scheduler/free-in-mid-work", test_free_in_mid_work);
    g_test_add_func("/scheduler/marker-needs-no-new-diagram", test_marker_needs_no_new_diagram);
    g_test_add_func("/scheduler/axes-hold-still", test_axes_hold_still);
    g_test_add_func("/scheduler/hidden-panel", test_hidden_panel);
    return g_test_run();
}
