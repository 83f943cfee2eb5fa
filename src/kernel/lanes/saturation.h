/* What fixed point changes in a list's metrics. Part of list.h. */
#ifndef POLARCONS_KERNEL_LANES_SATURATION_H
#define POLARCONS_KERNEL_LANES_SATURATION_H

INLINE bool metrics_saturate(const walk *w) {
    return FIXED && !w->job->blurred;
}

/* An empty slot stays empty. */
INLINE vf grown(const walk *w, vf metric, vf penalty) {
    const vf sum = metric + penalty;
    return metrics_saturate(w) ? vf_max(metric, vf_min(sum, vf_splat(w->job->limits.metric))) : sum;
}

INLINE bool rival_may_saturate(const walk *w) {
    const number_limits *limits = &w->job->limits;
    return metrics_saturate(w) &&
           vmask_any(vf_less(vf_splat(limits->metric - limits->internal), w->worst));
}

INLINE void subtract_least_metric(walk *w) {
    if (metrics_saturate(w)) {
        const vf least = least_of(w, w->metric);
        EACH_VECTOR(v, w) {
            w->metric[v] -= least;
        }
        w->worst -= least;
    }
}

/* What one vector of paths pays, bit by bit, for a known word. `plain` is the sum over the node's
 * own LLRs. While that is within the limit it is the same, since an LLR that was cut still
 * outweighs all that speak against the word. */
OUT_OF_LINE vf saturated_penalty(const walk *w, const vf *llr, uint32_t size, const vu *bits,
                                 vf plain) {
    const vmask beyond = vf_less(vf_splat(w->job->limits.internal), plain);
    if (!vmask_any(beyond)) {
        return plain;
    }
    vf *node = (vf *)w->job->frozen_node;
    for (uint32_t j = 0; j < size; j++) {
        node[j] = vf_flip(llr[j * ROW(w)],
                          bits != NULL ? bits[j / 32 * ROW(w)] << (j % 32) : vu_splat(0));
    }
    for (uint32_t half = size / 2; half > 0; half /= 2) {
        for (uint32_t j = half; j < size; j = (j + 1) | half) {
            const vf upper = node[j - half];
            node[j - half] = check_node(upper, node[j], false);
            node[j] = bit_node(w, node[j], upper);
        }
    }
    vf penalty = vf_splat(0);
    for (uint32_t j = 0; j < size; j++) {
        penalty += zero_penalty(node[j], false);
    }
    return vf_select(beyond, penalty, plain);
}

#endif
