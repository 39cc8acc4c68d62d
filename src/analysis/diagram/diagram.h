/* The density of a bifurcation diagram, computed for exactly a plot's pixels. */
#pragma once

#include "dynamics/diagram/sweep.h"
#include "views/request.h"

/* Where the runs of a layer begin. */
typedef enum {
    BF_FROM_START,
    BF_FROM_SEVERAL,
    BF_FROM_BELOW, /* carried along as the parameter rises */
    BF_FROM_ABOVE,
} BfOrigin;

typedef struct {
    guint n_layers;
    BfOrigin origins[2];
    BfImage *images[2]; /* the lower first */
    gboolean is_blank;  /* every run failed */
} BfDiagram;

/* NULL until there is a first sketch. */
const BfDiagram *bf_ask_diagram(BfRequest *request);

/* Adds to the request the points of a diagram of modest size, between these heights. */
void bf_diagram_add_numbers(BfRequest *request, BfInterval heights);

/* The sweep that a panel with the bifurcation view shows. */
BfSweep bf_panel_sweep(BfPanel panel);
