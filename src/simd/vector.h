/* A vector of LANES 32-bit values, for the instruction set that this file is compiled for.
 * vf holds floats and vu unsigned integers; both take C's operators. vmask holds comparisons.
 * Every operation is exact or rounds as IEEE 754 says, so all instruction sets agree to the bit.
 * A file that first defines LANE_BITS as 16 or 8 gets the integer lanes of narrow.h instead. */
#ifndef POLARCONS_SIMD_VECTOR_H
#define POLARCONS_SIMD_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* Under a sanitizer, the kernel would take minutes to compile if it were inlined and unrolled. */
#if defined(__GNUC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define INLINE static inline __attribute__((always_inline, unused))
#define UNROLL _Pragma("GCC unroll 8")
#define UNROLL_WHOLE _Pragma("GCC unroll 16")
#else
#define INLINE static inline
#define UNROLL
#define UNROLL_WHOLE
#endif

/* Keeps a long function out of the way of the usual path. */
#ifdef __GNUC__
#define OUT_OF_LINE static __attribute__((noinline))
#else
#define OUT_OF_LINE static
#endif

/* `name`, with the instruction set appended. */
#define ISA_NAME(name) JOIN_EXPANDED(name, ISA_SUFFIX)
#define JOIN_EXPANDED(name, suffix) JOIN(name, suffix)
#define JOIN(name, suffix) name##_##suffix

#ifndef LANE_BITS
#define LANE_BITS 32
#endif
#define NARROW (LANE_BITS < 32)
#define SIGN_BIT ((lane_word)(1U << (LANE_BITS - 1)))
#define ALL_BITS ((lane_word)(UINT32_MAX >> (32 - LANE_BITS)))

#if LANE_BITS == 32
typedef float lane_value;
typedef uint32_t lane_word;
#elif LANE_BITS == 16
typedef int16_t lane_value;
typedef uint16_t lane_word;
#else
typedef int8_t lane_value;
typedef uint8_t lane_word;
#endif

#if defined(VECTOR_AVX512)
#define VECTOR_BYTES 64
#define ISA_SUFFIX avx512
#elif defined(VECTOR_AVX2)
#define VECTOR_BYTES 32
#define ISA_SUFFIX avx2
#elif defined(VECTOR_NEON)
#define VECTOR_BYTES 16
#define ISA_SUFFIX neon
#endif
#ifdef VECTOR_BYTES
#include "simd/generic.h"
#endif

#if NARROW
#include "simd/narrow.h"
#else
#include "simd/floats.h"
#endif

INLINE vf vf_select(vmask where, vf yes, vf no) {
    return as_floats(vu_select(where, as_bits(yes), as_bits(no)));
}

INLINE bool vmask_all(vmask where) {
    return vmask_count(where) == LANES;
}

/* Lane i holds i. */
INLINE vu vu_lane(void) {
    static const _Alignas(64)
        lane_word lanes[64] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                               16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return *(const vu *)lanes;
}

#endif
