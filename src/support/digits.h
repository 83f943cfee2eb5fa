/* Binary digits of a machine word. */
#ifndef POLARCONS_SUPPORT_DIGITS_H
#define POLARCONS_SUPPORT_DIGITS_H

#include <stdint.h>

static inline uint32_t count_ones(uint64_t x) {
    x -= x >> 1 & 0x5555555555555555U;
    x = (x & 0x3333333333333333U) + (x >> 2 & 0x3333333333333333U);
    return (uint32_t)(((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U >> 56);
}

/* `x` is not 0. */
static inline uint32_t lowest_one(uint64_t x) {
#if defined(__GNUC__)
    return (uint32_t)__builtin_ctzll(x);
#else
    return count_ones(~x & (x - 1));
#endif
}

#endif
