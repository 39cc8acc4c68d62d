/* How quantities are named in figures and menus. */
#pragma once

#include "dynamics/measure.h"
#include "scene/scene.h"

/* Markup for a name as mathematics, with a further subscript such as "t+1" or NULL. */
char *bf_label_symbol(const char *name, const char *index);

/* Markup: N₀, or N(0) where N₀ is something else, as the R₀ of an epidemic is. */
char *bf_label_start(const BfModel *model, const char *variable);
/* Markup: "Population N", or the symbol alone when the label is NULL. */
char *bf_label_markup(const char *name, const char *label);
/* Plain text: "N — Population". */
char *bf_label_plain(const char *name, const char *label);

/* Markup for a parameter or variable of the scene. */
char *bf_label_quantity(const BfScene *scene, const char *name);
char *bf_label_time(const BfScene *scene);
/* Plain text: the column or variable that is examined for chaos. */
char *bf_label_source(const BfScene *scene);
/* "Cycle of period 4", "Chaotic": the words for one of many runs. */
char *bf_label_outcome(BfOutcome outcome);
const char *bf_label_measure(BfMeasure measure);
/* Markup: "dN/dt". */
char *bf_label_rate(const char *name);

/* Plain text: "N = 2, X = 0.5". */
char *bf_label_state(const BfModel *model, const double *state, int digits);
/* Markup: "R₀ = 3", for the first few formulas that depend on the parameters alone. */
char *bf_label_constants(const BfScene *scene);
/* What parts the items of a list of numbers: a semicolon where the comma is decimal. */
const char *bf_label_separator(void);
