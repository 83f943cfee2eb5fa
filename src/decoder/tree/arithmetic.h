/* The arithmetic of a decoder. The reference uses it on one lane, and the kernel on many. */
#ifndef POLARCONS_DECODER_TREE_ARITHMETIC_H
#define POLARCONS_DECODER_TREE_ARITHMETIC_H

#include "decoder/settings.h"
#include "simd/elementary.h"

/* The LLR of the sum of two bits. With c(x) = ln(1 + exp(-x)), its exact magnitude is
 * min(|a|, |b|) - c(||a| - |b||) + c(|a| + |b|); min-sum keeps the first term. */
INLINE vf check_node(vf a, vf b, bool exact) {
    vf magnitude = vf_least_magnitude(a, b);
    if (exact) {
        const vf loss = vf_softplus_negative(vf_abs(vf_abs(a) - vf_abs(b))) -
                        vf_softplus_negative(vf_abs(a) + vf_abs(b));
        /* Rounding must neither change the sign nor make a tie. */
        magnitude = vf_max(magnitude - loss, vf_min(magnitude, vf_splat(1e-20F)));
    }
    return vf_flip(magnitude, as_bits(a) ^ as_bits(b));
}

/* What a path's metric gains by deciding 0: ln(1 + exp(-llr)), or its min-sum form. */
INLINE vf zero_penalty(vf llr, bool exact) {
    const vf against = vf_max(0.0F - llr, vf_splat(0));
    return exact ? against + vf_softplus_negative(vf_abs(llr)) : against;
}

/* DSCF's flip metric, as -ln of the product that Chandesris et al. define (see dscf/reference.c).
 * For bit i it is alpha |L_i| plus the sum of ln(1 + exp(-alpha |L_j|)) over the information bits j
 * <= i. Call this on each information bit in order. The bit with the least metric is flipped
 * first. */
INLINE vf flip_metric(vf llr, float alpha, vf *running_sum) {
    const vf scaled = vf_abs(llr) * alpha;
    *running_sum += vf_softplus_negative(scaled);
    return *running_sum + scaled;
}

#endif
