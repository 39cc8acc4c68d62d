/* What the files of the phase portrait share. */
#pragma once

#include "scene/phase-axes.h"
#include "views/request.h"

/* Markup: N(t − τ). */
char *bf_phase_delayed_label(const BfRequest *request, BfPhaseAxis axis);
/* The same for a multiple of an embedding's lag. */
char *bf_phase_lag_label(const BfRequest *request, const char *name, guint multiple);

void bf_phase_build_3d(BfRequest *request, BfFigure *figure);

/* The direction field and the nullclines of a flow, as far as the panel asks for them. */
void bf_phase_add_field(BfRequest *request, BfFigure *figure);
void bf_phase_add_separatrices(BfRequest *request, BfFigure *figure, const GPtrArray *equilibria);
