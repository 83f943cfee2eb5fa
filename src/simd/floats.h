/* The 32-bit lanes. Part of vector.h. */
#ifndef POLARCONS_SIMD_FLOATS_H
#define POLARCONS_SIMD_FLOATS_H

typedef float lane_value;
typedef uint32_t lane_word;

#if defined(VECTOR_AVX512)
#include "simd/avx512.h"
#elif defined(VECTOR_AVX2)
#include "simd/avx2.h"
#elif defined(VECTOR_NEON)
#include "simd/neon.h"
#else
#include "simd/scalar.h"
#endif

/* Values can move within a group of lanes, and vu_permute names lane i by its LANE_INDEX. */
#define GROUP_LANES LANES
#define INDEX_STEP 1U
#define LANE_INDEX(i) (i)

/* Above every value. */
#define NEVER INFINITY

INLINE vf vf_sum(vf a, vf b) {
    return a + b;
}

INLINE vf vf_difference(vf a, vf b) {
    return a - b;
}

INLINE vf vf_abs(vf x) {
    return as_floats(as_bits(x) & ~SIGN_BIT);
}

/* x, negated where the top bit of `sign` is set. */
INLINE vf vf_flip(vf x, vu sign) {
    return as_floats(as_bits(x) ^ (sign & SIGN_BIT));
}

#endif
