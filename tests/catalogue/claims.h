/* Statements about a scene, such as "period" or "flip 2", put to the engine. */
#pragma once

#include "scene/scene.h"

typedef struct Witness Witness;

/* Keeps what it computes about the scene for the next claim. */
Witness *witness_new(const BfScene *scene);
void witness_free(Witness *witness);

/* The number that a claim gives. A claim such as "is chaotic" gives NaN, or fails the test. */
double witness_answer(Witness *witness, const char *claim);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Witness, witness_free)
