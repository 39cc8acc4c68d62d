#include "dynamics/diagram/interpolate.h"

#define MOST_POINTS 32 /* the last of each column, since matching takes their square */

static guint first_used(const GArray *states, guint n_variables)
{
    return states->len - MIN(states->len, MOST_POINTS * n_variables);
}

static double nearest(const BfSweep *sweep, const GArray *states, double value, gboolean by_ratio)
{
    guint n = sweep->setup.system->n_variables;
    double best = value, distance = INFINITY;

    for (guint i = first_used(states, n) + sweep->variable; i < states->len; i += n) {
        double other = g_array_index(states, double, i);
        double gap = fabs(other - value) / (by_ratio ? other + value : 1);

        if (gap < distance) {
            distance = gap;
            best = other;
        }
    }
    return best;
}

BfKept *bf_kept_interpolate(const BfKept *kept, const BfSweep *sweep, guint factor,
                            gboolean by_ratio)
{
    guint n = sweep->setup.system->n_variables, n_columns = kept->states->len;
    BfKept finer = {g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
                    g_new0(guint8, n_columns * factor)};

    for (guint column = 0; column < n_columns * factor; column++) {
        guint own = column / factor;
        double offset = (column % factor + 0.5) / factor - 0.5;
        guint other = offset < 0 ? own - (own > 0) : own + (own + 1 < n_columns);
        GArray *states = g_array_copy(kept->states->pdata[own]);

        g_array_remove_range(states, 0, first_used(states, n));
        for (guint i = sweep->variable; i < states->len; i += n) {
            double *value = &g_array_index(states, double, i);

            *value += fabs(offset) *
                      (nearest(sweep, kept->states->pdata[other], *value, by_ratio) - *value);
        }
        g_ptr_array_add(finer.states, states);
    }
    return g_memdup2(&finer, sizeof finer);
}
