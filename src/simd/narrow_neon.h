/* Narrow lanes of AArch64 NEON. */
#include <arm_neon.h>

#if LANE_BITS == 16
#define SIGNED(name) name##_s16
#define UNSIGNED(name) name##_u16
#else
#define SIGNED(name) name##_s8
#define UNSIGNED(name) name##_u8
#endif

INLINE vf vf_sum(vf a, vf b) {
    return SIGNED(vqaddq)(a, b);
}
INLINE vf vf_difference(vf a, vf b) {
    return SIGNED(vqsubq)(a, b);
}
INLINE vf vf_abs(vf x) {
    return SIGNED(vabsq)(x);
}
INLINE vf vf_min(vf a, vf b) {
    return SIGNED(vminq)(a, b);
}
INLINE vf vf_max(vf a, vf b) {
    return SIGNED(vmaxq)(a, b);
}
INLINE vu vu_min(vu a, vu b) {
    return UNSIGNED(vminq)(a, b);
}
INLINE vu vu_max(vu a, vu b) {
    return UNSIGNED(vmaxq)(a, b);
}
INLINE bool vmask_any(vmask where) {
    return vmaxvq_u32((uint32x4_t)where) != 0;
}
INLINE uint32_t vmask_count(vmask where) {
    return UNSIGNED(vaddvq)(where & 1);
}
INLINE vu vu_select(vmask where, vu yes, vu no) {
    return UNSIGNED(vbslq)(where, yes, no);
}
INLINE vf vf_flip(vf x, vu sign) {
    return (vf)vu_select(vf_less((vf)sign, vf_splat(0)), (vu)-x, (vu)x);
}

#if LANE_BITS == 16
INLINE vu vu_permute(vu x, vu index) {
    return (vu)vqtbl1q_u8((uint8x16_t)x, (uint8x16_t)index);
}
/* `count` is 2 or 4. */
INLINE vu vu_fetch(const void *vectors, uint32_t count, vu index) {
    return count == 2 ? (vu)vqtbl2q_u8(vld1q_u8_x2(vectors), (uint8x16_t)index)
                      : (vu)vqtbl4q_u8(vld1q_u8_x4(vectors), (uint8x16_t)index);
}
#endif
