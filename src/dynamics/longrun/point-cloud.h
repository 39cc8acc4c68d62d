/* An attractor as a set of samples, by which the end of another run is recognised. */
#pragma once

#include "dynamics/longrun/settle.h"

typedef struct {
    BfOutcome outcome;
    guint n_variables, n_points;
    double *points;
    BfRange bounds[BF_MAX_VARIABLES]; /* of the points */
    double units[BF_MAX_VARIABLES];   /* of distance: about the attractor's size */
    double spacing;                   /* the widest gap between neighbouring points */
} BfCloud;

BfCloud *bf_cloud_new(const BfSettled *settled);
void bf_cloud_free(BfCloud *cloud);

/* Whether a run with this outcome and end has reached the attractor. */
gboolean bf_cloud_claims(const BfCloud *cloud, BfOutcome outcome, const double *end);

/* Whether most points of `other` belong to the attractor. */
gboolean bf_cloud_covers(const BfCloud *cloud, const BfCloud *other);

/* By kind, period and place. */
int bf_cloud_compare(const BfCloud *a, const BfCloud *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfCloud, bf_cloud_free)
