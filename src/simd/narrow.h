/* Lanes of 16 or 8 bits, in which vf holds signed integers. Part of vector.h.
 *
 * The operations mean what they do for floats, except that sums stop at the ends of the range.
 * Values move only within 128 bits, where every processor is quick, except that AVX-512 moves them
 * anywhere. The 8-bit lanes have no moves. */
#ifndef POLARCONS_SIMD_NARROW_H
#define POLARCONS_SIMD_NARROW_H

#if LANE_BITS == 16
typedef int16_t lane_value;
typedef uint16_t lane_word;
#define NEVER INT16_MAX
#else
typedef int8_t lane_value;
typedef uint8_t lane_word;
#define NEVER INT8_MAX
#endif

#if defined(VECTOR_AVX512)
#define VECTOR_BYTES 64
#define ISA_SUFFIX avx512
#elif defined(VECTOR_AVX2)
#define VECTOR_BYTES 32
#define ISA_SUFFIX avx2
#else
#define VECTOR_BYTES 16
#define ISA_SUFFIX neon
#endif

#define LANES (VECTOR_BYTES * 8U / LANE_BITS)
#if defined(VECTOR_AVX512)
#define GROUP_LANES LANES
#define INDEX_STEP 1U
#define LANE_INDEX(i) (i)
#else
#define GROUP_LANES (128U / LANE_BITS)
/* Shuffles go by bytes, so an index holds the places of a lane's two. */
#define INDEX_STEP 0x0202U
#define LANE_INDEX(i) ((i) * (lane_word)INDEX_STEP + (lane_word)0x0100U)
#endif

typedef lane_value vf __attribute__((vector_size(VECTOR_BYTES)));
typedef lane_word vu __attribute__((vector_size(VECTOR_BYTES)));

INLINE vf vf_splat(lane_value x) {
    return (vf){0} + x;
}
INLINE vu vu_splat(uint32_t x) {
    return (vu){0} + (lane_word)x;
}
INLINE vu as_bits(vf x) {
    return (vu)x;
}
INLINE vf as_floats(vu bits) {
    return (vf)bits;
}

/* Each 32-bit lane of `floats`, times `scale`, as an integer: in its first narrow lane, if it fits.
 */
INLINE vf vf_from_floats(const void *floats, float scale) {
    typedef float floats_vector __attribute__((vector_size(VECTOR_BYTES)));
    typedef int32_t integers_vector __attribute__((vector_size(VECTOR_BYTES)));
    return (vf) __builtin_convertvector(*(const floats_vector *)floats * scale, integers_vector);
}

#if defined(VECTOR_NEON)
#include "simd/narrow_neon.h"
#else
#include "simd/narrow_x86.h"
#endif

#if LANE_BITS == 16 && !defined(VECTOR_AVX512)
INLINE vu vu_exchange(vu x, uint32_t distance) {
    static const _Alignas(32)
        lane_word lanes[16] = {0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7};
    return vu_permute(x, LANE_INDEX(*(const vu *)lanes ^ vu_splat(distance)));
}
#endif

#endif
