/* A run that keeps going while its parameters change. */
#include "dynamics/live/live-run.h"
#include "support/fixtures.h"

#include <math.h>

/* In pieces, as frames would. Returns the last row. */
static const double *go_on(BfLiveRun *run, const BfSetup *setup, double time)
{
    for (int i = 0; i < 50; i++)
        bf_live_run_advance(run, setup, time / 50);
    return bf_trail_present(bf_live_run_trail(run));
}

static double plain_run_to(const BfSetup *setup, double time)
{
    g_autoptr(BfTrajectory) run = bf_trajectory_run(setup, &(BfSampling){time, time}, NULL);
    return run->values[0];
}

static void test_is_the_plain_run(void)
{
    static const struct {
        const char *model;
        double tolerance;
    } cases[] = {{"logistic-map", 1e-15},
                 {"budworm", 1e-6},
                 {"delayed-logistic", 1e-3},
                 {"seasonal-food", 1e-6}};

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfModel) model = fixture_model(cases[i].model);
        BfSetup setup = fixture_setup(model, "");
        g_autoptr(BfLiveRun) run = bf_live_run_new(&setup, NULL, 50);
        const double *row = go_on(run, &setup, 40);

        assert_close(row[0], 40, 0.2);
        assert_close(row[1], plain_run_to(&setup, row[0]), cases[i].tolerance);
    }
}

/* The equilibria at R = 0.5 are roots of a cubic: 4 ± √11, and 2 between them. */
static void test_hysteresis(void)
{
    static const struct {
        const char *values;
        double state;
    } visits[] = {{"R=0.5", 0.683375},
                  {"R=0.7", NAN},
                  {"R=0.5", 7.316625},
                  {"R=0.3", NAN},
                  {"R=0.5", 0.683375}};
    g_autoptr(BfModel) model = fixture_model("budworm");
    BfSetup setup = fixture_setup(model, "");
    g_autoptr(BfLiveRun) run = bf_live_run_new(&setup, NULL, 100);

    for (guint i = 0; i < G_N_ELEMENTS(visits); i++) {
        const double *row;

        setup = fixture_setup(model, visits[i].values);
        row = go_on(run, &setup, 300);
        if (!isnan(visits[i].state))
            assert_close(row[1], visits[i].state, 1e-5);
    }
    g_assert_cmpuint(bf_trail_length(bf_live_run_trail(run)), <, 4200);
}

/* x is the time itself, so a delay must give the time less the lag. */
static void test_longer_delay_has_its_past(void)
{
    g_autoptr(BfModel) model =
        fixture_model("dx/dt = 1\ndy/dt = x(t - tau)\nx(0) = 0\ny(0) = 0\ntau = 0.5\n");
    BfSetup setup = fixture_setup(model, "");
    g_autoptr(BfLiveRun) run = bf_live_run_new(&setup, NULL, 20);
    const double *row;

    go_on(run, &setup, 30);
    setup = fixture_setup(model, "tau=12");
    row = go_on(run, &setup, 1);
    assert_close(row[3], row[0] - 12, 1e-6);
}

/* As when a scene is opened again: the seasons must go on from where they were. */
static void test_resumes_in_time(void)
{
    g_autoptr(BfModel) model = fixture_model("dx/dt = cos(t)\nx(0) = 0\n");
    BfSetup setup = fixture_setup(model, "");
    g_autoptr(BfLiveRun) first = bf_live_run_new(&setup, NULL, 10), second = NULL;
    const double *row;

    go_on(first, &setup, 2);
    second = bf_live_run_new(&setup, bf_live_run_trail(first), 10);
    row = go_on(second, &setup, 2);
    assert_close(row[0], 4, 0.1);
    assert_close(row[1], sin(row[0]), 1e-6);
}

static void test_moved_start_revives(void)
{
    g_autoptr(BfModel) model = fixture_model("logistic-map");
    BfSetup setup = fixture_setup(model, "R=5");
    g_autoptr(BfLiveRun) run = bf_live_run_new(&setup, NULL, 50);
    g_autoptr(BfTrajectory) points = NULL;

    g_assert_true(isfinite(go_on(run, &setup, 100)[1]));
    points = bf_trail_points(bf_live_run_trail(run), 0);
    assert_contains(points->stop->message, "Move a start");
    setup = fixture_setup(model, "R=2 x=0.3");
    bf_live_run_advance(run, &setup, 0);
    g_assert_cmpfloat(bf_trail_present(bf_live_run_trail(run))[1], ==, 0.3);
    assert_close(go_on(run, &setup, 50)[1], 0.5, 1e-12);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/live-run/is-the-plain-run", test_is_the_plain_run);
    g_test_add_func("/live-run/hysteresis", test_hysteresis);
    g_test_add_func("/live-run/longer-delay-has-its-past", test_longer_delay_has_its_past);
    g_test_add_func("/live-run/resumes-in-time", test_resumes_in_time);
    g_test_add_func("/live-run/moved-start-revives", test_moved_start_revives);
    return g_test_run();
}
