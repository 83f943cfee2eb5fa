/* Narrow lanes of AVX2 and of AVX-512 BW, which differ only in their comparisons. */
#include <immintrin.h>

#if VECTOR_BYTES == 64
typedef __m512i whole_vector;
#define X86(name) _mm512_##name
#else
typedef __m256i whole_vector;
#define X86(name) _mm256_##name
#endif

#if LANE_BITS == 16
#define SIGNED(name) X86(name##_epi16)
#define UNSIGNED(name) X86(name##_epu16)
#define TO_MASK(name) X86(name##_epi16_mask)
#else
#define SIGNED(name) X86(name##_epi8)
#define UNSIGNED(name) X86(name##_epu8)
#define TO_MASK(name) X86(name##_epi8_mask)
#endif

INLINE vf vf_sum(vf a, vf b) {
    return (vf)SIGNED(adds)((whole_vector)a, (whole_vector)b);
}
INLINE vf vf_difference(vf a, vf b) {
    return (vf)SIGNED(subs)((whole_vector)a, (whole_vector)b);
}
INLINE vf vf_abs(vf x) {
    return (vf)SIGNED(abs)((whole_vector)x);
}
INLINE vf vf_min(vf a, vf b) {
    return (vf)SIGNED(min)((whole_vector)a, (whole_vector)b);
}
INLINE vf vf_max(vf a, vf b) {
    return (vf)SIGNED(max)((whole_vector)a, (whole_vector)b);
}
INLINE vu vu_min(vu a, vu b) {
    return (vu)UNSIGNED(min)((whole_vector)a, (whole_vector)b);
}
INLINE vu vu_max(vu a, vu b) {
    return (vu)UNSIGNED(max)((whole_vector)a, (whole_vector)b);
}

#if VECTOR_BYTES == 64

#if LANE_BITS == 16
typedef __mmask32 vmask;
#else
typedef __mmask64 vmask;
#endif

INLINE vmask vf_less(vf a, vf b) {
    return TO_MASK(cmpgt)((whole_vector)b, (whole_vector)a);
}
INLINE vmask vu_equal(vu a, vu b) {
    return TO_MASK(cmpeq)((whole_vector)a, (whole_vector)b);
}
INLINE vmask vf_equal(vf a, vf b) {
    return vu_equal((vu)a, (vu)b);
}
INLINE bool vmask_any(vmask where) {
    return where != 0;
}
INLINE uint32_t vmask_count(vmask where) {
    return (uint32_t)__builtin_popcountll(where);
}
INLINE vu vu_select(vmask where, vu yes, vu no) {
    return (vu)SIGNED(mask_blend)(where, (whole_vector)no, (whole_vector)yes);
}
INLINE vu vu_count_less(vu count, vu a, vu b) {
    return vu_select(vf_less((vf)a, (vf)b), count + 1, count);
}
INLINE vf vf_flip(vf x, vu sign) {
    return (vf)vu_select(TO_MASK(cmpgt)((whole_vector){0}, (whole_vector)sign), (vu)-x, (vu)x);
}

#else

INLINE bool vmask_any(vmask where) {
    return _mm256_movemask_epi8((whole_vector)where) != 0;
}
INLINE uint32_t vmask_count(vmask where) {
    return (uint32_t)__builtin_popcount((uint32_t)_mm256_movemask_epi8((whole_vector)where)) /
           (LANE_BITS / 8);
}
INLINE vu vu_select(vmask where, vu yes, vu no) {
    return (vu)_mm256_blendv_epi8((whole_vector)no, (whole_vector)yes, (whole_vector)where);
}
/* The instruction gives 0 for a sign of 0. */
INLINE vf vf_flip(vf x, vu sign) {
    return (vf)SIGNED(sign)((whole_vector)x, (whole_vector)(sign | 1));
}

#endif

#if LANE_BITS == 16 && VECTOR_BYTES == 64
INLINE vu vu_permute(vu x, vu index) {
    return (vu)_mm512_permutexvar_epi16((whole_vector)index, (whole_vector)x);
}
/* Within 128 bits, a shuffle of bytes is quicker. */
INLINE vu vu_exchange(vu x, uint32_t distance) {
    const vu partners = (vu){0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                             16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31} ^
                        vu_splat(distance);
    return distance < 8 ? (vu)_mm512_shuffle_epi8((whole_vector)x,
                                                  (whole_vector)((partners & 7) * 0x0202 + 0x0100))
                        : vu_permute(x, partners);
}
#elif LANE_BITS == 16
INLINE vu vu_permute(vu x, vu index) {
    return (vu)X86(shuffle_epi8)((whole_vector)x, (whole_vector)index);
}
/* A shuffle gives 0 for an index of 128 or more. The saturating sum moves every index above 15 into
 * that range. */
INLINE vu vu_fetch(const void *vectors, uint32_t count, vu index) {
    vu result = {0};
    UNROLL
    for (uint32_t i = 0; i < count; i++) {
        const whole_vector own = (whole_vector)(index ^ vu_splat(i * 0x1010U));
        result |= vu_permute(((const vu *)vectors)[i],
                             (vu)X86(adds_epu8)(own, (whole_vector)vu_splat(0x7070U)));
    }
    return result;
}
#endif
