/* Spares a list the forks that cannot matter, where only its decision is wanted. Part of list.h.
 *
 * With min-sum, the sent path ends on at most the sum of the channel's wrong LLRs. That is the
 * horizon. A path beyond it never overtakes the sent one, nor displaces any path within it, so it
 * is not let in. This moves the others to different slots, which decides ties. So a pass is done
 * again in full if the paths within the horizon ever fill the list, or if the sent path is not the
 * best. A rough job needs no such care, and its horizon lies further off by the margin that it asks
 * for.
 *
 * A sent path that is alone within the horizon after the last threat has won. The pass ends there,
 * and the rest of every word is 0. */
#ifndef POLARCONS_DECODER_SHORTCUTS_LANES_PRUNING_H
#define POLARCONS_DECODER_SHORTCUTS_LANES_PRUNING_H

/* A horizon applies once it lies less than so far above the best path, in LLRs: from further off,
 * the list would fill. Each doubling of the list allows more. */
#define HORIZON_NEAR 4.0F
#define HORIZON_DOUBLING 6.0F

/* A pass that is done again adds so much to a debt, and every pass pays back 1. While the debt is
 * above the limit no horizon is used. */
enum { HORIZON_SETBACK = 8, HORIZON_DEBT_LIMIT = 16 };

/* A rival in a list of two always fills it. */
INLINE bool may_have_horizon(const walk *w) {
    return w->job->rough ||
           (!w->watched && !w->needs.exact && !w->needs.saturates && w->job->list_size > 2);
}

/* For a frame in each 32-bit lane: a little more than that sum, whatever floats lose to rounding.
 */
static vf horizons_of(const decode_job *job, const vf *llr, uint32_t n) {
    vf sums[2] = {lane_number(job, 1), lane_number(job, job->rough ? job->reach : 0)};
    for (size_t j = 0; j < n; j += 2) {
        sums[0] = vf_sum(sums[0], zero_penalty(llr[j], false));
        sums[1] = vf_sum(sums[1], zero_penalty(llr[j + 1], false));
    }
    return vf_sum(sums[0], sums[1]);
}

INLINE void start_horizon(walk *w, bool used, vf horizon) {
    const float near = HORIZON_NEAR + HORIZON_DOUBLING * (float)ceil_log2(w->slots);
    w->prunes = used && !w->job->rough;
    w->horizon = w->job->rough ? horizon : vf_splat(NEVER);
    w->crowding = vf_splat(NEVER);
    w->coming_horizon = horizon;
    w->approach = vf_difference(horizon, lane_number(w->job, near));
}

INLINE void watch_horizon(walk *w) {
    if (w->prunes) {
        const vmask is_near = vf_less(w->approach, least_of(w, w->metric));
        w->horizon = vf_select(is_near, w->coming_horizon, vf_splat(NEVER));
    }
}

/* After a fork. */
INLINE void note_crowding(walk *w) {
    if (w->prunes) {
        const vmask applies = vf_less(w->horizon, vf_splat(NEVER));
        w->crowding = vf_min(w->crowding, vf_select(applies, w->worst, w->horizon));
    }
}

/* With N times the horizon below this, float metrics lose under a quarter of an LLR to rounding. */
#define ROUNDING_IS_SMALL 0x1p21F

/* The words of 32 bits after which each frame's pass may end. */
INLINE vu earliest_ends(const decode_job *job, const vf *llr, vf horizons) {
    const uint32_t n = job->plan->n;
    const vu never = vu_splat(ALL_BITS);
    if (n <= 32 || job->rough || job->blurred || *job->debt > HORIZON_DEBT_LIMIT) {
        return never;
    }
    const vu calm =
        job->calm_words != NULL ? *(const vu *)job->calm_words : WIDTH_NAME(calm_words)(job, llr);
    const vf most = lane_number(job, NARROW ? INFINITY : ROUNDING_IS_SMALL / (float)n);
    return vu_select(vf_less(horizons, most), calm, never);
}

/* A frame whose sent path is not within the horizon fails horizon_held. So it is enough to count
 * the paths of all frames together. */
INLINE bool is_decided_at(const walk *w, uint32_t index) {
    const vu word = vu_splat(index / 32);
    if (!w->prunes || !vmask_all(vu_equal(vu_max(w->earliest_end, word), word))) {
        return false;
    }
    uint32_t within = 0;
    EACH_VECTOR(v, w) {
        within += vmask_count(vf_less(w->metric[v], w->coming_horizon));
    }
    return within * SLOTS(w) == LANES;
}

/* `sent` is the sent path's final metric. */
INLINE bool horizon_held(const walk *w, vf sent) {
    return !vmask_any(vf_less(w->crowding, w->coming_horizon)) &&
           vmask_all(vf_less(sent, w->coming_horizon));
}

#endif
