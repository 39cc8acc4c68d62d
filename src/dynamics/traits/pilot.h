/* Short runs from the start, of a fixed amount of work, that show a model's scales. */
#pragma once

#include "dynamics/traits/region.h"

typedef struct {
    gboolean is_bounded;
    double sizes[BF_MAX_VARIABLES]; /* the greatest magnitudes; early ones if it is not bounded */
    gboolean was_negative[BF_MAX_VARIABLES];
    double fast_time; /* of a flow: over which it changes markedly; infinite if it never does */
} BfPilot;

/* One for each of the region's samples. */
void bf_pilots_run(const BfSetup *setup, const BfRegion *region, BfPilot *pilots);
