/* Reductions over the path slots of each frame. A frame has `slots` of them, a power of two: either
 * several frames share a group of lanes, or one frame fills that group in every vector of a row.
 * Every slot receives its frame's result. */
#ifndef POLARCONS_DECODER_SCL_LANES_SLOTS_H
#define POLARCONS_DECODER_SCL_LANES_SLOTS_H

#include "decoder/tree/lanes/numbers.h"

/* Metrics are never negative, so their bits order as integers do. */
INLINE vu slots_least(vu x, uint32_t slots) {
    UNROLL
    for (uint32_t distance = 1; distance < GROUP_LANES; distance *= 2) {
        if (distance < slots) {
            x = vu_min(x, vu_exchange(x, distance));
        }
    }
    return x;
}

INLINE vu slots_greatest(vu x, uint32_t slots) {
    UNROLL
    for (uint32_t distance = 1; distance < GROUP_LANES; distance *= 2) {
        if (distance < slots) {
            x = vu_max(x, vu_exchange(x, distance));
        }
    }
    return x;
}

#if !NARROW
/* Adds the far halves first whatever the vector's width, so that every width rounds alike.
 * Overwrites the row. */
INLINE vf slots_sum(vf *row, uint32_t vectors, uint32_t slots) {
    for (uint32_t half = vectors / 2; half > 0; half /= 2) {
        for (uint32_t v = 0; v < half; v++) {
            row[v] += row[half + v];
        }
    }
    vf sum = row[0];
    UNROLL
    for (uint32_t distance = LANES / 2; distance > 0; distance /= 2) {
        if (distance < slots) {
            sum += as_floats(vu_exchange(as_bits(sum), distance));
        }
    }
    return sum;
}
#endif

#endif
