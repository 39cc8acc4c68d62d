/* An attractor as a set of samples, by which the end of another run is recognised. */
#pragma once

#include "dynamics/longrun/settle.h"

typedef struct {
    BfOutcome outcome;
    guint n_variables, n_points;
    double *points;
    BfInterval bounds[BF_MAX_VARIABLES]; /* of the points */
    double units[BF_MAX_VARIABLES];      /* of distance: about the attractor's size */
    double spacing;                      /* the widest gap between neighbouring points */
} BfPointCloud;

BfPointCloud *bf_point_cloud_new(const BfSettled *settled);
void bf_point_cloud_free(BfPointCloud *cloud);

/* Whether a run with this outcome and end has reached the attractor. */
gboolean bf_point_cloud_claims(const BfPointCloud *cloud, BfOutcome outcome, const double *end);

/* Whether most points of `other` belong to the attractor. */
gboolean bf_point_cloud_covers(const BfPointCloud *cloud, const BfPointCloud *other);

/* By kind, period and place. */
int bf_point_cloud_compare(const BfPointCloud *a, const BfPointCloud *b);

/* Whether what the setup's run settled on draws in the runs that start beside it, in the plane of
 * variables x and y. */
gboolean bf_attracts(const BfSetup *setup, const BfSettled *settled, const BfPointCloud *cloud,
                     guint x, guint y, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfPointCloud, bf_point_cloud_free)
