/* From noise to LLRs: the channel's map, then rate matching undone. */
#include "kernel/lanes/lanes.h"

/* Up to here, comparing with every edge in all lanes beats searching lane by lane. */
enum { FEW_STEPS = 32 };

/* The quantile function of the two tails: ln Phi(z) below the edge, ln Q(z) above it. */
INLINE vf laplace_llr(const llr_map *map, vf z) {
    const vf zero = vf_splat(0);
    const vf log_tail = vf_log_normal_tail(vf_abs(z));
    const vf tail = vf_exp_negative(0.0F - log_tail);
    /* ln(1 - tail), with what the subtraction rounded away put back. */
    const vf rest = 1.0F - tail;
    const vf log_rest = vf_log(rest) + ((1.0F - rest) - tail);
    const vf log_above = vf_select(vf_less(z, zero), log_rest, log_tail);
    return vf_select(vf_less(z, vf_splat(map->error_edge)),
                     (log_tail - map->log_negative) * map->negative_scale,
                     (map->log_positive - log_above) * map->positive_scale);
}

static void climb_few_steps(const llr_map *map, uint32_t length, const vf *z, vf *llr) {
    for (uint32_t j = 0; j < length; j++) {
        vf level = vf_splat(map->levels[0]);
        for (uint32_t step = 1; step < map->steps; step++) {
            const vmask below = vf_less(z[j], vf_splat(map->edges[step - 1]));
            level = vf_select(below, level, vf_splat(map->levels[step]));
        }
        llr[j] = level;
    }
}

static void climb_many_steps(const llr_map *map, size_t count, const float *z, float *llr) {
    for (size_t j = 0; j < count; j++) {
        const int32_t cell = (int32_t)((z[j] + GUIDE_REACH) * GUIDE_DENSITY);
        uint32_t step = map->guide[MAX(0, MIN(cell, GUIDE_CELLS - 1))];
        step += map->edges[step] <= z[j];
        while (map->edges[step] <= z[j]) {
            step++;
        }
        llr[j] = map->levels[step];
    }
}

static void apply_map(const llr_map *map, uint32_t length, const vf *z, vf *llr) {
    if (map->kind == MAP_LINEAR) {
        const vf slope = vf_splat(map->slope);
        const vf offset = vf_splat(map->offset);
        UNROLL
        for (uint32_t j = 0; j < length; j++) {
            llr[j] = z[j] * slope + offset;
        }
    } else if (map->kind == MAP_LAPLACE) {
        for (uint32_t j = 0; j < length; j++) {
            llr[j] = laplace_llr(map, z[j]);
        }
    } else if (map->steps <= FEW_STEPS) {
        climb_few_steps(map, length, z, llr);
    } else {
        climb_many_steps(map, (size_t)length * LANES, (const float *)z, (float *)llr);
    }
}

/* A symbol at distance d above the edge e loses a small share that falls about as exp(-|e| d),
 * which is how much rarer it is to lie below the edge than below the symbol. */
static void weaken_near_edge(const llr_map *map, uint32_t length, const vf *z, vf *llr) {
    const float edge = MAX(-9.0F, MIN(map->error_edge, 9.0F));
    const float rate = MAX(-edge, 1.0F) / 8;
    for (uint32_t j = 0; j < length; j++) {
        vf base = vf_abs(z[j] - edge) * rate + 1.0F;
        base *= base;
        base *= base;
        llr[j] -= vf_max(llr[j], vf_splat(0)) * (0x1p-4F / (base * base));
    }
}

void ISA_NAME(transmit)(const llr_map *map, const polarcons_code *code, bool blurred,
                        const float *noise, float *scratch, float *llr) {
    const bool matched = code->shape.rate_match != POLARCONS_MATCH_NONE;
    vf *received = (vf *)(matched ? scratch : llr);
    apply_map(map, code->shape.length, (const vf *)noise, received);
    if (blurred) {
        weaken_near_edge(map, code->shape.length, (const vf *)noise, received);
    }
    if (matched) {
        vf *mother = (vf *)llr;
        for (uint32_t j = 0; j < code->n; j++) {
            mother[j] = vf_splat(code->shortened[j] ? KNOWN_LLR : 0);
        }
        for (uint32_t j = 0; j < code->shape.length; j++) {
            mother[code->pattern[j]] += received[j];
        }
    }
}
