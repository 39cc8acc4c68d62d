/* Lanes against GSL and closed forms. */
#include "engine/lanes.h"
#include "engine/stepper.h"
#include "model/catalogue.h"
#include "support/fixtures.h"

#include <math.h>

static BfLanes *start_lanes(const BfSystem *system, const BfSetup *setup, guint n_lanes)
{
    BfLanes *lanes = bf_lanes_new(system, n_lanes, 1e-9);

    bf_lanes_fill(lanes, setup);
    bf_lanes_start(lanes);
    return lanes;
}

static void test_lanes_agree_with_gsl(void)
{
    g_auto(GStrv) ids = bf_catalogue_list();
    guint n_compared = 0;

    for (char **id = ids; *id != NULL; id++) {
        g_autoptr(BfModel) model = fixture_model(*id);
        BfSetup setup = bf_setup_for_model(model);
        g_autoptr(BfLanes) lanes = start_lanes(model->system, &setup, 3);
        g_autoptr(BfStepper) stepper = bf_stepper_new(&setup);

        if (model->system->kind != BF_KIND_FLOW)
            continue;
        bf_lanes_advance_to(lanes, 12, NULL);
        g_assert_true(
            bf_stepper_advance(stepper, 12 * bf_setup_time_per_count(&setup), NULL, NULL));
        for (guint i = 0; i < model->n_variables; i++) {
            double expected = bf_stepper_state(stepper)[i];
            assert_close(bf_lanes_variable(lanes, i)[2], expected, 1e-6 * fabs(expected));
        }
        n_compared++;
    }
    g_assert_cmpuint(n_compared, >=, 20);
}

static void test_failed_lanes_harm_no_other(void)
{
    g_autoptr(BfModel) model = fixture_model("x' = r - x^2 + cos(s t) - 1\nr = 1\ns = 0\nx(0) = 0");
    BfSetup setup = bf_setup_for_model(model);
    g_autoptr(BfLanes) lanes = start_lanes(model->system, &setup, 3);
    g_autoptr(BfLanes) alone = start_lanes(model->system, &setup, 1);

    bf_lanes_parameter(lanes, 0)[0] = -1;
    bf_lanes_parameter(lanes, 1)[2] = 1e9;
    bf_lanes_start(lanes);
    bf_lanes_advance_to(lanes, 3, NULL);
    bf_lanes_advance_to(alone, 3, NULL);
    g_assert_cmpint(bf_lanes_status(lanes, 0), ==, BF_LANE_NOT_FINITE);
    assert_close(bf_lanes_time(lanes, 0), G_PI / 2, 1e-6);
    g_assert_cmpint(bf_lanes_status(lanes, 2), ==, BF_LANE_TOO_STIFF);
    g_assert_cmpfloat(bf_lanes_variable(lanes, 0)[1], ==, *bf_lanes_variable(alone, 0));
    assert_close(bf_lanes_variable(lanes, 0)[1], tanh(3), 1e-8);
}

/* The solution is cos t, whatever the rate at which others decay to it. */
static void test_stiff_lanes(void)
{
    g_autoptr(BfModel) model = fixture_model("x' = -s (x^3 - cos(t)^3 + x - cos(t)) - sin(t)\n"
                                             "s = 1e9\nx(0) = 1");
    BfSetup setup = bf_setup_for_model(model);
    g_autoptr(BfLanes) lanes = start_lanes(model->system, &setup, 3);
    g_autoptr(BfLanes) alone = start_lanes(model->system, &setup, 1);

    bf_lanes_parameter(lanes, 0)[0] = 1;
    bf_lanes_parameter(lanes, 0)[1] = 1e5;
    bf_lanes_start(lanes);
    bf_lanes_advance_to(lanes, 30, NULL);
    bf_lanes_advance_to(alone, 30, NULL);
    for (guint lane = 0; lane < 3; lane++)
        assert_close(bf_lanes_variable(lanes, 0)[lane], cos(30), 1e-8);
    g_assert_cmpfloat(bf_lanes_variable(lanes, 0)[2], ==, *bf_lanes_variable(alone, 0));
    g_assert_cmpfloat(bf_lanes_count_steps(alone, 0), <, 1e5);
}

static void check_turn_of_cosine(const BfTurn *turn, gpointer data)
{
    guint *count = data;

    ++*count;
    g_assert_cmpint(turn->is_maximum, ==, *count % 2 == 0);
    assert_close(turn->time, *count * G_PI, 1e-6);
    assert_close(turn->state[0], turn->is_maximum ? 1 : -1, 1e-7);
    assert_close(turn->state[1], 0, 1e-6);
}

