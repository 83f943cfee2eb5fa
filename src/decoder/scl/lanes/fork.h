/* The list decoder's steps at the leaves of the tree: frozen nodes, hard decisions and forks. */
#ifndef POLARCONS_DECODER_SCL_LANES_FORK_H
#define POLARCONS_DECODER_SCL_LANES_FORK_H

#include "decoder/scl/lanes/admit.h"
#include "decoder/scl/lanes/odds.h"
#include "decoder/scl/lanes/saturation.h"
#include "decoder/shortcuts/lanes/pruning.h"
#include "decoder/tree/lanes/node.h"

/* What the path in vector v pays for bit j of a known word. */
INLINE vf known_penalty(const walk *w, const vf *llr, const vu *bits, uint32_t j, uint32_t v,
                        bool exact) {
    (void)w;
    const vf value = llr[j * ROW(w) + v];
    return zero_penalty(
        bits != NULL ? vf_flip(value, bits[j / LANE_BITS * ROW(w) + v] << j % LANE_BITS) : value,
        exact);
}

INLINE void pass_frozen(walk *w, const vf *llr, uint32_t size, const vu *bits, extras needs) {
    EACH_VECTOR(v, w) {
        vf penalty = known_penalty(w, llr, bits, 0, v, needs.exact);
        if (needs.exact) {
            for (uint32_t j = 1; j < size; j++) {
                penalty = vf_sum(penalty, known_penalty(w, llr, bits, j, v, true));
            }
        } else {
            UNROLL_ROWS
            for (uint32_t j = 1; j < size; j++) {
                penalty = vf_sum(penalty, known_penalty(w, llr, bits, j, v, false));
            }
        }
        if (FIXED && size > 1 && vmask_any(vf_less(w->limits.highest, penalty))) {
            penalty = saturated_penalty(w, llr + v, size, bits != NULL ? bits + v : NULL, penalty);
        }
        w->metric[v] = grown(w, w->metric[v], penalty, needs);
    }
    if (size > 2) {
        watch_bound(w);
    }
    w->worst = worst_of(w, w->metric);
}

/* Takes hard decisions for a node without frozen bits, if no branch could enter the list. In
 * min-sum, no leaf's |LLR| is below the least |LLR| of the node, so every branch pays at least that
 * much. In exact arithmetic, |LLR| may shrink by ln 2 in each layer, and `slack` allows for that
 * loss. Exact LLRs must also be so large that following their signs adds nothing to the metric. */
INLINE bool try_hard_decisions(walk *w, const vf *llr, uint32_t size, uint32_t first, vu *bits,
                               extras needs) {
    (void)first;
    if (needs.bit_by_bit ||
        (w->watched && (needs.exact || (needs.saturates && branch_may_saturate(w))))) {
        return false;
    }
#if NARROW
    const vf slack = vf_splat(0);
    const vf floor = vf_splat(1);
#else
    const vf slack = vf_splat(needs.exact ? (float)MIN(size / 2, 20) : 0);
    const vf floor = vf_splat(needs.exact ? SOFTPLUS_END : 0x1p-126F);
#endif
    vf branch = vf_splat(NEVER);
    vf least = branch;
    EACH_VECTOR(v, w) {
        const vf price = least_magnitude(w, llr, size, v) - slack;
        least = vf_min(least, price);
        branch = vf_min(branch, vf_sum(w->metric[v], price));
    }
    const vmask forks = vf_less(branch, w->worst);
    const vmask doubtful = vf_less(least, floor);
    if (vmask_any(forks | doubtful)) {
        return false;
    }
    pack_signs(w, llr, size, bits);
    if (w->watched) {
        for (uint32_t k = 0; k < words_for(size); k++) {
            EACH_VECTOR(v, w) {
                w->wrong[v] |= bits[k * ROW(w) + v];
            }
        }
        w->margin = vf_min(w->margin, vf_difference(branch, sent_metric(w)));
    }
    if (needs.saturates) {
        subtract_least_metric(w);
    }
    return true;
}

/* Updates the margin and the trace after a fork. `followed` holds the paths' metrics from before
 * any branch was admitted. */
INLINE void watch_fork(walk *w, uint32_t index, const vf *followed, const vf *branch,
                       const vu *bits, const vu *origin, extras needs) {
    vu wrong[ROW_LIMIT];
    vf evicted[ROW_LIMIT];
    vf discarded = vf_splat(NEVER);
    EACH_VECTOR(v, w) {
        wrong[v] = moved_bits(w, w->wrong, origin, v) | bits[v];
        evicted[v] = vf_select(vu_equal(origin[v], own_slots(v)), vf_splat(NEVER), followed[v]);
        discarded = vf_min(discarded, vf_min(evicted[v], branch[v]));
    }
    EACH_VECTOR(v, w) {
        w->wrong[v] = wrong[v];
    }
    w->margin = vf_min(w->margin, vf_difference(discarded, sent_metric(w)));
#if NARROW
    (void)index;
    (void)needs;
#else
    if (needs.bit_by_bit) {
        trace_odds(w, index, branch, evicted);
    }
#endif
}

INLINE void decide_bit(walk *w, const vf *llr, uint32_t index, vu *bits, vu *origin, extras needs) {
#if !FIXED
    if (needs.exact) {
        EACH_VECTOR(v, w) {
            w->metric[v] += vf_softplus_negative(vf_abs(llr[v]));
        }
        w->worst = worst_of(w, w->metric);
    }
#endif
    const vu tie = w->ties[index / LANE_BITS] << index % LANE_BITS;
    vf followed[ROW_LIMIT];
    vf branch[ROW_LIMIT];
    vu hard[ROW_LIMIT];
    vf best = branch[0] = vf_splat(NEVER);
    EACH_VECTOR(v, w) {
        followed[v] = w->metric[v];
        branch[v] = grown(w, w->metric[v], vf_abs(llr[v]), needs);
        best = v == 0 ? branch[v] : vf_min(best, branch[v]);
        bits[v] = hard[v] = hard_decision(llr[v], tie);
    }
    stay_in_place(w, origin);
    if (vmask_any(vf_less(best, w->worst))) {
        admit_branches(w, branch, origin, needs.bit_by_bit);
        note_crowding(w);
        EACH_VECTOR(v, w) {
            bits[v] = vu_select(vu_equal(origin[v], own_slots(v)), hard[v],
                                moved_bits(w, hard, origin, v) ^ SIGN_BIT);
        }
        if (needs.summing) {
            move_sums(w, origin);
        }
    }
    if (w->watched) {
        watch_fork(w, index, followed, branch, bits, origin, needs);
    }
    if (needs.saturates) {
        subtract_least_metric(w);
    }
}

#endif
