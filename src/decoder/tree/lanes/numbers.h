/* A decoder's arithmetic for the lane width of the including file. That file sets FIXED to 1 for
 * fixed point.
 *
 * Float lanes hold a fixed-point value as a multiple of the unit. Narrow lanes, of 8 or 16 bits,
 * hold the number of units as an integer. */
#ifndef POLARCONS_DECODER_TREE_LANES_NUMBERS_H
#define POLARCONS_DECODER_TREE_LANES_NUMBERS_H

#include "decoder/lanes/packed.h"
#include "decoder/tree/job.h"
#if !NARROW
#include "decoder/tree/arithmetic.h"
#endif

/* On 16-bit lanes, metrics and LLRs must stay below this, so that no sum of two reaches NEVER. */
enum { NARROW_CEILING = 1 << 14 };

typedef struct {
    vf highest, lowest; /* of a sum */
    bool smoothed;
} sum_limits;

INLINE vf lane_number(const tree_job *job, float value) {
    return vf_splat((lane_value)(NARROW ? MIN(value / job->limits.unit, NEVER) : value));
}

INLINE float real_number(const tree_job *job, lane_value value) {
    return NARROW && value == NEVER ? INFINITY : (float)value * (NARROW ? job->limits.unit : 1);
}

INLINE sum_limits sum_limits_of(const tree_job *job) {
    const vf highest = lane_number(job, job->limits.internal);
    return (sum_limits){highest, -highest, job->smoothed};
}

/* The LLR of a bit that is seen twice. */
INLINE vf bit_node(const sum_limits *limits, vf a, vf b) {
    const vf sum = vf_sum(a, b);
    if (!FIXED) {
        return sum;
    }
    const vf within = vf_max(vf_min(sum, limits->highest), limits->lowest);
#if NARROW
    return within;
#else
    return limits->smoothed ? within + (sum - within) * SMOOTHED_LEAK : within;
#endif
}

#if NARROW
/* The integer versions of the functions in tree/arithmetic.h. They always use min-sum. */
INLINE vf check_node(vf a, vf b, bool exact) {
    (void)exact;
    return vf_max(vf_min(a, b), -vf_max(a, b));
}

INLINE vf zero_penalty(vf llr, bool exact) {
    (void)exact;
    return vf_max(-llr, vf_splat(0));
}
#endif

/* The LLRs of a node's left child, from `count` pairs. */
INLINE void check_nodes(const vf *llr, uint32_t count, bool exact, vf *restrict child) {
    if (!FIXED && exact) {
        for (size_t j = 0; j < count; j++) {
            child[j] = check_node(llr[j], llr[count + j], true);
        }
    } else {
        UNROLL
        for (size_t j = 0; j < count; j++) {
            child[j] = check_node(llr[j], llr[count + j], false);
        }
    }
}

/* The LLRs of a node's right child, if the left child's word is 0. */
INLINE void bit_nodes(const sum_limits *limits, const vf *llr, uint32_t count, vf *restrict child) {
    const sum_limits own = *limits;
    UNROLL
    for (size_t j = 0; j < count; j++) {
        child[j] = bit_node(&own, llr[count + j], llr[j]);
    }
}

#endif
