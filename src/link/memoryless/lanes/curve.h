/* Evaluates the polynomial pieces of an llr_map in every lane. */
#ifndef POLARCONS_LINK_MEMORYLESS_LANES_CURVE_H
#define POLARCONS_LINK_MEMORYLESS_LANES_CURVE_H

#include "link/memoryless/llr_map.h"
#include "simd/vector.h"

/* Beyond the pieces, the curve keeps the value at their end. */
INLINE vf curve_at(const llr_map *map, vf z) {
    const float rounder = 0x1.8p23F; /* adding it leaves the nearest integer in the low bits */
    const vf place =
        vf_min(vf_max(z - map->first_centre, vf_splat(-0.49F)), vf_splat(CURVE_PIECES - 0.51F));
    const vf piece = place + rounder;
    const vf offset = place - (piece - rounder);
    vf sum = vf_lookup(map->curve[CURVE_TERMS - 1], as_bits(piece));
    UNROLL
    for (uint32_t i = CURVE_TERMS - 1; i > 0; i--) {
        sum = sum * offset + vf_lookup(map->curve[i - 1], as_bits(piece));
    }
    return sum;
}

#endif
