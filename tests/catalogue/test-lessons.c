/* Every number in a lesson's text is what the engine computes, or what the step sets; and
 * every challenge can be solved. */
#include "claims.h"
#include "panels.h"
#include "scene/lesson/lesson.h"
#include "scene/open.h"
#include "scene/panel.h"
#include "scene/scenes.h"
#include "scene/settings/settings.h"

#include <math.h>

/* Whether `value` rounds to the number as it is written. */
static gboolean reads_as(double value, const char *written)
{
    const char *point = strchr(written, '.');
    gboolean is_negative = g_str_has_prefix(written, "−");
    double size = g_ascii_strtod(is_negative ? g_utf8_next_char(written) : written, NULL);

    return fabs(value - (is_negative ? -size : size)) <=
           0.5 * pow(10, point ? -(double)strlen(point + 1) : 0);
}

/* A claim such as "with R=0.5: period" is about other values than the step's. */
static double answer(Witness *witness, const BfScene *step, const char *claim)
{
    g_auto(GStrv) parts = g_strsplit(claim, ": ", 2);
    g_autoptr(BfScene) scene = NULL;
    g_autoptr(Witness) other = NULL;

    if (!g_str_has_prefix(claim, "with "))
        return witness_answer(witness, claim);
    change_scene(scene = bf_scene_copy(step), parts[0] + strlen("with "));
    return witness_answer(other = witness_new(scene), parts[1]);
}

/* The first disagreement between a text's numbers and the claims, or NULL. */
static char *find_fault(const BfScene *scene, const char *text, const char *claims)
{
    g_autoptr(GRegex) pattern = g_regex_new("(?<!_)−?[0-9]+(\\.[0-9]+)?", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autoptr(Witness) witness = witness_new(scene);
    g_auto(GStrv) list = g_strsplit(claims, "; ", -1);
    g_autofree char *unchecked = NULL;

    g_regex_match(pattern, text, 0, &match);
    for (char **claim = list; *claim != NULL; claim++) {
        double value = answer(witness, scene, *claim);
        g_autofree char *written = NULL;

        if (isnan(value))
            continue;
        if (!g_match_info_matches(match))
            return g_strdup_printf("the text has no number for “%s”", *claim);
        written = g_match_info_fetch(match, 0);
        if (!reads_as(value, written))
            return g_strdup_printf("the text says %s, but “%s” is %.8g", written, *claim, value);
        g_match_info_next(match, NULL);
    }
    if (!g_match_info_matches(match))
        return NULL;
    unchecked = g_match_info_fetch(match, 0);
    return g_strdup_printf("nothing checks %s", unchecked);
}

static void test_faults_are_found(void)
{
    static const struct {
        const char *text, *claims;
        gboolean is_sound;
    } cases[] = {
        {"At 2.8 the slope is −0.8.", "set R; eigenvalue 2", TRUE},
        {"It settles at 0.643.", "is equilibrium; max x", TRUE},
        {"It settles at 0.642.", "max x", FALSE},
        {"The slope is 0.8.", "eigenvalue 2", FALSE},
        {"At 2.8 it takes 7 steps.", "set R", FALSE},
        {"It settles.", "max x", FALSE},
    };
    g_autoptr(BfScene) scene = open_example("logistic-map", "equilibrium");

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *fault = find_fault(scene, cases[i].text, cases[i].claims);
        g_assert_cmpint(fault == NULL, ==, cases[i].is_sound);
    }
}

static void check_step(const BfScene *scene, const char *name, const char *claims)
{
    static const char *const required[] = {"title", "notes", "task", "present-sliders"};
    g_autofree char *text = NULL;
    g_autofree char *fault = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(required); i++)
        g_assert_nonnull(setting_text(scene, required[i]));
    g_assert_cmpuint(bf_scene_count_panels(scene), <=, 2);
    assert_panels_build(scene, name);
    text = g_strjoin(" ", bf_scene_text(scene, BF_SETTING_TITLE),
                     bf_scene_text(scene, BF_SETTING_NOTES), bf_scene_text(scene, BF_SETTING_TASK),
                     bf_scene_text(scene, BF_SETTING_HINT), NULL);
    if ((fault = find_fault(scene, text, claims)))
        g_test_fail_printf("%s: %s", name, fault);
}

static void make_move(BfScene *scene, const char *move)
{
    change_scene(scene, move);
    if (bf_scene_switch(scene, BF_SETTING_KEEP_GOING))
        live_on(scene, 3);
}

static void check_challenge(const BfScene *step, const char *name, const char *solution)
{
    g_autoptr(BfScene) scene = bf_scene_copy(step);
    g_auto(GStrv) moves = g_strsplit(solution, "; ", -1);

    make_move(scene, "");
    if (goal_of(scene) != BF_GOAL_MISSED)
        g_test_fail_printf("%s: the goal is not missed as it opens", name);
    for (char **move = moves; *move != NULL; move++) {
        g_autofree char *quantity = g_strndup(*move, strcspn(*move, "="));
        BfInterval range = bf_scene_range(scene, quantity);

        make_move(scene, *move);
        g_assert_true(
            bf_panel_includes(bf_scene_whole(scene), BF_SETTING_PRESENT_SLIDERS, quantity));
        g_assert_cmpfloat(fabs(bf_interval_fraction(range, bf_scene_get(scene, quantity)) - 0.5),
                          <=, 0.5);
    }
    if (goal_of(scene) != BF_GOAL_REACHED)
        g_test_fail_printf("%s: “%s” does not reach the goal", name, solution);
}

static void test_lesson(gconstpointer id)
{
    g_autofree char *address = g_strconcat(BF_LESSON_PREFIX, id, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(BfDocument) lesson = bf_document_open_built_in(address, &error);
    g_autoptr(GKeyFile) claims = g_key_file_new();
    guint n_challenges = 0;

    g_assert_no_error(error);
    g_key_file_load_from_file(claims,
                              g_test_get_filename(G_TEST_DIST, "catalogue", "lessons.ini", NULL),
                              G_KEY_FILE_NONE, &error);
    g_assert_no_error(error);
    g_assert_nonnull(lesson->title);
    g_assert_cmpuint(lesson->steps->len, >=, 5);
    g_assert_cmpuint(lesson->steps->len, <=, 8);
    for (guint i = 0; i < lesson->steps->len; i++) {
        g_autofree char *key = g_strdup_printf("%u", i + 1);
        g_autofree char *name = g_strconcat("step ", key, NULL);
        g_autofree char *listed = g_key_file_get_string(claims, id, key, NULL);
        g_autofree char *solved = g_strconcat(key, " solved", NULL);
        g_autofree char *solution = g_key_file_get_string(claims, id, solved, NULL);

        check_step(lesson->steps->pdata[i], name, listed ? listed : "");
        g_assert_cmpint(solution != NULL, ==,
                        bf_scene_goal(lesson->steps->pdata[i]) != BF_GOAL_NONE);
        if (solution != NULL)
            check_challenge(lesson->steps->pdata[i], name, solution);
        n_challenges += solution != NULL;
    }
    g_assert_cmpuint(n_challenges, >=, 2);
}

int main(int argc, char **argv)
{
    g_auto(GStrv) ids = bf_lesson_list();

    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lessons/faults-are-found", test_faults_are_found);
    for (char **id = ids; *id != NULL; id++) {
        g_autofree char *path = g_strconcat("/lessons/lesson/", *id, NULL);
        g_test_add_data_func(path, *id, test_lesson);
    }
    return g_test_run();
}
