/* One lane in portable C. It also defines what each operation means. */
#include <string.h>

#define LANES 1U
#define ISA_SUFFIX scalar

typedef float vf;
typedef uint32_t vu;
typedef bool vmask;

INLINE vf vf_splat(float x) {
    return x;
}
INLINE vu vu_splat(uint32_t x) {
    return x;
}
INLINE vu as_bits(vf x) {
    vu bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}
INLINE vf as_floats(vu bits) {
    vf x;
    memcpy(&x, &bits, sizeof x);
    return x;
}
/* The value of x as a signed integer. */
INLINE vf vf_from_int(vu x) {
    return (float)(int32_t)x;
}
INLINE vf vf_min(vf a, vf b) {
    return a < b ? a : b;
}
INLINE vf vf_max(vf a, vf b) {
    return a > b ? a : b;
}
INLINE vf vf_sqrt(vf x) {
    return sqrtf(x);
}
INLINE vf vf_least_magnitude(vf a, vf b) {
    return vf_min(fabsf(a), fabsf(b));
}
INLINE vu vu_min(vu a, vu b) {
    return a < b ? a : b;
}
INLINE vu vu_max(vu a, vu b) {
    return a > b ? a : b;
}
INLINE vmask vf_less(vf a, vf b) {
    return a < b;
}
INLINE vmask vf_equal(vf a, vf b) {
    return a == b;
}
INLINE vmask vu_equal(vu a, vu b) {
    return a == b;
}
/* count, plus 1 where a < b as signed integers. */
INLINE vu vu_count_less(vu count, vu a, vu b) {
    return count + ((int32_t)a < (int32_t)b);
}
INLINE uint32_t vmask_count(vmask where) {
    return where;
}
/* Lane i in bit i. */
INLINE uint32_t vmask_bits(vmask where) {
    return where;
}
INLINE bool vmask_any(vmask where) {
    return where;
}
INLINE vu vu_select(vmask where, vu yes, vu no) {
    return no ^ ((yes ^ no) & (0U - where));
}
/* Lane i takes lane index[i] modulo LANES of x. */
INLINE vu vu_permute(vu x, vu index) {
    (void)index;
    return x;
}
/* Lane i takes lane i ^ distance, for a distance below LANES. */
INLINE vu vu_exchange(vu x, uint32_t distance) {
    (void)distance;
    return x;
}
/* Lane i takes element index[i] of `count` vectors; `count` is a power of two above 1. */
INLINE vu vu_fetch(const void *vectors, uint32_t count, vu index) {
    (void)count;
    vu bits;
    memcpy(&bits, (const char *)vectors + sizeof bits * index, sizeof bits);
    return bits;
}
/* table[index modulo 16] */
INLINE vf vf_lookup(const float table[16], vu index) {
    return table[index & 15U];
}
/* The bytes_ operations treat a lane as four bytes. bytes_lookup gives table[index] for each byte,
 * or 0 for an index of 16 or more. */
INLINE vu bytes_lookup(const uint8_t table[16], vu index) {
    vu result = 0;
    UNROLL
    for (uint32_t shift = 0; shift < 32; shift += 8) {
        const uint32_t place = index >> shift & 0xFFU;
        result |= (table[place % 16] & (0U - (place < 16))) << shift;
    }
    return result;
}
/* All ones in the bytes where a < b. */
INLINE vu bytes_less(vu a, vu b) {
    vu result = 0;
    UNROLL
    for (uint32_t byte = 0xFF; byte != 0; byte <<= 8) {
        result |= byte & (0U - ((a & byte) < (b & byte)));
    }
    return result;
}
/* Bit 4i + k of the result is set if byte k of lane i is equal in a and b. Byte 0 is the least
 * significant. */
INLINE uint64_t bytes_equal(vu a, vu b) {
    uint64_t result = 0;
    UNROLL
    for (uint32_t k = 0; k < 4; k++) {
        result |= (uint64_t)(((a ^ b) >> 8 * k & 0xFFU) == 0) << k;
    }
    return result;
}
