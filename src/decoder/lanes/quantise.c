/* From a channel's LLRs to those of a fixed-point decoder. */
#include "decoder/lanes/packed.h"

/* Halves go up. Adding 2^23 rounds them to even, and adding a half first would round twice. */
INLINE vf rounded(vf magnitude) {
    const vf even = (magnitude + 0x1p23F) - 0x1p23F;
    return vf_select(vf_equal(magnitude - even, vf_splat(0.5F)), even + 1.0F, even);
}

/* Beyond the limit it rises as a blurred sum does, and levels off below 1.5 limits. */
INLINE vf softly_limited(vf magnitude, float limit) {
    const vf within = vf_min(magnitude, vf_splat(limit));
    const vf excess = magnitude - within;
    return within + excess / (excess + limit / (2 * BLURRED_LEAK)) * (limit / 2);
}

void ISA_NAME(quantise)(const decode_job *job, float *llr) {
    const number_limits limits = job->limits;
    const uint32_t n = job->plan->n;
    vf *values = (vf *)llr;
    for (uint32_t j = 0; job->blurred && j < n; j++) {
        values[j] = vf_flip(softly_limited(vf_abs(values[j]), limits.channel), as_bits(values[j]));
    }
    for (uint32_t j = 0; !job->blurred && j < n; j++) {
        const vf units = vf_min(vf_abs(values[j]), vf_splat(limits.channel)) * (1 / limits.unit);
        values[j] = vf_flip(rounded(units) * limits.unit, as_bits(values[j]));
    }
}

/* Adding the rounder rounds halves to even, and leaves the count of units in the low bits. */
void ISA_NAME(round_roughly)(const decode_job *job, float slope, float offset,
                             const float *values) {
    const vf rounder = vf_splat(0x1.8p23F * job->limits.unit);
    const vf highest = vf_splat(job->limits.channel);
    const uint32_t n = job->plan->n;
    vu *integers = job->integers;
    UNROLL
    for (uint32_t j = 0; j < n; j++) {
        const vf llr = ((const vf *)values)[j] * slope + offset;
        integers[j] = as_bits(vf_max(vf_min(llr, highest), -highest) + rounder) - as_bits(rounder);
    }
}
