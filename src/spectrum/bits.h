/* Inside the search, bit i of a vector is bit i % 64 of limb i / 64. */
#ifndef POLARCONS_SPECTRUM_BITS_H
#define POLARCONS_SPECTRUM_BITS_H

#include "support/common.h"
#include "support/digits.h"

static inline uint32_t limbs_for(uint32_t bits) {
    return (bits + 63) / 64;
}

/* `count` is below 64. */
static inline uint64_t low_bits(uint32_t count) {
    return ((uint64_t)1 << count) - 1;
}

static inline void toggle_bit(uint64_t *limbs, uint32_t i) {
    limbs[i / 64] ^= (uint64_t)1 << i % 64;
}

/* The polar transform of one limb, which is its own inverse. A shorter vector has zeros above. */
static inline uint64_t transform_limb(uint64_t x) {
    x ^= x >> 1 & 0x5555555555555555U;
    x ^= x >> 2 & 0x3333333333333333U;
    x ^= x >> 4 & 0x0F0F0F0F0F0F0F0FU;
    x ^= x >> 8 & 0x00FF00FF00FF00FFU;
    x ^= x >> 16 & 0x0000FFFF0000FFFFU;
    return x ^ x >> 32;
}

/* Sticks at UINT64_MAX. */
static inline uint64_t saturating_sum(uint64_t a, uint64_t b) {
    return a + MIN(b, UINT64_MAX - a);
}

#endif
