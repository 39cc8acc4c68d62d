/* Goals, answers and trails: how they are judged, saved and printed. */
#include "render/handout.h"
#include "scene/data.h"
#include "scene/lesson/lesson.h"
#include "scene/open.h"
#include "scene/scenes.h"
#include "scene/settings/settings.h"

static void test_goals(void)
{
    static const struct {
        const char *model, *goal, *move;
        BfGoalState state;
    } cases[] = {
        {"logistic-map", "goal=cycle goal-period=8", "R=3.555", BF_GOAL_REACHED},
        {"logistic-map", "goal=cycle goal-period=8", "R=3.566", BF_GOAL_MISSED},
        {"logistic-map", "goal=equilibrium", "R=0.5", BF_GOAL_MISSED},
        {"logistic-map", "goal=equilibrium", "R=4 x=0.75", BF_GOAL_MISSED},
        {"logistic-map", "goal=no-chaos", "R=5", BF_GOAL_MISSED},
        {"logistic-map", "goal=below goal-level=0.83", "R=3.3", BF_GOAL_REACHED},
        {"logistic-map", "goal=above goal-level=0.5", "R=3.3", BF_GOAL_MISSED},
        {"logistic-map", "goal=doubling goal-period=2", "R=3", BF_GOAL_MISSED},
        {"logistic-map", "goal=doubling", "R=3.005", BF_GOAL_REACHED},
        {"logistic-map", "goal=doubling", "R=3.02", BF_GOAL_MISSED},
        {"allee", "N=15 goal=survives goal-moves=A", "A=10", BF_GOAL_REACHED},
        {"allee", "N=15 goal=survives goal-moves=A", "N=30", BF_GOAL_FORBIDDEN},
        {"allee", "N=15 goal=survives goal-moves=A", "kicks=t:1,N:50", BF_GOAL_FORBIDDEN},
        {"verhulst", "goal=misfit goal-level=1e9", "", BF_GOAL_MISSED},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfScene) scene = scene_of(cases[i].model, cases[i].goal);

        g_test_message("%s, %s", cases[i].goal, cases[i].move);
        bf_scene_begin_goal(scene);
        change_scene(scene, cases[i].move);
        g_assert_cmpint(goal_of(scene), ==, cases[i].state);
    }
}

static BfScene *outbreak_at_half(void)
{
    BfScene *scene = scene_of("budworm", "keep-going=yes R=0.7 length=100");

    live_on(scene, 2);
    change_scene(scene, "R=0.5");
    live_on(scene, 1);
    return scene;
}

static void test_views_follow_the_trail(void)
{
    g_autoptr(BfScene) scene = outbreak_at_half();
    g_autofree char *present = verdict_of(scene), *restarted = NULL;
    g_auto(Drawing) series = draw_scene(scene, "series");

    assert_contains(present, "7.317");
    assert_close(series.figure->x.scale.to, 305, 1);
    assert_close(handle_in(&series, BF_GRIP_POINT, 0)->at.y, 7.3166, 1e-3);
    change_scene(scene, "keep-going=no");
    assert_contains(restarted = verdict_of(scene), "0.6834");
}

/* The release is over by then, and must not be given again. */
static void test_verdict_knows_the_time(void)
{
    g_autoptr(BfScene) scene =
        scene_of("dx/dt = if(t < 5, 1, 0) + 0*a\nx(0) = 1\na = 1\n", "keep-going=yes length=10");
    g_autofree char *verdict = NULL;

    live_on(scene, 1);
    change_scene(scene, "a=2");
    assert_contains(verdict = verdict_of(scene), "=\u00A06");
}

static BfDocument *reopen(const BfDocument *document, const char *format)
{
    g_autofree char *text = bf_document_to_text(document);
    g_autoptr(GError) error = NULL;
    BfDocument *again = bf_document_from_text(text, "test", &error);

    g_assert_no_error(error);
    assert_contains(text, format);
    g_assert_true(bf_document_equal(document, again));
    return again;
}

static void test_trail_is_saved(void)
{
    g_autoptr(BfScene) scene = outbreak_at_half();
    g_autoptr(BfDocument) document = bf_document_new(scene), again = reopen(document, "format=2");
    const GArray *a = bf_scene_trail(scene)->rows;
    const GArray *b = bf_scene_trail(bf_document_scene(again))->rows;
    g_autofree char *text = bf_document_to_text(document);
    g_autoptr(GError) error = NULL;

    g_assert_cmpmem(a->data, a->len * sizeof(double), b->data, b->len * sizeof(double));
    *strstr(strstr(text, "rows="), " ") = 'x';
    g_assert_null(bf_document_from_text(text, "test", &error));
    assert_contains(error->message, "[Step 1 trail]");
}

