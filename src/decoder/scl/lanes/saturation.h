/* Saturation and normalisation of a list's path metrics in fixed point. */
#ifndef POLARCONS_DECODER_SCL_LANES_SATURATION_H
#define POLARCONS_DECODER_SCL_LANES_SATURATION_H

#include "decoder/scl/lanes/paths.h"

/* Whether metrics can saturate. On narrow lanes, a pass is abandoned when a metric reaches
 * NARROW_CEILING, so a higher limit never applies. Smoothed blocks and surrogates have no limit. */
INLINE bool limit_is_in_reach(const list_job *list) {
    const tree_job *job = &list->tree;
    return NARROW ? job->limits.metric < NARROW_CEILING * job->limits.unit
                  : !job->smoothed && !list->pruning.is_surrogate;
}

/* Adds a penalty to a metric, saturating if needed. An empty slot keeps the metric NEVER. */
INLINE vf grown(walk *w, vf metric, vf penalty, extras needs) {
    const vf sum = vf_sum(metric, penalty);
    if (needs.saturates) {
        return vf_max(metric, vf_min(sum, w->highest_metric));
    }
    if (NARROW) {
        w->risen |= as_bits(sum) & ~as_bits(metric);
    }
    return sum;
}

INLINE bool branch_may_saturate(const walk *w) {
    return vmask_any(vf_less(w->highest_metric - w->limits.highest, w->worst));
}

INLINE vf lowered(vf metric, vf amount) {
    return NARROW ? vf_select(vf_equal(metric, vf_splat(NEVER)), metric, metric - amount)
                  : metric - amount;
}

INLINE void subtract_least_metric(walk *w) {
    const vf least = least_of(w, w->metric);
    EACH_VECTOR(v, w) {
        w->metric[v] = lowered(w->metric[v], least);
    }
    w->worst = lowered(w->worst, least);
}

/* The penalty of one vector of paths for a node whose word is known, summed leaf by leaf with
 * saturation. `plain` is the penalty summed over the node's own LLRs. The two are equal while
 * `plain` is within the limit, because a clipped LLR still outweighs all the LLRs that disagree
 * with the word. */
OUT_OF_LINE vf saturated_penalty(const walk *w, const vf *llr, uint32_t size, const vu *bits,
                                 vf plain) {
    vf *node = (vf *)w->list->frozen_node;
    for (uint32_t j = 0; j < size; j++) {
        node[j] =
            vf_flip(llr[j * ROW(w)],
                    bits != NULL ? bits[j / LANE_BITS * ROW(w)] << j % LANE_BITS : vu_splat(0));
    }
    for (uint32_t half = size / 2; half > 0; half /= 2) {
        for (uint32_t j = half; j < size; j = (j + 1) | half) {
            const vf upper = node[j - half];
            node[j - half] = check_node(upper, node[j], false);
            node[j] = bit_node(&w->limits, node[j], upper);
        }
    }
    vf penalty = vf_splat(0);
    for (uint32_t j = 0; j < size; j++) {
        penalty = vf_sum(penalty, zero_penalty(node[j], false));
    }
    return vf_select(vf_less(w->limits.highest, plain), penalty, plain);
}

#endif
