/* Eight lanes of AVX2. scalar.h says what each operation means. */
#include <immintrin.h>

INLINE vf vf_min(vf a, vf b) {
    return _mm256_min_ps(a, b);
}
INLINE vf vf_max(vf a, vf b) {
    return _mm256_max_ps(a, b);
}
INLINE vf vf_sqrt(vf x) {
    return _mm256_sqrt_ps(x);
}
INLINE vf vf_least_magnitude(vf a, vf b) {
    return vf_min((vf)((vu)a & ~SIGN_BIT), (vf)((vu)b & ~SIGN_BIT));
}
INLINE vu vu_min(vu a, vu b) {
    return (vu)_mm256_min_epu32((__m256i)a, (__m256i)b);
}
INLINE vu vu_max(vu a, vu b) {
    return (vu)_mm256_max_epu32((__m256i)a, (__m256i)b);
}
INLINE uint32_t vmask_count(vmask where) {
    return (uint32_t)__builtin_popcount((uint32_t)_mm256_movemask_ps((vf)where));
}
INLINE uint32_t vmask_bits(vmask where) {
    return (uint32_t)_mm256_movemask_ps((vf)where);
}
INLINE bool vmask_any(vmask where) {
    return _mm256_movemask_ps((vf)where) != 0;
}
INLINE vu vu_select(vmask where, vu yes, vu no) {
    return (vu)_mm256_blendv_ps((vf)no, (vf)yes, (vf)where);
}
INLINE vu vu_permute(vu x, vu index) {
    return (vu)_mm256_permutevar8x32_epi32((__m256i)x, (__m256i)index);
}
INLINE vu vu_exchange(vu x, uint32_t distance) {
    const __m256i v =
        distance & 4 ? _mm256_permute2x128_si256((__m256i)x, (__m256i)x, 1) : (__m256i)x;
    switch (distance % 4) {
    case 1:
        return (vu)_mm256_shuffle_epi32(v, 0xB1);
    case 2:
        return (vu)_mm256_shuffle_epi32(v, 0x4E);
    case 3:
        return (vu)_mm256_shuffle_epi32(v, 0x1B);
    default:
        return (vu)v;
    }
}
INLINE vu vu_fetch(const void *vectors, uint32_t count, vu index) {
    if (count > 8) {
        return (vu)_mm256_i32gather_epi32(vectors, (__m256i)index, 4);
    }
    const __m256i *v = vectors;
    vu result = vu_permute((vu)v[0], index);
    UNROLL
    for (uint32_t i = 1; i < count; i++) {
        result = vu_select(vu_equal(index >> 3, vu_splat(i)), vu_permute((vu)v[i], index), result);
    }
    return result;
}
INLINE vf vf_lookup(const float table[16], vu index) {
    const vu low = vu_permute((vu)_mm256_loadu_ps(table), index);
    const vu high = vu_permute((vu)_mm256_loadu_ps(table + 8), index);
    return (vf)vu_select(index << 28, high, low); /* only the top bit of a mask is read */
}
/* A shuffle gives 0 for a place of 128 or more. */
INLINE vu bytes_lookup(const uint8_t table[16], vu index) {
    return (vu)_mm256_shuffle_epi8(
        _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)),
        _mm256_adds_epu8((__m256i)index, _mm256_set1_epi8(0x70)));
}
INLINE vu bytes_less(vu a, vu b) {
    return ~(vu)_mm256_cmpeq_epi8(_mm256_min_epu8((__m256i)a, (__m256i)b), (__m256i)b);
}
INLINE uint64_t bytes_equal(vu a, vu b) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8((__m256i)a, (__m256i)b));
}
#define HAS_SWAP_DIGIT
INLINE void vf_swap_digit(vf *low, vf *high, uint32_t digit) {
    const vf a = *low;
    const vf b = *high;
    if (digit == 1) {
        *low = _mm256_blend_ps(a, _mm256_moveldup_ps(b), 0xAA);
        *high = _mm256_blend_ps(_mm256_movehdup_ps(a), b, 0xAA);
    } else if (digit == 2) {
        *low = _mm256_shuffle_ps(a, b, 0x44);
        *high = _mm256_shuffle_ps(a, b, 0xEE);
    } else {
        *low = _mm256_permute2f128_ps(a, b, 0x20);
        *high = _mm256_permute2f128_ps(a, b, 0x31);
    }
}
