/* What the parts of this library have in common. Private to it. */
#pragma once

#include <glib.h>

/* Of a step: months written as 1990.083, 1990.167, 1990.25 are still evenly spaced. */
#define BF_SPACING_SLACK 0.02

/* Defines bf_NAME_ref() and bf_NAME_unref() for a g_atomic_rc_box that clear_NAME() empties.
 * NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and a name. */
#define BF_DEFINE_REF_COUNTING(Type, name)                                \
    Type *bf_##name##_ref(const Type *name)                               \
    {                                                                     \
        return g_atomic_rc_box_acquire((Type *)name);                     \
    }                                                                     \
    void bf_##name##_unref(Type *name)                                    \
    {                                                                     \
        g_atomic_rc_box_release_full(name, (GDestroyNotify)clear_##name); \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* A running mean and sum of squared deviations from it (Welford 1962, Technometrics 4, 419). */
typedef struct {
    double count, mean, squares;
} BfMoments;

/* Returns the value's offset from the mean before it. */
static inline double bf_moments_add(BfMoments *moments, double value)
{
    double offset = value - moments->mean;

    moments->mean += offset / ++moments->count;
    moments->squares += offset * (value - moments->mean);
    return offset;
}
