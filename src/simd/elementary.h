/* Elementary functions from sums and products alone, since each libm rounds in its own way.
 * The coefficients are Chebyshev fits; each comment gives the greatest error in floats. */
#ifndef POLARCONS_SIMD_ELEMENTARY_H
#define POLARCONS_SIMD_ELEMENTARY_H

#include "simd/vector.h"

#define LN_2 0.693147181F

/* Evaluates c[0] + c[1] x + ... for an even count. Taking the terms in pairs halves the chain of
 * dependent operations. */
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

/* ln(1 + exp(-x)) is below 7e-6 from here on, and counts as 0. */
#define SOFTPLUS_END 12.0F

/* ln(1 + exp(-x)) for x >= 0, within 7e-5. The top bits of x + 4 pick one of sixteen parabolas:
 * the first eight cover x from 4 to 12, and the others 0 to 4. */
INLINE vf vf_softplus_negative(vf x) {
    static const float c[3][16] = {
        {0.174169252F, 0.0897261241F, 0.0438897441F, 0.0206927219F, 0.00948845666F, 0.0042563713F,
         0.00187550872F, 0.000814202517F, 0.693129807F, 0.689128912F, 0.666449398F, 0.613896657F,
         0.534856515F, 0.442559025F, 0.350748422F, 0.268598294F},
        {-0.0611778625F, -0.0269480528F, -0.0114940745F, -0.00480045538F, -0.00197487717F,
         -0.000803116548F, -0.000323591398F, -0.000129389413F, -0.499442674F, -0.484588675F,
         -0.439784211F, -0.369743685F, -0.290461474F, -0.216319151F, -0.154848416F, -0.107710039F},
        {0.00553953295F, 0.00206827471F, 0.000765054716F, 0.000282016779F, 0.00010382533F,
         3.82056546e-05F, 1.40564896e-05F, 5.171285e-06F, 0.122762527F, 0.108773264F, 0.0865344571F,
         0.0631439424F, 0.0432370404F, 0.0283352689F, 0.0180402109F, 0.0112753366F}};
    const vf shifted = x + 4.0F;
    const vu piece = as_bits(shifted) >> 20;
    const vf sum =
        (vf_lookup(c[2], piece) * x + vf_lookup(c[1], piece)) * x + vf_lookup(c[0], piece);
    return vf_select(vf_less(shifted, vf_splat(SOFTPLUS_END + 4)), sum, vf_splat(0));
}

#endif
