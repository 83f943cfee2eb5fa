/* Computes SC's LLRs along the sent path only, with one frame in each lane. The sent word is 0, so
 * no decisions, partial sums or sign flips are needed. SC makes no error and meets no tie exactly
 * if every information bit's LLR on this path is positive. The including file sets FIXED. */
#ifndef POLARCONS_DECODER_SHORTCUTS_LANES_SENT_PATH_H
#define POLARCONS_DECODER_SHORTCUTS_LANES_SENT_PATH_H

#include "decoder/shortcuts/lanes/entries.h"
#include "decoder/tree/lanes/numbers.h"

typedef struct {
    sum_limits limits;
    const uint8_t *kinds;
    vf *tree;
    bool exact;
} sent_walk;

/* Gives the least LLR of an information bit, or of a node made of them. */
typedef vf follower(const sent_walk *w, uint32_t node, uint32_t size, const vf *llr);

INLINE vf follow_node(const sent_walk *w, uint32_t node, uint32_t size, const vf *llr, vf *child,
                      follower *descend) {
    vf least = vf_splat(NEVER);
    if (w->kinds[node] == NODE_FREE) {
        UNROLL
        for (size_t j = 0; j < size; j++) {
            least = vf_min(least, llr[j]);
        }
    } else if (w->kinds[node] == NODE_MIXED) {
        if (w->kinds[2 * node] >= NODE_FREE) {
            check_nodes(llr, size / 2, w->exact, child);
            least = descend(w, 2 * node, size / 2, child);
        }
        bit_nodes(&w->limits, llr, size / 2, child);
        least = vf_min(least, descend(w, 2 * node + 1, size / 2, child));
    }
    return least;
}

INLINE vf follow_1(const sent_walk *w, uint32_t node, uint32_t size, const vf *llr) {
    (void)size;
    return w->kinds[node] == NODE_FREE ? llr[0] : vf_splat(NEVER);
}

/* Small nodes have a constant size, so that their LLRs stay in registers. */
#define SMALL_FOLLOWER(linkage, size, half)                                                        \
    linkage vf follow_##size(const sent_walk *w, uint32_t node, uint32_t ignored, const vf *llr) { \
        (void)ignored;                                                                             \
        vf child[half];                                                                            \
        return follow_node(w, node, size, llr, child, follow_##half);                              \
    }
SMALL_FOLLOWER(INLINE, 2, 1)
SMALL_FOLLOWER(INLINE, 4, 2)
SMALL_FOLLOWER(INLINE, 8, 4)
SMALL_FOLLOWER(static, 16, 8)

static vf follow_any(const sent_walk *w, uint32_t node, uint32_t size, const vf *llr) {
    if (size == 16) {
        return follow_16(w, node, size, llr);
    }
    return size == 1 ? follow_1(w, node, size, llr)
                     : follow_node(w, node, size, llr, w->tree + size / 2, follow_any);
}

INLINE sent_walk sent_walk_of(const tree_job *job) {
    return (sent_walk){sum_limits_of(job), job->plan->kinds, (vf *)job->tree, job->exact};
}

INLINE vf least_on_sent_path(const tree_job *job, const void *llr) {
    const sent_walk w = sent_walk_of(job);
    const code_plan *plan = job->plan;
    vf least = vf_splat(NEVER);
    for (uint32_t level = 0; level < plan->levels; level++) {
        least = vf_min(least, follow_any(&w, plan->first_level + level, plan->level_length,
                                         (const vf *)llr + (size_t)level * plan->level_length));
    }
    return least;
}

#endif
