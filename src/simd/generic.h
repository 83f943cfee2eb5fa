/* Operations that the compiler's vector extensions provide on every processor. A vector is
 * VECTOR_BYTES bytes of lane_value elements. */
#define LANES (VECTOR_BYTES * 8U / LANE_BITS)

typedef lane_value vf __attribute__((vector_size(VECTOR_BYTES)));
typedef lane_word vu __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t vector_of_int32 __attribute__((vector_size(VECTOR_BYTES)));

/* Subtracting 0, unlike adding it, keeps the sign of -0. */
INLINE vf vf_splat(lane_value x) {
    return x - (vf){0};
}
INLINE vu vu_splat(uint32_t x) {
    return (vu){0} + (lane_word)x;
}
INLINE vu as_bits(vf x) {
    return (vu)x;
}
INLINE vf as_floats(vu bits) {
    return (vf)bits;
}
#if !NARROW
INLINE vf vf_from_int(vu x) {
    return __builtin_convertvector((vector_of_int32)x, vf);
}
#endif

/* AVX-512 has masks of its own. */
#if VECTOR_BYTES < 64
typedef vu vmask;

INLINE vmask vf_less(vf a, vf b) {
    return (vmask)(a < b);
}
INLINE vmask vf_equal(vf a, vf b) {
    return (vmask)(a == b);
}
INLINE vmask vu_equal(vu a, vu b) {
    return (vmask)(a == b);
}
INLINE vu vu_count_less(vu count, vu a, vu b) {
    typedef __typeof__(a < b) signed_lanes;
    return count - (vu)((signed_lanes)a < (signed_lanes)b);
}
#endif
