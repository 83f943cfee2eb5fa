#include "decoder/tree/job.h"

extern const kernel kernel_scalar, kernel_avx2, kernel_avx512, kernel_neon;

const kernel *kernel_select(polarcons_isa isa) {
    const bool any = isa == POLARCONS_ISA_BEST;
#if defined(BUILDS_AVX)
    if ((any || isa == POLARCONS_ISA_AVX512) && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl")) {
        return &kernel_avx512;
    }
    if ((any || isa == POLARCONS_ISA_AVX2) && __builtin_cpu_supports("avx2")) {
        return &kernel_avx2;
    }
#elif defined(BUILDS_NEON)
    if (any || isa == POLARCONS_ISA_NEON) {
        return &kernel_neon;
    }
#endif
    return any || isa == POLARCONS_ISA_SCALAR ? &kernel_scalar : NULL;
}

bool polarcons_isa_available(polarcons_isa isa) {
    return kernel_select(isa) != NULL;
}
