/* The instruction sets, and how plain code calls what is compiled for each of them.
 *
 * Vector code works on blocks of `lanes` frames. In every array of a block, element j of the frame
 * in lane l is at [j * lanes + l], aligned to 64 bytes. */
#ifndef POLARCONS_SIMD_ISA_H
#define POLARCONS_SIMD_ISA_H

#include "support/common.h"

enum { MAX_LANES = 16 };

/* Bit l stands for lane l. */
typedef uint32_t lane_set;

typedef struct {
    polarcons_isa isa; /* never POLARCONS_ISA_BEST */
    uint32_t lanes;    /* 0 if this processor or build lacks it */
} simd;

simd simd_select(polarcons_isa wanted);

/* Copies one frame of 32-bit elements between blocks. */
void copy_lane(uint32_t lanes, uint32_t rows, const void *from, uint32_t from_lane, void *to,
               uint32_t to_lane);

/* Declares a function that a file in a lanes/ folder defines as ISA_NAME(name). */
#define KERNEL(result, name, ...)                                                                  \
    result name##_scalar(__VA_ARGS__), name##_avx2(__VA_ARGS__), name##_avx512(__VA_ARGS__),       \
        name##_neon(__VA_ARGS__)

/* Selects the version of a KERNEL function for the instruction set of `unit`. */
#if defined(BUILDS_AVX)
#define ON(unit, name)                                                                             \
    ((unit).isa == POLARCONS_ISA_AVX512 ? name##_avx512                                            \
     : (unit).isa == POLARCONS_ISA_AVX2 ? name##_avx2                                              \
                                        : name##_scalar)
#elif defined(BUILDS_NEON)
#define ON(unit, name) ((unit).isa == POLARCONS_ISA_NEON ? name##_neon : name##_scalar)
#else
#define ON(unit, name) ((void)(unit), name##_scalar)
#endif

#endif
