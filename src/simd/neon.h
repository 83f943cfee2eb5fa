/* Four lanes of AArch64 NEON. scalar.h says what each operation means. */
#include <arm_neon.h>
#include <string.h>

INLINE vf vf_min(vf a, vf b) {
    return vminq_f32(a, b);
}
INLINE vf vf_max(vf a, vf b) {
    return vmaxq_f32(a, b);
}
INLINE vf vf_sqrt(vf x) {
    return vsqrtq_f32(x);
}
INLINE vf vf_least_magnitude(vf a, vf b) {
    return vminq_f32(vabsq_f32(a), vabsq_f32(b));
}
INLINE vu vu_min(vu a, vu b) {
    return vminq_u32(a, b);
}
INLINE vu vu_max(vu a, vu b) {
    return vmaxq_u32(a, b);
}
INLINE uint32_t vmask_count(vmask where) {
    return vaddvq_u32(where >> 31);
}
INLINE uint32_t vmask_bits(vmask where) {
    return vaddvq_u32(where & (vu){1, 2, 4, 8});
}
INLINE bool vmask_any(vmask where) {
    return vmaxvq_u32(where) != 0;
}
INLINE vu vu_select(vmask where, vu yes, vu no) {
    return vbslq_u32(where, yes, no);
}
/* Table look-ups go by bytes: lane k is bytes 4k to 4k + 3. */
INLINE uint8x16_t lane_bytes(vu index) {
    return (uint8x16_t)(index * 0x04040404U + 0x03020100U);
}
INLINE vu vu_permute(vu x, vu index) {
    return (vu)vqtbl1q_u8((uint8x16_t)x, lane_bytes(index & 3U));
}
INLINE vu vu_exchange(vu x, uint32_t distance) {
    const vu halves = distance & 2 ? (vu)vextq_u32(x, x, 2) : x;
    return distance & 1 ? (vu)vrev64q_u32(halves) : halves;
}
INLINE vu vu_fetch(const void *vectors, uint32_t count, vu index) {
    const uint8_t *bytes = vectors;
    if (count == 2) {
        const uint8x16x2_t table = {{vld1q_u8(bytes), vld1q_u8(bytes + 16)}};
        return (vu)vqtbl2q_u8(table, lane_bytes(index));
    }
    uint32_t lanes[LANES];
    for (uint32_t i = 0; i < LANES; i++) {
        memcpy(&lanes[i], bytes + sizeof *lanes * index[i], sizeof *lanes);
    }
    return vld1q_u32(lanes);
}
INLINE vf vf_lookup(const float table[16], vu index) {
    const uint8_t *bytes = (const uint8_t *)table;
    const uint8x16x4_t rows = {
        {vld1q_u8(bytes), vld1q_u8(bytes + 16), vld1q_u8(bytes + 32), vld1q_u8(bytes + 48)}};
    return (vf)vqtbl4q_u8(rows, lane_bytes(index & 15U));
}
INLINE vu bytes_lookup(const uint8_t table[16], vu index) {
    return (vu)vqtbl1q_u8(vld1q_u8(table), (uint8x16_t)index);
}
INLINE vu bytes_less(vu a, vu b) {
    return (vu)vcltq_u8((uint8x16_t)a, (uint8x16_t)b);
}
INLINE uint64_t bytes_equal(vu a, vu b) {
    const uint8x16_t digits = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint8x16_t set = vceqq_u8((uint8x16_t)a, (uint8x16_t)b) & digits;
    return vaddv_u8(vget_low_u8(set)) | (uint64_t)vaddv_u8(vget_high_u8(set)) << 8;
}
