/* Spares a list the forks that cannot matter, where only its decision is wanted.
 *
 * With min-sum, the sent path ends on at most the sum of the channel's wrong LLRs. That is the
 * pruning bound. A path beyond it never overtakes the sent one, nor displaces any path within it,
 * so it is not let in. This moves the others to different slots, which decides ties. So a pass is
 * done again in full if the paths within the bound ever fill the list, or if the sent path is not
 * the best. A surrogate needs no such care, and its bound lies further off by the margin that it
 * asks for.
 *
 * A sent path that is alone within the bound after the last late rival has won. The pass ends
 * there, and the rest of every word is 0. */
#ifndef POLARCONS_DECODER_SHORTCUTS_LANES_PRUNING_H
#define POLARCONS_DECODER_SHORTCUTS_LANES_PRUNING_H

#include "decoder/scl/lanes/paths.h"
#include "decoder/shortcuts/lanes/entries.h"
#include "decoder/tree/lanes/node.h"

/* A bound applies once it lies less than so far above the best path, in LLRs: from further off,
 * the list would fill. Each doubling of the list allows more. */
#define BOUND_NEAR 4.0F
#define BOUND_DOUBLING 6.0F

/* A pass that is done again adds so much to a backoff, and every pass pays back 1. While the
 * backoff is above the limit no bound is used. */
enum { BACKOFF_STEP = 8, BACKOFF_LIMIT = 16 };

/* A rival in a list of two always fills it. */
INLINE bool may_have_bound(const walk *w) {
    return w->list->pruning.is_surrogate ||
           (!w->watched && !w->needs.exact && !w->needs.saturates && w->list->list_size > 2);
}

/* For a frame in each 32-bit lane: a little more than that sum, whatever floats lose to rounding.
 */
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

/* After a fork. */
INLINE void note_crowding(walk *w) {
    if (w->prunes) {
        const vmask applies = vf_less(w->bound, vf_splat(NEVER));
        w->crowding = vf_min(w->crowding, vf_select(applies, w->worst, w->bound));
    }
}

/* With N times the bound below this, float metrics lose under a quarter of an LLR to rounding. */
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

/* A frame whose sent path is not within the bound fails bound_held. So it is enough to count
 * the paths of all frames together. */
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

/* `sent` is the sent path's final metric. */
INLINE bool bound_held(const walk *w, vf sent) {
    return !vmask_any(vf_less(w->crowding, w->coming_bound)) &&
           vmask_all(vf_less(sent, w->coming_bound));
}

#endif
