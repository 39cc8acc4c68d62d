#pragma once

#include <glib.h>

/* Defines bf_NAME_ref() and bf_NAME_unref() for a g_atomic_rc_box that clear_NAME() empties.
 * `qualifier`, const or nothing, is that of the pointer that the first takes.
 * NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parts of declarations. */
#define BF_DEFINE_REF_COUNTING(Type, name, qualifier)                     \
    Type *bf_##name##_ref(qualifier Type *name)                           \
    {                                                                     \
        return g_atomic_rc_box_acquire((Type *)name);                     \
    }                                                                     \
    void bf_##name##_unref(Type *name)                                    \
    {                                                                     \
        g_atomic_rc_box_release_full(name, (GDestroyNotify)clear_##name); \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
