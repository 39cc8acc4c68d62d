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
