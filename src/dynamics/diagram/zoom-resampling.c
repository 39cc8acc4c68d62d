#include "dynamics/diagram/zoom-resampling.h"

#include <math.h>

#define LANES 64
#define LEAD_SPACING 7   /* each lead is longer than the last by about one part in this many */
#define OFFSET 2e-4      /* of the window's height: well below a pixel */
#define MOST_WIDENING 16 /* times that, near a fold */
#define OVERSHOOT 1.25   /* heights that the largest offset moves a landing */
#define MOST_MISSES 32   /* it gives up if fewer than one point in so many lands in the window */

#define INVERSE_GOLDEN_RATIO 0.6180339887498949

struct BfResampler {
    const BfSweep *sweep;
    BfQuantiser quantiser;
    BfLanes *lanes;
    guint n_variables;
    double height, offset;       /* the second is relative */
    guint n_leads, leads[LANES]; /* steps before the landing, rising; lead 0 is not used */
    double *path;                /* the state at each lead */
};

BfResampler *bf_resampler_new(const BfSweep *sweep, BfInterval window, const BfQuantiser *quantiser)
{
    const BfSetup *setup = &sweep->setup;
    BfResampler *resampler = g_new(BfResampler, 1);
    double height = window.to - window.from;
    double scale = MAX(MAX(fabs(window.from), fabs(window.to)),
                       setup->max[sweep->variable] - setup->min[sweep->variable]);

    *resampler = (BfResampler){sweep,
                               *quantiser,
                               bf_lanes_new(setup->system, LANES, 0),
                               setup->system->n_variables,
                               height,
                               OFFSET * height / scale};
    for (guint steps = 0; steps <= BF_RESAMPLING_HISTORY; steps += 1 + steps / LEAD_SPACING)
        resampler->leads[resampler->n_leads++] = steps;
    resampler->path = g_new(double, resampler->n_leads * resampler->n_variables);
    bf_lanes_fill(resampler->lanes, setup);
    return resampler;
}

void bf_resampler_free(BfResampler *resampler)
{
    bf_lanes_free(resampler->lanes);
    g_free(resampler->path);
    g_free(resampler);
}

/* Each variable by a different part of itself, so that an absent population stays absent. */
static double perturbed(double value, guint variable, double offset)
{
    return value + value * offset / (1 + variable * INVERSE_GOLDEN_RATIO);
}

static void fill_row(double *row, double value)
{
    for (guint lane = 0; lane < LANES; lane++)
        row[lane] = value;
}

/* Lane 0 repeats the orbit, and each other lane is perturbed at the lead of its number. */
static void try_leads(BfResampler *resampler, const BfLanding *landing)
{
    fill_row(bf_lanes_parameter(resampler->lanes, resampler->sweep->parameter), landing->value);
    for (guint i = 0; i < resampler->n_variables; i++)
        fill_row(bf_lanes_variable(resampler->lanes, i), landing->earlier[i]);
    bf_lanes_start(resampler->lanes);
    for (guint lead = resampler->n_leads - 1; lead > 0; lead--) {
        bf_lanes_advance_to(resampler->lanes, landing->steps - resampler->leads[lead], NULL);
        for (guint i = 0; i < resampler->n_variables; i++) {
            double *row = bf_lanes_variable(resampler->lanes, i);

            resampler->path[lead * resampler->n_variables + i] = row[0];
            row[lead] = perturbed(row[0], i, resampler->offset);
        }
    }
    bf_lanes_advance_to(resampler->lanes, landing->steps, NULL);
}

/* The shortest lead at which a perturbation can cross the window, and one that just does; or 0. */
static guint choose_lead(const BfResampler *resampler, double *offset)
{
    const double *ends = bf_lanes_variable(resampler->lanes, resampler->sweep->variable);

    for (guint lead = 1; lead < resampler->n_leads; lead++) {
        double moved = fabs(ends[lead] - ends[0]);

        if (moved >= 2 * resampler->height && isfinite(moved)) {
            *offset = resampler->offset * OVERSHOOT * resampler->height / moved;
            return lead;
        }
    }
    return 0;
}

/* Lanes 0 and 1 take the whole amount either way. The others take parts of it in an order in which
 * any first few are evenly spread. */
static void run_round(BfResampler *resampler, guint lead, double offset, guint round,
                      gint32 *levels)
{
    double offsets[LANES] = {-offset, offset};

    for (guint lane = 2; lane < LANES; lane++) {
        double turn = (round * (LANES - 2) + lane) * INVERSE_GOLDEN_RATIO;

        offsets[lane] = offset * (2 * (turn - (int)turn) - 1);
    }
    for (guint i = 0; i < resampler->n_variables; i++) {
        double *row = bf_lanes_variable(resampler->lanes, i);
        double value = resampler->path[lead * resampler->n_variables + i],
               unit = perturbed(value, i, 1) - value;

        for (guint lane = 0; lane < LANES; lane++)
            row[lane] = value + unit * offsets[lane];
    }
    bf_lanes_start(resampler->lanes);
    bf_lanes_advance_to(resampler->lanes, resampler->leads[lead], NULL);
    bf_lanes_quantise(resampler->lanes, resampler->sweep->variable, &resampler->quantiser, levels);
}

/* Near a fold the response is not in proportion, and the perturbation may have to be larger. */
static gboolean widen(BfResampler *resampler, guint lead, double *offset, gint32 *levels)
{
    for (; *offset <= MOST_WIDENING * resampler->offset; *offset *= 2) {
        run_round(resampler, lead, *offset, 0, levels);
        if (levels[0] == resampler->quantiser.n_levels &&
            levels[1] == resampler->quantiser.n_levels)
            return TRUE;
    }
    return FALSE;
}

gboolean bf_resampler_repeat(BfResampler *resampler, const BfLanding *landing, guint n,
                             gint32 *levels)
{
    gint32 tried[LANES];
    guint lead, n_found = 0;
    double offset;

    try_leads(resampler, landing);
    if ((lead = choose_lead(resampler, &offset)) == 0 || !widen(resampler, lead, &offset, tried))
        return FALSE;
    for (guint round = 1; round <= 1 + n * MOST_MISSES / LANES; round++) {
        for (guint lane = 2; lane < LANES; lane++) {
            levels[n_found] = tried[lane];
            n_found += tried[lane] < resampler->quantiser.n_levels;
            if (n_found == n)
                return TRUE;
        }
        run_round(resampler, lead, offset, round, tried);
    }
    return FALSE;
}
