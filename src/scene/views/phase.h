/* What the files of the phase portrait share. */
#pragma once

#include "scene/request.h"

/* What an axis of the portrait shows. */
typedef struct {
    const char *name; /* of the variable, or NULL for time */
    guint variable;
    guint value;       /* among a trajectory's values */
    guint lead;        /* 1 for a map's next step */
    gboolean is_plain; /* the variable as it is now */
} BfPhaseAxis;

BfPhaseAxis bf_phase_axis(BfPanel panel, BfAxisName axis);

/* The direction field and the nullclines of a flow, as far as the panel asks for them. */
void bf_phase_add_field(BfRequest *request, BfFigure *figure);
gboolean bf_phase_has_field(BfPanel panel);
gboolean bf_phase_has_nullclines(BfPanel panel);
void bf_phase_add_separatrices(BfRequest *request, BfFigure *figure, const GPtrArray *equilibria);

/* With many orbits the axes cover these scales, whatever the runs do. */
BfScale bf_phase_orbits_scale(BfPanel panel, BfAxisName axis);
void bf_phase_add_orbits(BfRequest *request, BfFigure *figure);
