/* What the files of the phase portrait share. */
#pragma once

#include "views/request.h"

/* What an axis of the portrait shows. */
typedef struct {
    const char *name; /* of the variable, or NULL for time */
    guint variable;
    guint value;       /* among a trajectory's values */
    guint lead;        /* 1 for a map's next step */
    gboolean is_plain; /* the variable as it is now */
} BfPhaseAxis;

BfPhaseAxis bf_phase_axis(BfPanel panel, BfAxisName axis);
BfPhaseAxis bf_phase_axis_chosen(BfPanel panel, const char *key);
/* Markup: N(t − τ). */
char *bf_phase_delayed_label(const BfRequest *request, BfPhaseAxis axis);
/* The same for a multiple of an embedding's lag. */
char *bf_phase_lag_label(const BfRequest *request, const char *name, guint multiple);

/* The choices of the third axis beside the variables. */
#define BF_PHASE_FLAT "none"
#define BF_PHASE_EMBEDDING "delay-twice"

gboolean bf_phase_is_solid(BfPanel panel);
gboolean bf_phase_is_embedding(BfPanel panel);
/* A map's step, the first delay, or else a small part of the run. */
double bf_phase_natural_lag(BfPanel panel);
void bf_phase_build_solid(BfRequest *request, BfFigure *figure);

/* The direction field and the nullclines of a flow, as far as the panel asks for them. */
void bf_phase_add_field(BfRequest *request, BfFigure *figure);
gboolean bf_phase_has_field(BfPanel panel);
gboolean bf_phase_has_nullclines(BfPanel panel);
void bf_phase_add_separatrices(BfRequest *request, BfFigure *figure, const GPtrArray *equilibria);

/* With many orbits the axes cover these scales, whatever the runs do. */
BfInterval bf_phase_orbits_scale(BfPanel panel, BfAxisName axis);
void bf_phase_add_orbits(BfRequest *request, BfFigure *figure);

/* The scene's data in the plane of two axes: BfPoint. */
GArray *bf_phase_observed(const BfRequest *request, const BfPhaseAxis *axes);
/* How far in the past an axis lies, when the latest of them all leads by `most_lead` steps. */
double bf_phase_axis_lag(const BfRequest *request, BfPhaseAxis axis, guint most_lead);
