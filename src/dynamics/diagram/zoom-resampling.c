#include "dynamics/diagram/zoom-resampling.h"

#include <math.h>

#define LANES 64
#define RUNG_SPACING 7   /* each lead is longer than the last by about one part in this many */
#define NUDGE 2e-4       /* of the window's height: well below a pixel */
#define MOST_WIDENING 16 /* times that, near a fold */
#define OVERSHOOT \
    1.25 /* heights that the largest perturbation moves a landing, to clear the window */
#define MOST_MISSES 32 /* it gives up if fewer than one point in so many lands in the window */

#define INVERSE_GOLDEN_RATIO 0.6180339887498949

struct BfResampler {
    const BfSweep *sweep;
    BfQuantiser ruler;
    BfLanes *lanes;
    guint n_variables;
    double height, nudge;        /* the second is relative */
    guint n_rungs, rungs[LANES]; /* steps before the landing, rising; lead 0 is not used */
    double *path;                /* the state at each lead */
};

BfResampler *bf_resampler_new(const BfSweep *sweep, BfInterval window, const BfQuantiser *ruler)
{
    const BfSetup *setup = &sweep->setup;
    BfResampler *echo = g_new(BfResampler, 1);
    double height = window.to - window.from;
    double scale = MAX(MAX(fabs(window.from), fabs(window.to)),
                       setup->max[sweep->variable] - setup->min[sweep->variable]);

    *echo = (BfResampler){sweep,
                          *ruler,
                          bf_lanes_new(setup->system, LANES, 0),
                          setup->system->n_variables,
                          height,
                          NUDGE * height / scale};
    for (guint steps = 0; steps <= BF_RESAMPLING_HISTORY; steps += 1 + steps / RUNG_SPACING)
        echo->rungs[echo->n_rungs++] = steps;
    echo->path = g_new(double, echo->n_rungs * echo->n_variables);
    bf_lanes_fill(echo->lanes, setup);
    return echo;
}

void bf_resampler_free(BfResampler *echo)
{
    bf_lanes_free(echo->lanes);
    g_free(echo->path);
    g_free(echo);
}

/* Each variable by a different part of itself, so that an absent population stays absent. */
static double nudged(double value, guint variable, double nudge)
{
    return value + value * nudge / (1 + variable * INVERSE_GOLDEN_RATIO);
}

static void fill_row(double *row, double value)
{
    for (guint lane = 0; lane < LANES; lane++)
        row[lane] = value;
}

/* Lane 0 repeats the orbit, and each other lane is perturbed at the lead of its number. */
static void try_rungs(BfResampler *echo, const BfLanding *landing)
{
    fill_row(bf_lanes_parameter(echo->lanes, echo->sweep->parameter), landing->value);
    for (guint i = 0; i < echo->n_variables; i++)
        fill_row(bf_lanes_variable(echo->lanes, i), landing->earlier[i]);
    bf_lanes_start(echo->lanes);
    for (guint rung = echo->n_rungs - 1; rung > 0; rung--) {
        bf_lanes_advance_to(echo->lanes, landing->steps - echo->rungs[rung], NULL);
        for (guint i = 0; i < echo->n_variables; i++) {
            double *row = bf_lanes_variable(echo->lanes, i);

            echo->path[rung * echo->n_variables + i] = row[0];
            row[rung] = nudged(row[0], i, echo->nudge);
        }
    }
    bf_lanes_advance_to(echo->lanes, landing->steps, NULL);
}

/* The shortest lead at which a perturbation can cross the window, and one that just does; or 0. */
static guint choose_rung(const BfResampler *echo, double *nudge)
{
    const double *ends = bf_lanes_variable(echo->lanes, echo->sweep->variable);

    for (guint rung = 1; rung < echo->n_rungs; rung++) {
        double moved = fabs(ends[rung] - ends[0]);

        if (moved >= 2 * echo->height && isfinite(moved)) {
            *nudge = echo->nudge * OVERSHOOT * echo->height / moved;
            return rung;
        }
    }
    return 0;
}

/* Lanes 0 and 1 take the whole amount either way. The others take parts of it in an order in which
 * any first few are evenly spread. */
static void run_round(BfResampler *echo, guint rung, double nudge, guint round, gint32 *levels)
{
    double nudges[LANES] = {-nudge, nudge};

    for (guint lane = 2; lane < LANES; lane++) {
        double turn = (round * (LANES - 2) + lane) * INVERSE_GOLDEN_RATIO;

        nudges[lane] = nudge * (2 * (turn - (int)turn) - 1);
    }
    for (guint i = 0; i < echo->n_variables; i++) {
        double *row = bf_lanes_variable(echo->lanes, i);
        double value = echo->path[rung * echo->n_variables + i], unit = nudged(value, i, 1) - value;

        for (guint lane = 0; lane < LANES; lane++)
            row[lane] = value + unit * nudges[lane];
    }
    bf_lanes_start(echo->lanes);
    bf_lanes_advance_to(echo->lanes, echo->rungs[rung], NULL);
    bf_lanes_measure(echo->lanes, echo->sweep->variable, &echo->ruler, levels);
}

/* Near a fold the response is not in proportion, and the perturbation may have to be larger. */
static gboolean widen(BfResampler *echo, guint rung, double *nudge, gint32 *levels)
{
    for (; *nudge <= MOST_WIDENING * echo->nudge; *nudge *= 2) {
        run_round(echo, rung, *nudge, 0, levels);
        if (levels[0] == echo->ruler.n_levels && levels[1] == echo->ruler.n_levels)
            return TRUE;
    }
    return FALSE;
}

gboolean bf_resampler_repeat(BfResampler *echo, const BfLanding *landing, guint n, gint32 *levels)
{
    gint32 tried[LANES];
    guint rung, n_found = 0;
    double nudge;

    try_rungs(echo, landing);
    if ((rung = choose_rung(echo, &nudge)) == 0 || !widen(echo, rung, &nudge, tried))
        return FALSE;
    for (guint round = 1; round <= 1 + n * MOST_MISSES / LANES; round++) {
        for (guint lane = 2; lane < LANES; lane++) {
            levels[n_found] = tried[lane];
            n_found += tried[lane] < echo->ruler.n_levels;
            if (n_found == n)
                return TRUE;
        }
        run_round(echo, rung, nudge, round, tried);
    }
    return FALSE;
}
