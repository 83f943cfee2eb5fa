/* Lanes of 16 or 8 bits, in which vf holds signed integers. Part of vector.h.
 *
 * The operations mean the same as for floats, except that sums saturate. AVX-512 can move a value
 * to any lane. Other instruction sets move values only within groups of 128 bits, where shuffles
 * are fast. The 8-bit lanes have no such moves. */
#ifndef POLARCONS_SIMD_NARROW_H
#define POLARCONS_SIMD_NARROW_H

#define NEVER (LANE_BITS == 16 ? INT16_MAX : INT8_MAX)

#if defined(VECTOR_AVX512)
#define GROUP_LANES LANES
#define INDEX_STEP 1U
#define LANE_INDEX(i) (i)
#else
#define GROUP_LANES (128U / LANE_BITS)
/* Shuffles address bytes, so an index holds the positions of both bytes of a lane. */
#define INDEX_STEP 0x0202U
#define LANE_INDEX(i) ((i) * (lane_word)INDEX_STEP + (lane_word)0x0100U)
#endif

/* Multiplies each float by `scale`, and converts it to a 32-bit integer. A result that is small
 * enough can be read from the first narrow lane of those 32 bits. */
INLINE vf vf_from_floats(const void *floats, float scale) {
    typedef float floats_vector __attribute__((vector_size(VECTOR_BYTES)));
    return (vf) __builtin_convertvector(*(const floats_vector *)floats * scale, vector_of_int32);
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
