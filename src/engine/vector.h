/* The vector type of one build of the kernel, chosen by BF_VECTOR_WIDTH, and SLEEF on it. */
#pragma once

#include <glib.h>
#include <math.h>
#include <sleef.h>

typedef double Vector __attribute__((vector_size(8 * BF_VECTOR_WIDTH), may_alias));
typedef gint64 Mask __attribute__((vector_size(8 * BF_VECTOR_WIDTH)));

#define INLINE static inline __attribute__((always_inline))

/* SLEEF's "cinz" functions give the same bits at every width. */
#if BF_VECTOR_WIDTH == 8
#define SLEEF(name, ...) Sleef_cinz_##name##d8_u10avx512fnofma(__VA_ARGS__)
#define SQUARE_ROOT _mm512_sqrt_pd
#elif BF_VECTOR_WIDTH == 4
#define SLEEF(name, ...) Sleef_cinz_##name##d4_u10avx(__VA_ARGS__)
#define SQUARE_ROOT _mm256_sqrt_pd
#endif

#ifdef SLEEF
#include <immintrin.h>
#define EACH_1(name, a) return SLEEF(name, a)
#define EACH_2(name, a, b) return SLEEF(name, a, b)
#else
#define EACH(element)                         \
    Vector result = {0};                      \
    for (int i = 0; i < BF_VECTOR_WIDTH; i++) \
        result[i] = element;                  \
    return result
#define EACH_1(name, a) EACH(Sleef_cinz_##name##d1_u10purec((a)[i]))
#define EACH_2(name, a, b) EACH(Sleef_cinz_##name##d1_u10purec((a)[i], (b)[i]))
#endif

#define DEFINE_UNARY(name)               \
    INLINE Vector sleef_##name(Vector a) \
    {                                    \
        EACH_1(name, a);                 \
    }
#define DEFINE_BINARY(name)                        \
    INLINE Vector sleef_##name(Vector a, Vector b) \
    {                                              \
        EACH_2(name, a, b);                        \
    }

DEFINE_UNARY(exp)
DEFINE_UNARY(log)
DEFINE_UNARY(log10)
DEFINE_UNARY(sin)
DEFINE_UNARY(cos)
DEFINE_UNARY(tan)
DEFINE_UNARY(asin)
DEFINE_UNARY(acos)
DEFINE_UNARY(atan)
DEFINE_UNARY(sinh)
DEFINE_UNARY(cosh)
DEFINE_UNARY(tanh)
DEFINE_UNARY(erf)
DEFINE_BINARY(pow)
DEFINE_BINARY(atan2)

INLINE Vector square_root(Vector a)
{
#ifdef SQUARE_ROOT
    return SQUARE_ROOT(a);
#else
    EACH(sqrt(a[i]));
#endif
}

INLINE Vector round_down(Vector a)
{
    for (int i = 0; i < BF_VECTOR_WIDTH; i++)
        a[i] = floor(a[i]);
    return a;
}

INLINE Vector all(double value)
{
    return value - (Vector){0};
}

INLINE Vector choose(Mask where, Vector then, Vector otherwise)
{
    return (Vector)((where & (Mask)then) | (~where & (Mask)otherwise));
}
/* Compilers differ in which 64-bit integer a comparison gives. */
#define CHOOSE(where, then, otherwise) choose((Mask)(where), then, otherwise)

INLINE Vector absolute(Vector a)
{
    return (Vector)((Mask)a & G_MAXINT64);
}

INLINE Mask is_nan(Vector a)
{
    return ~(Mask)(absolute(a) <= all(INFINITY));
}

/* These two give b if either is NaN. */
INLINE Vector smaller(Vector a, Vector b)
{
    return CHOOSE(a < b, a, b);
}

INLINE Vector larger(Vector a, Vector b)
{
    return CHOOSE(a > b, a, b);
}

INLINE gboolean any(Mask mask)
{
    gint64 bits = 0;

    for (int i = 0; i < BF_VECTOR_WIDTH; i++)
        bits |= mask[i];
    return bits != 0;
}
