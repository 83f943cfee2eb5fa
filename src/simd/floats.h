/* The 32-bit lanes. Part of vector.h. */
#ifndef POLARCONS_SIMD_FLOATS_H
#define POLARCONS_SIMD_FLOATS_H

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

#ifndef HAS_SWAP_DIGIT
/* The lanes of `low` whose number has this binary digit change places with those of `high` that
 * lack it. */
INLINE void vf_swap_digit(vf *low, vf *high, uint32_t digit) {
    static const _Alignas(64)
        uint32_t lanes[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const vmask lacks = vu_equal(*(const vu *)lanes & digit, vu_splat(0));
    const vu a = as_bits(*low);
    const vu b = as_bits(*high);
    *low = as_floats(vu_select(lacks, a, vu_exchange(b, digit)));
    *high = as_floats(vu_select(lacks, vu_exchange(a, digit), b));
}
#endif

/* x, negated where the top bit of `sign` is set. */
INLINE vf vf_flip(vf x, vu sign) {
    return as_floats(as_bits(x) ^ (sign & SIGN_BIT));
}

#endif
