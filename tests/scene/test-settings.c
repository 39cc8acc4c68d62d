#include "scene/axes.h"
#include "scene/scenes.h"

static void test_refusals(void)
{
    static const char *const cases[][3] = {
        {"lenght", "10", "no setting “lenght”"},
        {"fase.x", "x", "no view “fase”"},
        {"5.phase.x", "x", "no view “5”"},
        {"length", "-1", "length: “-1” is not a number from"},
        {"length", "nan", "is not a number"},
        {"phase.orbits", "2.5", "not a whole number"},
        {"twin", "true", "“yes” or “no”"},
        {"vary", "K", "is not one of: R."},
        {"vary-range", "4..3", "from a smaller number to a larger"},
        {"views", "series,series,series,series,series", "from 1 to 4 names"},
        {"starts", "y:1", "no “y”"},
        {"starts", "x", "a name and a number"},
        {"phase.z", "x", "is not one of: none, delay-twice."},
    };
    g_autoptr(BfScene) scene = scene_of("logistic-map", "");
    g_autoptr(BfScene) before = bf_scene_copy(scene);

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_false(bf_scene_show(scene, cases[i][0], cases[i][1], &error));
        assert_contains(error->message, cases[i][2]);
        g_assert_true(bf_scene_equal(scene, before));
    }
}

static void test_spellings(void)
{
    g_autoptr(BfScene) scene = scene_of("seasonal-food", "length=2,5 vary=κ vary-range=0,01:0,02");

    g_assert_cmpstr(bf_scene_peek(scene, "length"), ==, "2.5");
    g_assert_cmpstr(bf_scene_peek(scene, "vary"), ==, "kappa");
    g_assert_cmpstr(bf_scene_peek(scene, "vary-range"), ==, "0.01..0.02");
}

static void test_panels(void)
{
    g_autoptr(BfScene) scene = scene_of(
        "leslie", "views=phase,phase,phase phase.orbits=5 2.phase.orbits=9 3.phase.orbits=auto");
    const double expected[] = {5, 9, 0};

    for (guint i = 0; i < G_N_ELEMENTS(expected); i++)
        g_assert_cmpfloat(bf_panel_number(bf_scene_panel(scene, i), "orbits"), ==, expected[i]);
    bf_scene_set_view(scene, 0, NULL);
    g_assert_cmpuint(bf_scene_count_panels(scene), ==, 2);
    g_assert_cmpfloat(bf_panel_number(bf_scene_panel(scene, 0), "orbits"), ==, 9);
}

static void test_shared_parameter_axis(void)
{
    g_autoptr(BfScene) scene = scene_of("leslie", "views=bifurcation,lyapunov");

    bf_panel_zoom(scene, bf_scene_panel(scene, 0), (BfInterval){14, 16}, (BfInterval){0, 9});
    g_assert_true(
        bf_interval_equal(bf_axis_over(bf_scene_panel(scene, 1), BF_X, "r"), (BfInterval){14, 16}));
    g_assert_null(bf_panel_text(bf_scene_panel(scene, 1), "y-zoom"));
    change_scene(scene, "vary=S");
    g_assert_false(bf_panel_is_zoomed(bf_scene_panel(scene, 0)));
}

static void assert_documented(const char *manual, const char *view, const BfOption *options)
{
    for (; options != NULL && options->key != NULL; options++) {
        g_autofree char *row = g_strconcat("`", view, *view ? "." : "", options->key, "`", NULL);

        if (strstr(manual, row) == NULL)
            g_test_fail_printf("docs/settings.md lacks %s", row);
    }
}

static void test_manual(void)
{
    g_autofree char *manual = NULL;

    g_assert_true(g_file_get_contents(g_test_get_filename(G_TEST_DIST, "../docs/settings.md", NULL),
                                      &manual, NULL, NULL));
    assert_documented(manual, "", bf_scene_options);
    assert_documented(manual, "", bf_axis_options);
    for (const BfView *const *view = bf_views; *view != NULL; view++) {
        assert_documented(manual, "", (const BfOption[]){{(*view)->id}, {0}});
        assert_documented(manual, (*view)->id, (*view)->options);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/options/refusals", test_refusals);
    g_test_add_func("/options/spellings", test_spellings);
    g_test_add_func("/options/panels", test_panels);
    g_test_add_func("/options/shared-parameter-axis", test_shared_parameter_axis);
    g_test_add_func("/options/manual", test_manual);
    return g_test_run();
}
