/* Elementary functions from sums and products alone, since each libm rounds in its own way.
 * The coefficients are Chebyshev fits; each comment gives the greatest error in floats. */
#ifndef POLARCONS_SUPPORT_VECTOR_ELEMENTARY_H
#define POLARCONS_SUPPORT_VECTOR_ELEMENTARY_H

#include "support/vector/vector.h"

#define LN_2 0.693147181F

/* c[0] + c[1] x + ... for an even count. Terms go in pairs, to halve the chain of waits. */
INLINE vf polynomial(vf x, const float *c, uint32_t count) {
    const vf square = x * x;
    vf sum = x * c[count - 1] + c[count - 2];
    UNROLL
    for (uint32_t i = count - 2; i > 0; i -= 2) {
        sum = sum * square + (x * c[i - 1] + c[i - 2]);
    }
    return sum;
}

/* ln x for a normal x > 0, to 3e-7 of its value. x = 2^e m with m between 1/sqrt 2 and sqrt 2. */
INLINE vf vf_log(vf x) {
    static const float c[] = {0.999999943F, -0.500003631F, 0.333351141F, -0.249700717F,
                              0.19898565F,  -0.172470133F, 0.162341898F, -0.101340567F};
    const vu exponent = (as_bits(x) - 0x3F3504F3U) & 0xFF800000U;
    const vf excess = as_floats(as_bits(x) - exponent) - 1.0F;
    return excess * polynomial(excess, c, 8) + vf_from_int(exponent) * (LN_2 / 0x1p23F);
}

/* exp(-x) for x >= 0, to 4e-6 of its value. It stops at exp(-60), clear of subnormal numbers. */
INLINE vf vf_exp_negative(vf x) {
    static const float c[] = {1.0F,          0.693147207F,  0.240221074F,
                              0.0555032721F, 0.0096760371F, 0.00134004322F};
    const float rounder = 0x1.8p23F; /* adding it leaves the nearest integer in the low bits */
    const vf power = vf_min(x, vf_splat(60.0F)) * (-1 / LN_2);
    const vf whole = power + rounder;
    const vf fraction = power - (whole - rounder);
    return as_floats(as_bits(polynomial(fraction, c, 6)) + (as_bits(whole) << 23));
}

/* ln(1 + exp(-x)) is below 4e-7 from here on, and counts as 0. */
#define SOFTPLUS_END 15.0F

/* ln(1 + exp(-x)) for x >= 0, within 8e-6: eight quartics, picked by the top bits of x + 1. */
INLINE vf vf_softplus_negative(vf x) {
    static const float c[5][8] = {
        {0.693147208F, 0.693345174F, 0.698497434F, 0.708209403F, 0.594793503F, 0.292926208F,
         0.0661642761F, 0.00454714665F},
        {-0.500002671F, -0.501365633F, -0.519422284F, -0.541982349F, -0.404547975F, -0.155818944F,
         -0.0257946156F, -0.00128213826F},
        {0.125040186F, 0.128642437F, 0.152740931F, 0.172313669F, 0.109457852F, 0.0319656191F,
         0.00380547265F, 0.000136116792F},
        {-0.000200910402F, -0.00457435224F, -0.0191449826F, -0.0266681681F, -0.0137944287F,
         -0.00298049922F, -0.000251215424F, -6.44315621e-06F},
        {-0.00486166136F, -0.00278600162F, 0.000591884159F, 0.00167336634F, 0.000676041021F,
         0.00010608703F, 6.24962837e-06F, 1.14659661e-07F}};
    /* Doubling moves the first piece to index 0. */
    const vf shifted = x + 1.0F;
    const vu piece = as_bits(shifted + shifted) >> 22;
    vf sum = vf_lookup(c[4], piece);
    UNROLL
    for (uint32_t i = 4; i > 0; i--) {
        sum = sum * x + vf_lookup(c[i - 1], piece);
    }
    return vf_select(vf_less(shifted, vf_splat(SOFTPLUS_END + 1)), sum, vf_splat(0));
}

/* ln Q(x) for x from 0 to 13, within 2e-6 plus the rounding of x^2 / 2. */
INLINE vf vf_log_normal_tail(vf x) {
    static const float c[] = {0.133065763F, 0.13152735F,    0.128080868F,   0.0549886219F,
                              0.106680515F, -0.0222369535F, -0.0533995465F, 0.0212935288F};
    const vf t = 3.0F / (x + 3.0F);
    return vf_log(t * polynomial(t, c, 8)) - x * x * 0.5F;
}

#endif
