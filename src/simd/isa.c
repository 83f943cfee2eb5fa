#include "simd/isa.h"

#include <string.h>

simd simd_select(polarcons_isa wanted) {
    const bool any = wanted == POLARCONS_ISA_BEST;
#if defined(BUILDS_AVX)
    if ((any || wanted == POLARCONS_ISA_AVX512) && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl")) {
        return (simd){POLARCONS_ISA_AVX512, 16};
    }
    if ((any || wanted == POLARCONS_ISA_AVX2) && __builtin_cpu_supports("avx2")) {
        return (simd){POLARCONS_ISA_AVX2, 8};
    }
#elif defined(BUILDS_NEON)
    if (any || wanted == POLARCONS_ISA_NEON) {
        return (simd){POLARCONS_ISA_NEON, 4};
    }
#endif
    return (simd){POLARCONS_ISA_SCALAR, any || wanted == POLARCONS_ISA_SCALAR};
}

bool polarcons_isa_available(polarcons_isa isa) {
    return simd_select(isa).lanes > 0;
}

void copy_lane(uint32_t lanes, uint32_t rows, const void *from, uint32_t from_lane, void *to,
               uint32_t to_lane) {
    const size_t width = sizeof(float);
    for (size_t j = 0; j < rows; j++) {
        memcpy((char *)to + (j * lanes + to_lane) * width,
               (const char *)from + (j * lanes + from_lane) * width, width);
    }
}
