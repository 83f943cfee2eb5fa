#include "decoder/dscf/dscf.h"
#include "decoder/tree/arithmetic.h"

void ISA_NAME(dscf_rate_flips)(const code_plan *plan, float alpha, const uint8_t *flip_set,
                               float *trace) {
    const uint8_t *mask = plan->model->mask;
    const vf never = vf_splat(INFINITY);
    vf *values = (vf *)trace;
    vf sum = vf_splat(0);
    for (uint32_t i = 0; i < plan->n; i++) {
        const vf metric = mask[i] ? flip_metric(values[i], alpha, &sum) : never;
        values[i] = flip_set == NULL || flip_set[i] ? metric : never;
    }
}

void ISA_NAME(dscf_next_flip)(uint32_t n, float *trace, uint32_t *flip, float *metric) {
    vf least = vf_splat(INFINITY);
    vu where = vu_splat(n);
    for (uint32_t i = 0; i < n; i++) {
        const vf value = ((const vf *)trace)[i];
        where = vu_select(vf_less(value, least), vu_splat(i), where);
        least = vf_min(value, least);
    }
    *(vu *)flip = where;
    *(vf *)metric = least;
    for (uint32_t lane = 0; lane < LANES; lane++) {
        if (flip[lane] < n) {
            trace[flip[lane] * LANES + lane] = INFINITY;
        }
    }
}
