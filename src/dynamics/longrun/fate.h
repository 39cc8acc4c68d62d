/* What a run does in the long run. */
#pragma once

#include <glib.h>

typedef enum {
    BF_FATE_UNDECIDED,
    BF_FATE_EQUILIBRIUM,
    BF_FATE_CYCLE,
    BF_FATE_QUASIPERIODIC,
    BF_FATE_CHAOTIC,
    BF_FATE_DIVERGES, /* it grows without limit, or leaves the formula's domain */
    /* Only the verdict on a single run tells these two. */
    BF_FATE_EXTINCT,      /* a population reaches zero in a finite time, and the run ends */
    BF_FATE_HETEROCLINIC, /* it goes from saddle to saddle, and stays ever longer at each */
} BfFate;

/* The keyword of tables: "undecided", "equilibrium", "cycle", "quasiperiodic" and so on. */
const char *bf_fate_name(BfFate fate);

/* In a brief verdict, longer cycles are not told from quasi-periodic motion. */
#define BF_LONGEST_MAPPED_PERIOD 64

/* The brief verdict on one of many runs. */
typedef struct {
    BfFate fate;
    gboolean dies_out; /* an equilibrium at which every variable is 0 */
    /* Of a cycle, else 0: steps of a map, periods of a forced flow, or else maxima per cycle. */
    guint period;
} BfOutcome;

/* An equilibrium or a cycle. */
static inline gboolean bf_fate_repeats(BfFate fate)
{
    return fate == BF_FATE_EQUILIBRIUM || fate == BF_FATE_CYCLE;
}

static inline gboolean bf_fate_is_irregular(BfFate fate)
{
    return fate == BF_FATE_CHAOTIC || fate == BF_FATE_QUASIPERIODIC;
}
