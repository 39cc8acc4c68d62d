/* Variables that live on a circle: an angle under sin and cos, or a value taken mod a number. */
#pragma once

#include "model/model.h"

#include <math.h>

/* An angle whose stated range has more turns than this is shown unwrapped. */
#define BF_WIDEST_WRAPPED 1.5

/* Sets each rule's `turn` and `seam`. */
void bf_model_find_angles(BfModel *model);

/* The system in which every angle wraps, with its seam moved by this part of a turn. */
BfSystem *bf_system_wrap(const BfSystem *system, double shift);

/* The same angle between its seam and a turn further. Any other value is left as it is. */
static inline double bf_rule_wrap(const BfRule *rule, double value)
{
    return rule->turn > 0 ? value - rule->turn * floor((value - rule->seam) / rule->turn) : value;
}

/* The same for a result that has some error. On the seam, 0 is preferred to 1, and π to −π. */
double bf_rule_wrap_nearly(const BfRule *rule, double value);

/* A difference of two values, the short way round if `turn` is not 0. */
static inline double bf_angle_gap(double turn, double difference)
{
    return turn > 0 ? remainder(difference, turn) : difference;
}
