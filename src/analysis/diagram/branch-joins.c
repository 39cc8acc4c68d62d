#include "analysis/diagram/branch-joins.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

#define LONGEST_CYCLE 16
#define REPEATS_WITHIN 0.3 /* pixels */
/* A step is a jump to another attractor if it is this many times those beside it. */
#define JUMP 4

/* The heights, in pixels and in order, of a run that repeats. */
typedef struct {
    guint n; /* 0 if it does not */
    double heights[LONGEST_CYCLE];
} Levels;

static Levels find_levels(const BfImage *image, const BfSweep *sweep, const GArray *states)
{
    guint n = sweep->setup.system->n_variables, n_points = states->len / n;
    guint n_last = MIN(n_points, 3 * LONGEST_CYCLE);
    double last[3 * LONGEST_CYCLE];
    Levels levels = {0};

    for (guint i = 0; i < n_last; i++)
        last[i] =
            image->height *
            bf_interval_fraction(
                image->y, g_array_index(states, double, (n_points - 1 - i) * n + sweep->variable));
    for (guint period = 1; period <= MIN(LONGEST_CYCLE, (n_last + 1) / 2); period++) {
        guint i = period;

        while (i < n_last && fabs(last[i] - last[i % period]) < REPEATS_WITHIN)
            i++;
        if (i == n_last && isfinite(last[0])) {
            levels.n = period;
            memcpy(levels.heights, last, period * sizeof(double));
            gsl_sort(levels.heights, 1, period);
            break;
        }
    }
    return levels;
}

/* The longest step of any branch from one run to the next; 0 if they cannot be compared. */
static double longest_step(const Levels *from)
{
    double longest = 0;

    for (guint i = 0; from[0].n == from[1].n && i < from->n; i++)
        longest = MAX(longest, fabs(from[1].heights[i] - from[0].heights[i]));
    return longest;
}

void bf_shading_join_runs(BfShading *shading, const BfSweep *sweep, const BfKept *kept)
{
    const BfImage *image = bf_shading_image(shading);
    double width = (double)image->width / kept->states->len;
    /* With a blank on either side. */
    g_autofree Levels *levels = g_new0(Levels, kept->states->len + 2);

    for (guint run = 0; run < kept->states->len; run++)
        if (!kept->is_unsettled[run])
            levels[run + 1] = find_levels(image, sweep, kept->states->pdata[run]);
    for (guint run = 0; run + 1 < kept->states->len; run++) {
        const Levels *here = &levels[run + 1];

        if (here[0].n != here[1].n ||
            longest_step(here) > JUMP * MAX(longest_step(here - 1), longest_step(here + 1)) + 1)
            continue;
        for (guint i = 0; i < here->n; i++)
            bf_shading_add_line(shading, (BfPoint){(run + 0.5) * width, here[0].heights[i]},
                                (BfPoint){(run + 1.5) * width, here[1].heights[i]});
    }
}
