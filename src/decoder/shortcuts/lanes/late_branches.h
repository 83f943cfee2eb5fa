/* Finds the last bit at which a branch could leave a list's sent path and still catch up with it.
 * There is a frame in each 32-bit lane, or in each byte. The including file sets FIXED.
 *
 * A branch pays the LLR of the bit at which it forks. From that bit on, the sent path pays at most
 * the magnitudes of the wrong-signed LLRs in the remaining nodes. The branch cannot catch up if its
 * payment is the greater of the two. */
#ifndef POLARCONS_DECODER_SHORTCUTS_LANES_LATE_BRANCHES_H
#define POLARCONS_DECODER_SHORTCUTS_LANES_LATE_BRANCHES_H

#include "decoder/shortcuts/lanes/sent_path.h"

/* The state of the search, which runs from the last bit towards the first. */
typedef struct {
    sent_walk path;
    vf to_pay; /* the most that the sent path pays from the current node on */
    /* The index of the 32-bit word that follows the last bit at which a branch could catch up. It
     * is 0 until such a bit is found. */
    vu end_words;
} branch_search;

INLINE vmask is_open(const branch_search *search) {
    return vu_equal(search->end_words, vu_splat(0));
}

/* Subtracting 1 allows for rounding in floats, and for a sum that saturated on narrow lanes. */
INLINE vmask may_catch_up(const branch_search *search, vf llr) {
    const vmask affordable = vf_less(vf_difference(llr, vf_splat(1)), search->to_pay);
    return is_open(search) & affordable;
}

/* A frame has two 16-bit lanes, so a vector holds an even bit's LLR and the next odd one's. */
#define PAIRED (LANE_BITS == 16)
enum { BITS_A_VECTOR = PAIRED ? 2 : 1 };

INLINE vf other_half(vf x) {
#if PAIRED
    return as_floats(vu_exchange(as_bits(x), 1));
#else
    return x;
#endif
}

INLINE vf least_leaf(const branch_search *search, uint32_t node, const vf *llr) {
    if (!PAIRED) {
        return follow_16(&search->path, node, 16, llr);
    }
    vf apart[16];
    UNROLL_WHOLE
    for (uint32_t j = 0; j < 16; j++) {
        apart[j] = j % 2 ? other_half(llr[j / 2]) : llr[j / 2];
    }
    return follow_16(&search->path, node, 16, apart);
}

/* Searches a node of 16 bits. If the node's least LLR is positive, no leaf's LLR is below it. The
 * leaves are therefore computed only if that least LLR would let a branch catch up. */
INLINE void search_16(branch_search *search, uint32_t node, uint32_t first, const vf *llr) {
    vf least[2] = {llr[0], llr[1]};
    vf wrong[2] = {zero_penalty(llr[0], false), zero_penalty(llr[1], false)};
    UNROLL_WHOLE
    for (uint32_t j = 2; j < 16 / BITS_A_VECTOR; j++) {
        least[j % 2] = vf_min(least[j % 2], llr[j]);
        wrong[j % 2] = vf_sum(wrong[j % 2], zero_penalty(llr[j], false));
    }
    const vf lowest = vf_min(least[0], least[1]);
    const vf cost = vf_sum(wrong[0], wrong[1]);
    search->to_pay = vf_sum(search->to_pay, PAIRED ? vf_sum(cost, other_half(cost)) : cost);
    if (vmask_any(may_catch_up(search, vf_min(lowest, other_half(lowest))))) {
        search->end_words = vu_select(may_catch_up(search, least_leaf(search, node, llr)),
                                      vu_splat(first / 32 + 1), search->end_words);
    }
}

static void search_node(branch_search *search, uint32_t node, uint32_t first, uint32_t size,
                        const vf *llr) {
    if (size == 16) {
        search_16(search, node, first, llr);
        return;
    }
    const uint32_t half = size / 2;
    const uint32_t vectors = half / BITS_A_VECTOR;
    vf *child = search->path.tree + vectors;
    bit_nodes(&search->path.limits, llr, vectors, child);
    search_node(search, 2 * node + 1, first + half, half, child);
    if (vmask_any(is_open(search)) && (first > 0 || search->path.kinds[2 * node] >= NODE_FREE)) {
        check_nodes(llr, vectors, false, child);
        search_node(search, 2 * node, first, half, child);
    }
}

vu WIDTH_NAME(end_words)(const tree_job *job, const vf *llr) {
    const uint32_t n = job->plan->n;
    const vu is_second = vu_lane() & vu_splat(BITS_A_VECTOR - 1);
    branch_search search = {sent_walk_of(job), vf_splat(0), is_second};
    if (PAIRED) {
        const vmask is_first = vu_equal(is_second, vu_splat(0));
        vf *paired = search.path.tree + n / 2;
        for (uint32_t j = 0; j < n / 2; j++) {
            paired[j] = vf_select(is_first, llr[2 * j], other_half(llr[2 * j + 1]));
        }
        llr = paired;
    }
    search_node(&search, 1, 0, n, llr);
    return search.end_words;
}

#endif
