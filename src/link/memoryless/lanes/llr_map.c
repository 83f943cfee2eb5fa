/* Applies an llr_map to a block of frames. */
#include "link/memoryless/lanes/curve.h"

/* Up to here, comparing with every edge in all lanes beats searching lane by lane. */
enum { FEW_STEPS = 32 };

static void follow_curve(const llr_map *restrict map, uint32_t length, const vf *z, vf *llr) {
    for (uint32_t j = 0; j < length; j++) {
        llr[j] = curve_at(map, z[j]);
    }
}

static void climb_few_steps(const llr_map *map, uint32_t length, const vf *z, vf *llr) {
    for (uint32_t j = 0; j < length; j++) {
        vf value = vf_splat(map->llrs[0]);
        for (uint32_t step = 1; step < map->steps; step++) {
            const vmask below = vf_less(z[j], vf_splat(map->edges[step - 1]));
            value = vf_select(below, value, vf_splat(map->llrs[step]));
        }
        llr[j] = value;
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
        llr[j] = map->llrs[step];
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
    } else if (map->kind == MAP_CURVE) {
        follow_curve(map, length, z, llr);
    } else if (map->steps <= FEW_STEPS) {
        climb_few_steps(map, length, z, llr);
    } else {
        climb_many_steps(map, (size_t)length * LANES, (const float *)z, (float *)llr);
    }
}

/* Weakens each positive LLR by a small share, so that a symbol which was nearly wrong looks
 * slightly worse. At distance d above the error edge e, the share falls roughly as exp(-|e| d).
 * That is how much rarer noise below the edge is than noise below this symbol's. */
static void weaken_near_edge(const llr_map *map, uint32_t length, const vf *z, vf *llr) {
    const float edge = MAX(-9.0F, MIN(map->error_edge, 9.0F));
    const float rate = MAX(1.0F, MIN(-edge, 3.0F)) / 8; /* any faster, and floats would lose it */
    for (uint32_t j = 0; j < length; j++) {
        vf base = vf_abs(z[j] - edge) * rate + 1.0F;
        base *= base;
        base *= base;
        llr[j] -= vf_max(llr[j], vf_splat(0)) * (0x1p-4F / (base * base));
    }
}

void ISA_NAME(llr_map_apply)(const llr_map *map, uint32_t length, bool smoothed, const float *noise,
                             float *llr) {
    apply_map(map, length, (const vf *)noise, (vf *)llr);
    if (smoothed) {
        weaken_near_edge(map, length, (const vf *)noise, (vf *)llr);
    }
}