static void test_turns(void)
{
    g_autoptr(BfModel) model = fixture_model("linear");
    BfSetup setup = fixture_setup(model, "a=0 d=0");
    g_autoptr(BfLanes) lanes = start_lanes(model->system, &setup, 1);
    guint count = 0;

    bf_lanes_watch_turns(lanes, 0, 1, check_turn_of_cosine, &count);
    bf_lanes_advance_to(lanes, 20, NULL);
    g_assert_cmpuint(count, ==, 6);
}

/* x′ = −x(t − 1) is linear, so a tangent that starts like x stays like x. */
static void test_tangent_of_a_delay_rescales(void)
{
    g_autoptr(BfModel) model = fixture_model("x' = -x(t - 1)\nx(0) = 1");
    g_autoptr(BfSystem) system = bf_system_with_tangents(model->system, 1, -1);
    BfSetup setup = bf_setup_for_model(model);
    g_autoptr(BfLanes) lanes = start_lanes(system, &setup, 1);

    *bf_lanes_variable(lanes, 1) = 1;
    bf_lanes_start(lanes);
    for (guint i = 1; i <= 4; i++) {
        bf_lanes_advance_to(lanes, 0.75 * i, NULL);
        bf_lanes_rescale(lanes, 1, &(double){2});
    }
    assert_close(*bf_lanes_variable(lanes, 1), -16. / 6, 1e-7);
}

/* N = 5 exp(rt) has ∂N/∂r = t N. */
static void test_sensitivity_to_a_parameter(void)
{
    g_autoptr(BfModel) model = fixture_model("malthus");
    g_autoptr(BfSystem) system = bf_system_with_tangents(model->system, 1, 0);
    BfSetup setup = bf_setup_for_model(model);
    g_autoptr(BfLanes) lanes = start_lanes(system, &setup, 1);

    bf_lanes_advance_to(lanes, 2, NULL);
    assert_close(*bf_lanes_variable(lanes, 1), 10 * exp(0.6), 1e-7);
}

static void test_cancelled(void)
{
    static const char *const ids[] = {"logistic-map", "lotka-volterra"};
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    g_cancellable_cancel(cancellable);
    for (guint i = 0; i < G_N_ELEMENTS(ids); i++) {
        g_autoptr(BfModel) model = fixture_model(ids[i]);
        BfSetup setup = bf_setup_for_model(model);
        g_autoptr(BfLanes) lanes = start_lanes(model->system, &setup, 8);

        g_assert_false(bf_lanes_advance_to(lanes, 1e15, cancellable));
    }
}

/* Moved halfway into a narrowed block, a run ends on the same bits. */
static void test_moved_lane(gconstpointer id)
{
    g_autoptr(BfModel) model = fixture_model(id);
    g_autoptr(BfLanes) lanes = bf_lanes_new(model->system, 24, 1e-7);
    g_autoptr(BfLanes) other = bf_lanes_new(model->system, 24, 1e-7);
    BfSetup setup = bf_setup_for_model(model);

    bf_lanes_fill(lanes, &setup);
    bf_lanes_parameter(lanes, 0)[19] *= 1.1;
    bf_lanes_start(lanes);
    bf_lanes_advance_to(lanes, 10, NULL);
    for (guint lane = 0; lane < BF_WIDEST_VECTOR; lane++)
        bf_lanes_copy_lane(other, lane, lanes, 16 + lane);
    bf_lanes_use_first(other, BF_WIDEST_VECTOR);
    bf_lanes_advance_to(lanes, 20, NULL);
    bf_lanes_advance_to(other, 20, NULL);
    g_assert_cmpfloat(bf_lanes_variable(other, 0)[3], ==, bf_lanes_variable(lanes, 0)[19]);
    g_assert_cmpfloat(bf_lanes_variable(other, 0)[3], !=, bf_lanes_variable(other, 0)[2]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lanes/stiff", test_stiff_lanes);
    g_test_add_func("/lanes/agree-with-gsl", test_lanes_agree_with_gsl);
    g_test_add_func("/lanes/failed-lanes", test_failed_lanes_harm_no_other);
    g_test_add_func("/lanes/turns", test_turns);
    g_test_add_func("/lanes/tangent-of-a-delay", test_tangent_of_a_delay_rescales);
    g_test_add_func("/lanes/sensitivity", test_sensitivity_to_a_parameter);
    g_test_add_func("/lanes/cancelled", test_cancelled);
    g_test_add_data_func("/lanes/moved/map", "ricker", test_moved_lane);
    g_test_add_data_func("/lanes/moved/forced", "seasonal-food", test_moved_lane);
    g_test_add_data_func("/lanes/moved/delay", "delayed-logistic", test_moved_lane);
    return g_test_run();
}
