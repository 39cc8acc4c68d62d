/* Joins the points of neighbouring runs of a diagram, where a branch is too steep for dots. */
#pragma once

#include "analysis/diagram/density-shading.h"

/* `kept` is what bf_sweep_run gave for runs spread evenly across the shading's image. */
void bf_shading_join_runs(BfShading *shading, const BfSweep *sweep, const BfKept *kept);
