/* Prunes the branches that cannot change a list decoder's decision.
 *
 * In min-sum, the sent path's final metric is at most the sum of the magnitudes of the channel LLRs
 * that have the wrong sign. That sum is the pruning bound. A branch whose metric exceeds the bound
 * can never overtake the sent path or displace a path within the bound, so it is not admitted.
 *
 * Pruning puts the remaining paths into different slots, and slots decide ties. A pass is therefore
 * repeated without pruning if the paths within the bound ever fill the list, or if the sent path is
 * not the best. A surrogate may break ties differently, so it never repeats a pass. Its bound is
 * raised by `reach`, the greatest margin that it must report faithfully.
 *
 * A pass can also end early. Once no new branch can catch up (see late_branches.h), the sent path
 * has won if it is the only path within the bound. The remaining bits of every word are then 0. */
#ifndef POLARCONS_DECODER_SHORTCUTS_LANES_PRUNING_H
#define POLARCONS_DECODER_SHORTCUTS_LANES_PRUNING_H

#include "decoder/scl/lanes/paths.h"
#include "decoder/shortcuts/lanes/entries.h"
#include "decoder/tree/lanes/node.h"

/* The bound comes into force once it is less than BOUND_NEAR + BOUND_DOUBLING * log2(slots) above
 * the best path's metric, in LLR units. With a wider gap, the paths within the bound would fill the
 * list, and the pass would have to be repeated. */
#define BOUND_NEAR 4.0F
#define BOUND_DOUBLING 6.0F

/* Pruning pauses when it fails too often. Each repeated pass adds BACKOFF_STEP to a counter, and
 * each new pass subtracts 1. No bound is used while the counter is above BACKOFF_LIMIT. */
enum { BACKOFF_STEP = 8, BACKOFF_LIMIT = 16 };

/* Whether this job may prune. A list of two gains nothing, because a single branch fills it. */
INLINE bool may_have_bound(const walk *w) {
    return w->list->pruning.is_surrogate ||
           (!w->watched && !w->needs.exact && !w->needs.saturates && w->list->list_size > 2);
}

/* Computes the pruning bound, with a frame in each 32-bit lane. Adding 1 allows for rounding. */
static vf bounds_of(const list_job *list, const vf *llr, uint32_t n) {
    const tree_job *job = &list->tree;
    vf sums[2] = {lane_number(job, 1),
                  lane_number(job, list->pruning.is_surrogate ? list->pruning.reach : 0)};
    for (size_t j = 0; j < n; j += 2) {
        sums[0] = vf_sum(sums[0], zero_penalty(llr[j], false));
        sums[1] = vf_sum(sums[1], zero_penalty(llr[j + 1], false));
    }
    return vf_sum(sums[0], sums[1]);
}

INLINE void start_bound(walk *w, bool used, vf bound) {
    const float near = BOUND_NEAR + BOUND_DOUBLING * (float)ceil_log2(w->slots);
    w->prunes = used && !w->list->pruning.is_surrogate;
    w->bound = w->list->pruning.is_surrogate ? bound : vf_splat(NEVER);
    w->crowding = vf_splat(NEVER);
    w->coming_bound = bound;
    w->approach = vf_difference(bound, lane_number(w->job, near));
}

INLINE void watch_bound(walk *w) {
    if (w->prunes) {
        const vmask is_near = vf_less(w->approach, least_of(w, w->metric));
        w->bound = vf_select(is_near, w->coming_bound, vf_splat(NEVER));
    }
}

/* Call this after a fork, to record whether the paths within the bound have filled the list. */
INLINE void note_crowding(walk *w) {
    if (w->prunes) {
        const vmask applies = vf_less(w->bound, vf_splat(NEVER));
        w->crowding = vf_min(w->crowding, vf_select(applies, w->worst, w->bound));
    }
}

/* If N times the bound is below this value, rounding changes a float metric by less than 1/4. */
#define ROUNDING_IS_SMALL 0x1p21F

/* The words of 32 bits after which each frame's pass may end. */
INLINE vu earliest_ends(const list_job *list, const vf *llr, vf bounds) {
    const tree_job *job = &list->tree;
    const uint32_t n = job->plan->n;
    const vu never = vu_splat(ALL_BITS);
    if (n <= 32 || job->plan->levels > 1 || list->pruning.is_surrogate || job->smoothed ||
        list->pruning.backoff > BACKOFF_LIMIT) {
        return never;
    }
    const vu ends = list->pruning.end_words != NULL ? *(const vu *)list->pruning.end_words
                                                    : WIDTH_NAME(end_words)(job, llr);
    const vf most = lane_number(job, NARROW ? INFINITY : ROUNDING_IS_SMALL / (float)n);
    return vu_select(vf_less(bounds, most), ends, never);
}

/* Whether every frame has passed its earliest end with just one path within the bound. Counting the
 * paths of all frames together is enough, because bound_held rejects the pass if any frame's sent
 * path is outside the bound. */
INLINE bool is_decided_at(const walk *w, uint32_t index) {
    const vu word = vu_splat(index / 32);
    if (!w->prunes || !vmask_all(vu_equal(vu_max(w->earliest_end, word), word))) {
        return false;
    }
    uint32_t within = 0;
    EACH_VECTOR(v, w) {
        within += vmask_count(vf_less(w->metric[v], w->coming_bound));
    }
    return within * SLOTS(w) == LANES;
}

/* Whether the paths within the bound never filled the list, and the sent path ended within the
 * bound. `sent` is the sent path's final metric. */
INLINE bool bound_held(const walk *w, vf sent) {
    return !vmask_any(vf_less(w->crowding, w->coming_bound)) &&
           vmask_all(vf_less(sent, w->coming_bound));
}

#endif