static void test_earlier_words_stay_text(void)
{
    g_autoptr(BfScene) scene = scene_of("ricker", "notes=*a*,$N_0$");
    g_autoptr(BfDocument) document = bf_document_new(scene), again = reopen(document, "format=1");
    g_autofree char *plain = bf_lesson_markup(bf_document_scene(again), BF_SETTING_NOTES);
    g_autofree char *formatted = NULL;

    g_assert_cmpstr(plain, ==, "*a*,$N_0$");
    change_scene(scene, "formatted=yes");
    assert_contains(formatted = bf_lesson_markup(scene, BF_SETTING_NOTES), "subscript");
}

static void test_standard_errors_are_saved(void)
{
    g_autoptr(BfScene) scene = scene_of("verhulst", "");
    g_autoptr(BfDocument) document = bf_document_new(scene), again = NULL;
    g_autoptr(BfFit) fit = NULL;
    double error;

    attach_series(scene, "us-census");
    bf_scene_take_fit(scene, fit = fit_of(scene, NULL));
    again = reopen(document, "format=2");
    g_assert_true(bf_scene_standard_error(bf_document_scene(again), "K", &error));
    assert_close(error, 31, 0.5);
    change_scene(scene, "r=0.1");
    g_assert_false(bf_scene_standard_error(scene, "K", &error));
}

static char *text_of_handout(const BfDocument *lesson, gboolean is_worksheet)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) pdf = bf_handout_encode(lesson, is_worksheet, NULL, &error);
    g_autoptr(GSubprocess) reader =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL,
                         "pdftotext", "-layout", "-", "-", NULL);
    g_autoptr(GBytes) text = NULL;

    g_assert_no_error(error);
    g_assert_true(g_subprocess_communicate(reader, pdf, NULL, &text, NULL, NULL));
    return g_strndup(g_bytes_get_data(text, NULL), g_bytes_get_size(text));
}

static void test_handout(void)
{
    static const char *const found[] = {"R=3", "R=3.45", "R=3.544"};
    g_autoptr(BfDocument) lesson = bf_document_open_built_in("lesson:feigenbaum", NULL);
    g_autoptr(BfDocument) again = NULL;
    g_autoptr(GString) essay = g_string_new("<b>Mine</b> & *only* $mine$.");
    g_autofree char *answers = NULL, *worksheet = NULL;

    g_ptr_array_set_size(lesson->steps, 4);
    lesson->student = g_strdup("Student <A>");
    for (guint i = 0; i < G_N_ELEMENTS(found); i++) {
        change_scene(lesson->steps->pdata[i], found[i]);
        bf_scene_meet_goal(lesson->steps->pdata[i]);
    }
    for (int i = 1; i <= 400; i++)
        g_string_append_printf(essay, "\nLine %d of a long answer", i);
    bf_scene_set_text(lesson->steps->pdata[1], BF_SETTING_ANSWER, essay->str);
    again = reopen(lesson, "format=2");
    answers = text_of_handout(again, FALSE);
    assert_contains(answers, "Student <A>");
    assert_contains(answers, "3 of 4");
    assert_contains(answers, "Ratio of gaps: 4.79");
    assert_contains(answers, "<b>Mine</b> & *only* $mine$.");
    assert_contains(answers, "Line 400 of");
    assert_contains(answers, "not yet met");
    worksheet = text_of_handout(again, TRUE);
    assert_contains(worksheet, "The second doubling");
    g_assert_null(strstr(worksheet, "Mine"));
    g_assert_null(strstr(worksheet, "Student"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lesson/goals", test_goals);
    g_test_add_func("/lesson/views-follow-the-trail", test_views_follow_the_trail);
    g_test_add_func("/lesson/verdict-knows-the-time", test_verdict_knows_the_time);
    g_test_add_func("/lesson/trail-is-saved", test_trail_is_saved);
    g_test_add_func("/lesson/earlier-words-stay-text", test_earlier_words_stay_text);
    g_test_add_func("/lesson/standard-errors-are-saved", test_standard_errors_are_saved);
    g_test_add_func("/lesson/handout", test_handout);
    return g_test_run();
}
