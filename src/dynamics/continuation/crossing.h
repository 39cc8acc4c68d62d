/* Test functions for eigenvalues that cross the boundary between two nodes (Kuznetsov 2004). */
#pragma once

#include "dynamics/continuation/node.h"

/* A function along the curve that changes sign at a bifurcation. */
typedef struct {
    gboolean is_real; /* the distance of the nearest eigenvalue from `critical`, with a sign */
    int critical;     /* 0, 1 or −1 */
    guint rank;       /* or else the growth of the eigenvalue of this rank */
} BfCrossing;

#define BF_MAX_CROSSINGS 8

/* Returns how many there are. */
guint bf_crossings_detect(const BfCurveSpace *space, const BfNode *a, const BfNode *b,
                          BfCrossing crossings[BF_MAX_CROSSINGS]);

/* The node at which it happens, or NULL if the eigenvalue jumps across. Branches that cross are
 * called transcritical; only the other branch can show that it is a pitchfork. */
BfNode *bf_crossing_locate(BfCurveSpace *space, const BfNode *a, const BfNode *b,
                           BfCrossing crossing, BfBifurcationType *type);
