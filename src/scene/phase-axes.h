/* What the axes of a phase portrait show. */
#pragma once

#include "base/interval.h"
#include "scene/axes.h"
#include "scene/panel.h"

#define BF_Z 2

/* The choices for an axis beside the values of a trajectory, which count from 0. */
enum { BF_PHASE_NEXT_STEP = -1, BF_PHASE_TIME = -2, BF_PHASE_FLAT = -3, BF_PHASE_EMBEDDING = -4 };

BF_BEGIN_PLAIN
typedef struct {
    const char *name; /* of the variable, or NULL for time */
    guint variable;
    guint value;       /* among a trajectory's values */
    guint lead;        /* 1 for a map's next step */
    gboolean is_plain; /* the variable as it is now */
} BfPhaseAxis;
BF_END_PLAIN

/* `axis` is BF_X, BF_Y or BF_Z. */
BfPhaseAxis bf_phase_axis(BfPanel panel, guint axis);
gboolean bf_phase_is_3d(BfPanel panel);
/* Whether it shows one variable at three moments. */
gboolean bf_phase_is_embedding(BfPanel panel);
/* A map's step, the first delay, or else a small part of the run. */
double bf_phase_natural_lag(BfPanel panel);
/* How far in the past an axis lies, when the latest of them all leads by `most_lead` steps. */
double bf_phase_axis_lag(const BfSetup *setup, BfPhaseAxis axis, guint most_lead);
/* The variable's range, or the run's time. */
BfInterval bf_phase_whole_range(BfPanel panel, BfAxisName axis);
