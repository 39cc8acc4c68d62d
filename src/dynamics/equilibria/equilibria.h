/* Equilibria of any system, and the cycles of maps and of the season maps of forced flows. */
#pragma once

#include "base/parallel.h"
#include "engine/setup.h"

/* The longest cycle that can be asked for, in steps or seasons. */
#define BF_MAX_CYCLE_PERIOD 64

/* What the eigenvalues say. Neutral means that the dominant one lies on the boundary. */
typedef enum { BF_STABILITY_STABLE, BF_STABILITY_UNSTABLE, BF_STABILITY_NEUTRAL } BfStability;

typedef enum {
    BF_EQUILIBRIUM_NODE,
    BF_EQUILIBRIUM_SADDLE,
    BF_EQUILIBRIUM_SPIRAL,
    BF_EQUILIBRIUM_CENTRE,
    BF_EQUILIBRIUM_DEGENERATE, /* a real eigenvalue on the boundary, or none that is finite */
    BF_EQUILIBRIUM_THRESHOLD,  /* the point of a line at which its stability changes */
    BF_EQUILIBRIUM_LINE,       /* a continuum of equilibria, or a stretch of one stability */
} BfEquilibriumType;

/* What happens beside a neutral equilibrium of one variable, where the slope cannot tell. */
typedef enum {
    BF_SIDES_UNKNOWN, /* also for every other equilibrium */
    BF_SIDES_ATTRACT,
    BF_SIDES_REPEL,
    BF_SIDES_ATTRACT_FROM_BELOW, /* semi-stable */
    BF_SIDES_ATTRACT_FROM_ABOVE,
} BfSides;

typedef struct {
    double re, im;
} BfEigenvalue;

/* An equilibrium, a whole cycle, or a whole line of either. */
typedef struct {
    guint n_variables; /* of the system, so with a map's remembered values */
    guint period;      /* 1 for an equilibrium */
    /* `period` states in the order of the orbit, from the least. Of a line, a point on it. */
    double *points;

    BfStability stability;
    BfEquilibriumType type;
    BfSides sides;
    /* The period of small oscillations, from the leading complex pair, or NaN without one; a
     * dominant negative multiplier alternates, and gives twice the period. It is in steps of a map,
     * seasons of a forced flow, or else time. */
    double oscillation;

    /* Dominant first, and of a pair the positive imaginary part first. A delay equation has its
     * rightmost roots. They are infinite or NaN where the formula has no derivative. */
    guint n_eigenvalues;
    BfEigenvalue *eigenvalues;
    gboolean are_multipliers; /* of a whole cycle; the boundary is then the unit circle */

    guint n_line_points; /* 0 unless the type is a line */
    double *line;        /* that many states, to be joined */
} BfEquilibrium;

void bf_equilibrium_free(BfEquilibrium *equilibrium);

/* Whether runs that start nearby come to it: it is stable, or neutral and both sides attract. */
gboolean bf_equilibrium_attracts(const BfEquilibrium *equilibrium);

/* FALSE with the reason if time drives the rules and they have no period. */
gboolean bf_equilibria_exist(const BfSystem *system, GError **error);

/* Every BfEquilibrium of this least period that is found, sorted by state. Only maps and forced
 * flows take a period above 1; a forced flow's states are those at whole seasons. They are on the
 * start's own totals, and negative only in variables that can be. `omission`, unless NULL, is set
 * to a sentence if the search left some out. NULL with an error, which is G_IO_ERROR_CANCELLED
 * after a cancellation. */
GPtrArray *bf_equilibria_find(const BfSetup *setup, guint period, char **omission,
                              const BfMonitor *monitor, GError **error);

/* Keywords for tables, in English: "stable", "centre". */
const char *bf_stability_keyword(BfStability stability);
const char *bf_equilibrium_type_keyword(BfEquilibriumType type);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfEquilibrium, bf_equilibrium_free)
