/* One run, fully stated. A plain value: it borrows the system, and copies are independent. */
#pragma once

#include "model/model.h"

typedef struct {
    const BfSystem *system;
    double parameters[BF_MAX_PARAMETERS];
    double start[BF_MAX_VARIABLES];
    /* Per variable: the model's own range, which is where to search and what counts as small. */
    double min[BF_MAX_VARIABLES], max[BF_MAX_VARIABLES];
    /* The model's variable that each is, or is a past value of. */
    guint8 remembers[BF_MAX_VARIABLES];
} BfSetup;

/* The model's own system at its default values. */
BfSetup bf_setup_for_model(const BfModel *model);

/* Sets a variable's start, and with it the past that a map remembers of it. */
void bf_setup_set_start(BfSetup *setup, guint variable, double value);

/* Runs are counted in steps of a map, periods of a forced flow, or else time. This is the time that
 * one count takes. */
double bf_setup_time_per_count(const BfSetup *setup);
