#include "scene/axes.h"
#include "scene/scenes.h"
#include "scene/settings/settings.h"

/* Its one equilibrium is in the middle of the box's front wall, as seen unturned. */
static const char SINK[] = "dx/dt = -x\ndy/dt = -1 - y\ndz/dt = -z\nx(0) = -1 in -1 .. 1\n"
                           "y(0) = 1 in -1 .. 1\nz(0) = 1 in -1 .. 1";

static BfPoint equilibrium_on_paper(const BfScene *scene)
{
    g_auto(Drawing) drawing = draw_scene(scene, "phase");

    g_assert_true(drawing.figure->x.hidden);
    g_assert_nonnull(handle_in(&drawing, BF_GRIP_ROTATE, 0));
    return handle_in(&drawing, BF_GRIP_BUTTON, 0)->at;
}

static void test_follows_a_drag(void)
{
    g_autoptr(BfScene) scene = scene_of(SINK, "phase.z=z phase.turn=0 phase.tilt=0 equilibria=yes");
    BfPoint before = equilibrium_on_paper(scene), after;

    bf_panel_rotate(scene, panel_of(scene, "phase"), 10, 0);
    after = equilibrium_on_paper(scene);
    g_assert_cmpfloat(after.x, >, before.x + 0.1);
    bf_panel_rotate(scene, panel_of(scene, "phase"), -10, 10);
    after = equilibrium_on_paper(scene);
    g_assert_cmpfloat(after.y, <, before.y - 0.1);
}

static void test_limits_and_way_back(void)
{
    g_autoptr(BfScene) scene = scene_of(SINK, "phase.z=z phase.turn=170");
    g_autoptr(BfScene) before = bf_scene_copy(scene);
    BfPanel panel = panel_of(scene, "phase");

    g_assert_false(bf_panel_is_zoomed(panel));
    bf_panel_rotate(scene, panel, 30, 500);
    bf_panel_magnify(scene, panel, 1e9);
    bf_panel_rotate(scene, panel, NAN, NAN);
    g_assert_cmpfloat(bf_panel_number(panel, BF_SETTING_PHASE_TURN), ==, -160);
    g_assert_cmpfloat(bf_panel_number(panel, BF_SETTING_PHASE_TILT), ==, 90);
    g_assert_cmpfloat(bf_panel_number(panel, BF_SETTING_PHASE_MAGNIFY), ==, 50);
    g_assert_true(bf_panel_is_zoomed(panel));
    bf_panel_unzoom(scene, panel);
    g_assert_true(bf_scene_equal(scene, before));
}

static void test_flat_figures_do_not_turn(void)
{
    g_autoptr(BfScene) scene = scene_of(SINK, "");
    g_autoptr(BfScene) before = bf_scene_copy(scene);

    for (guint i = 0; i < bf_scene_count_panels(scene); i++) {
        bf_panel_rotate(scene, bf_scene_panel(scene, i), 5, 5);
        bf_panel_magnify(scene, bf_scene_panel(scene, i), 2);
    }
    g_assert_true(bf_scene_equal(scene, before));
}

static void test_embedded_map(void)
{
    g_auto(Drawing) drawing =
        draw_model("logistic-map", "phase", "R=3.9 phase.z=delay-twice length=30");
    g_autoptr(GArray) numbers = numbers_in(&drawing, "run");

    g_assert_cmpuint(numbers->len, ==, 29);
    for (guint i = 0; i < numbers->len; i++) {
        BfNumber at = g_array_index(numbers, BfNumber, i);

        assert_close(at.y, 3.9 * at.x * (1 - at.x), 1e-14);
        assert_close(at.value, 3.9 * at.y * (1 - at.y), 1e-14);
    }
}

static void test_embedded_delay(void)
{
    /* x = t */
    g_auto(Drawing) drawing = draw_model("dx/dt = 1 + a*x(t - tau)\nx(0) = 0\na = 0\ntau = 3",
                                         "phase", "phase.z=delay-twice transient=10 length=10");
    g_autoptr(GArray) numbers = numbers_in(&drawing, "run");

    g_assert_cmpuint(numbers->len, >, 100);
    assert_close(g_array_index(numbers, BfNumber, 0).y, 10, 0.1);
    for (guint i = 0; i < numbers->len; i++) {
        BfNumber at = g_array_index(numbers, BfNumber, i);

        assert_close(at.x, at.y - 3, 1e-6);
        assert_close(at.value, at.y - 6, 1e-6);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/space/follows-a-drag", test_follows_a_drag);
    g_test_add_func("/space/limits-and-way-back", test_limits_and_way_back);
    g_test_add_func("/space/flat-figures-do-not-turn", test_flat_figures_do_not_turn);
    g_test_add_func("/space/embedded-map", test_embedded_map);
    g_test_add_func("/space/embedded-delay", test_embedded_delay);
    return g_test_run();
}
