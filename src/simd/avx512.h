/* Sixteen lanes of AVX-512 F, DQ and BW. scalar.h says what each operation means. */
#include <immintrin.h>

typedef __mmask16 vmask;

INLINE vf vf_min(vf a, vf b) {
    return _mm512_min_ps(a, b);
}
INLINE vf vf_max(vf a, vf b) {
    return _mm512_max_ps(a, b);
}
INLINE vf vf_sqrt(vf x) {
    return _mm512_sqrt_ps(x);
}
/* Control 0xA: the operand of least magnitude, with its sign cleared. */
INLINE vf vf_least_magnitude(vf a, vf b) {
    return _mm512_range_ps(a, b, 0xA);
}
INLINE vu vu_min(vu a, vu b) {
    return (vu)_mm512_min_epu32((__m512i)a, (__m512i)b);
}
INLINE vu vu_max(vu a, vu b) {
    return (vu)_mm512_max_epu32((__m512i)a, (__m512i)b);
}
INLINE vmask vf_less(vf a, vf b) {
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
}
INLINE vmask vf_equal(vf a, vf b) {
    return _mm512_cmp_ps_mask(a, b, _CMP_EQ_OQ);
}
INLINE vmask vu_equal(vu a, vu b) {
    return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b);
}
INLINE vu vu_count_less(vu count, vu a, vu b) {
    return (vu)_mm512_mask_add_epi32((__m512i)count,
                                     _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b),
                                     (__m512i)count, _mm512_set1_epi32(1));
}
INLINE uint32_t vmask_count(vmask where) {
    return (uint32_t)__builtin_popcount(where);
}
INLINE uint32_t vmask_bits(vmask where) {
    return where;
}
INLINE bool vmask_any(vmask where) {
    return where != 0;
}
INLINE vu vu_select(vmask where, vu yes, vu no) {
    return (vu)_mm512_mask_blend_epi32(where, (__m512i)no, (__m512i)yes);
}
INLINE vu vu_permute(vu x, vu index) {
    return (vu)_mm512_permutexvar_epi32((__m512i)index, (__m512i)x);
}
INLINE vu vu_exchange(vu x, uint32_t distance) {
    const __m512i v = (__m512i)x;
    switch (distance) {
    case 1:
        return (vu)_mm512_shuffle_epi32(v, _MM_PERM_CDAB);
    case 2:
        return (vu)_mm512_shuffle_epi32(v, _MM_PERM_BADC);
    case 4:
        return (vu)_mm512_shuffle_i32x4(v, v, 0xB1);
    case 8:
        return (vu)_mm512_shuffle_i32x4(v, v, 0x4E);
    default:
        return vu_permute(x, (vu){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} ^ distance);
    }
}
INLINE vu vu_fetch(const void *vectors, uint32_t count, vu index) {
    const __m512i *v = vectors;
    vu result = (vu)_mm512_permutex2var_epi32(v[0], (__m512i)index, v[1]);
    for (uint32_t pair = 1; pair < count / 2; pair++) {
        const vu more = (vu)_mm512_permutex2var_epi32(v[2 * pair], (__m512i)index, v[2 * pair + 1]);
        result = vu_select(vu_equal(index >> 5, vu_splat(pair)), more, result);
    }
    return result;
}
INLINE vf vf_lookup(const float table[16], vu index) {
    return _mm512_permutexvar_ps((__m512i)index, _mm512_loadu_ps(table));
}
/* A shuffle gives 0 for a place of 128 or more. */
INLINE vu bytes_lookup(const uint8_t table[16], vu index) {
    return (vu)_mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table)),
                                   _mm512_adds_epu8((__m512i)index, _mm512_set1_epi8(0x70)));
}
INLINE vu bytes_less(vu a, vu b) {
    return ~(vu)_mm512_movm_epi8(_mm512_cmpge_epu8_mask((__m512i)a, (__m512i)b));
}
INLINE uint64_t bytes_equal(vu a, vu b) {
    return _mm512_cmpeq_epi8_mask((__m512i)a, (__m512i)b);
}
