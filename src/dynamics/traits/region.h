/* The values of none, one or two parameters over which something is to hold. */
#pragma once

#include "base/interval.h"
#include "engine/setup.h"

#define BF_MOST_REGION_SAMPLES 9

typedef struct {
    guint n;
    guint parameters[2];
    BfInterval spans[2];
} BfRegion;

/* NULL stands for the setup's own values alone. */
static inline guint bf_region_count_samples(const BfRegion *region)
{
    return region == NULL || region->n == 0 ? 1 : region->n == 1 ? 8 : BF_MOST_REGION_SAMPLES;
}

/* They reach nearly from end to end, since an end is often singular. */
static inline BfSetup bf_region_sample(const BfRegion *region, const BfSetup *setup, guint index)
{
    BfSetup sample = *setup;

    for (guint i = 0; region != NULL && i < region->n; i++) {
        guint place = region->n == 1 ? index : i == 0 ? index % 3 : index / 3;
        double fraction = place / (region->n == 1 ? 7.0 : 2.0);

        sample.parameters[region->parameters[i]] =
            bf_interval_at(region->spans[i], 0.0013 + 0.997 * fraction);
    }
    return sample;
}
