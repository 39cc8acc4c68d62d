/* The main run of one scene, computed by the first panel that needs it and copied by the others. */
#pragma once

#include "dynamics/trajectory.h"

typedef struct BfSharedRun BfSharedRun;

BfSharedRun *bf_shared_run_new(void);
BfSharedRun *bf_shared_run_ref(BfSharedRun *shared);
void bf_shared_run_unref(BfSharedRun *shared);

/* As bf_trajectory_run(), from any thread. All callers give the same setup and kicks. */
BfTrajectory *bf_shared_run_get(BfSharedRun *shared, const BfSetup *setup,
                                const BfSampling *sampling, GCancellable *cancellable);
