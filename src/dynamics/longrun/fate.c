#include "dynamics/longrun/fate.h"

const char *bf_fate_name(BfFate fate)
{
    static const char *const names[] = {
        [BF_FATE_UNDECIDED] = "undecided", [BF_FATE_EQUILIBRIUM] = "equilibrium",
        [BF_FATE_CYCLE] = "cycle",         [BF_FATE_QUASIPERIODIC] = "quasiperiodic",
        [BF_FATE_CHAOTIC] = "chaotic",     [BF_FATE_DIVERGES] = "diverges",
    };

    return names[fate];
}
