/* One run, fully stated. A plain value: it borrows the system, and copies are independent. */
#pragma once

#include "base/plain.h"
#include "model/model.h"

/* A variable moved to another value in mid-run, as a harvest or a release would. */
typedef struct {
    double time;
    guint variable;
    double value;
} BfKick;

BF_BEGIN_PLAIN
typedef struct {
    const BfSystem *system;
    double parameters[BF_MAX_PARAMETERS];
    double start[BF_MAX_VARIABLES];
    /* Per variable: the model's own range, which is where to search and what counts as small. */
    double min[BF_MAX_VARIABLES], max[BF_MAX_VARIABLES];
    /* The model's variable that each is, or is a past value of. */
    guint8 remembers[BF_MAX_VARIABLES];
    /* Borrowed, in order of time. Only single runs take them: see kicks.h. */
    const BfKick *kicks;
    gsize n_kicks;
} BfSetup;
BF_END_PLAIN

/* The model's own system at its default values. */
BfSetup bf_setup_for_model(const BfModel *model);

/* Sets a variable's start, and with it the past that a map remembers of it. */
void bf_setup_set_start(BfSetup *setup, guint variable, double value);

/* Runs are counted in steps of a map, periods of a forced flow, or else time. This is the time that
 * one count takes. */
double bf_setup_time_per_count(const BfSetup *setup);
