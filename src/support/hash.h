/* Hashes for deriving random streams and checking bytes; nothing here resists an adversary. */
#ifndef POLARCONS_SUPPORT_HASH_H
#define POLARCONS_SUPPORT_HASH_H

#include <stdint.h>

/* MurmurHash3's finaliser. */
static inline uint64_t hash_scramble(uint64_t x) {
    x = (x ^ x >> 33) * 0xFF51AFD7ED558CCDU;
    x = (x ^ x >> 33) * 0xC4CEB9FE1A85EC53U;
    return x ^ x >> 33;
}

static inline uint64_t hash_mix(uint64_t a, uint64_t b) {
    return hash_scramble(hash_scramble(a + 0x9E3779B97F4A7C15U) + b);
}

/* A number from 0 up to, but without, 1. */
static inline double hash_uniform(uint64_t a, uint64_t b) {
    return (double)(hash_mix(a, b) >> 11) * 0x1p-53;
}

#endif
