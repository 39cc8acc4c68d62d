/* How a formula answers when some variables are all multiplied by one number. */
#pragma once

#include "model/system.h"

typedef enum { BF_PARITY_EVEN, BF_PARITY_ODD, BF_PARITY_NONE } BfParity;

typedef struct {
    BfParity parity; /* when they change sign */
    double degree;   /* of homogeneity; NaN if the formula has none */
} BfSymmetry;

#define BF_ALL_VARIABLES G_MAXUINT

/* In one variable with its delayed values, or in all. It holds for any values of the parameters. */
BfSymmetry bf_symmetry_of(const BfSystem *system, const BfExpr *expr, guint variable);

/* Whether changing the variable's sign, alone or with all the others, turns equilibria into
 * equilibria. Homogeneous rules do not count, since every linear model would. */
gboolean bf_system_mirrors(const BfSystem *system, guint variable);
