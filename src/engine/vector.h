/* The vector type of one build of the kernel, chosen by BF_VECTOR_WIDTH, and SLEEF on it. */
#pragma once

#include <glib.h>
#include <math.h>
#include <sleef.h>

typedef double Vector __attribute__((vector_size(8 * BF_VECTOR_WIDTH), may_alias));
typedef double Unaligned __attribute__((vector_size(8 * BF_VECTOR_WIDTH), aligned(8), may_alias));
typedef gint64 Mask __attribute__((vector_size(8 * BF_VECTOR_WIDTH)));
typedef gint32 Integers __attribute__((vector_size(4 * BF_VECTOR_WIDTH), aligned(4), may_alias));

#define INLINE static inline __attribute__((always_inline))

/* SLEEF's "cinz" functions give the same bits at every width. X86 names an intrinsic that does just
 * what the plain code beside it does, in fewer instructions than compilers find. */
#if BF_VECTOR_WIDTH == 8
#define SLEEF(name, ulps, ...) Sleef_cinz_##name##d8_##ulps##avx512fnofma(__VA_ARGS__)
#define X86(name) _mm512_##name##_pd
#elif BF_VECTOR_WIDTH == 4
#define SLEEF(name, ulps, ...) Sleef_cinz_##name##d4_##ulps##avx(__VA_ARGS__)
#define X86(name) _mm256_##name##_pd
#elif BF_VECTOR_WIDTH == 2 && defined(__x86_64__)
#define SLEEF(name, ulps, ...) Sleef_cinz_##name##d2_##ulps##sse2(__VA_ARGS__)
#define X86(name) _mm_##name##_pd
#endif

#ifdef X86
#include <immintrin.h>
#define EACH_1(name, ulps, a) return SLEEF(name, ulps, a)
#define EACH_2(name, ulps, a, b) return SLEEF(name, ulps, a, b)
#else
#define EACH(element)                         \
    Vector result = {0};                      \
    for (int i = 0; i < BF_VECTOR_WIDTH; i++) \
        result[i] = element;                  \
    return result
#define EACH_1(name, ulps, a) EACH(Sleef_cinz_##name##d1_##ulps##purec((a)[i]))
#define EACH_2(name, ulps, a, b) EACH(Sleef_cinz_##name##d1_##ulps##purec((a)[i], (b)[i]))
#endif

#define DEFINE_UNARY(name)               \
    INLINE Vector sleef_##name(Vector a) \
    {                                    \
        EACH_1(name, u10, a);            \
    }
#define DEFINE_ROUGH(name)               \
    INLINE Vector rough_##name(Vector a) \
    {                                    \
        EACH_1(name, u35, a);            \
    }
#define DEFINE_BINARY(name)                        \
    INLINE Vector sleef_##name(Vector a, Vector b) \
    {                                              \
        EACH_2(name, u10, a, b);                   \
    }

DEFINE_ROUGH(log)
DEFINE_ROUGH(sin)
DEFINE_ROUGH(cos)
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
#ifdef X86
    return X86(sqrt)(a);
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
#ifdef X86
    return X86(min)(a, b);
#else
    return CHOOSE(a < b, a, b);
#endif
}

INLINE Vector larger(Vector a, Vector b)
{
#ifdef X86
    return X86(max)(a, b);
#else
    return CHOOSE(a > b, a, b);
#endif
}

INLINE gboolean any(Mask mask)
{
#if BF_VECTOR_WIDTH == 8
    return _mm512_movepi64_mask((__m512i)mask) != 0;
#elif defined(X86)
    return X86(movemask)((Vector)mask) != 0;
#else
    gint64 bits = 0;

    for (int i = 0; i < BF_VECTOR_WIDTH; i++)
        bits |= mask[i];
    return bits != 0;
#endif
}
