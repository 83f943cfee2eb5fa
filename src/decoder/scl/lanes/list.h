/* List decoding, with one path in each lane. The including file sets ROW_LIMIT, the most vectors
 * that a frame's paths fill; FIXED; and the name LIST_FUNCTION. */
#ifndef POLARCONS_DECODER_SCL_LANES_LIST_H
#define POLARCONS_DECODER_SCL_LANES_LIST_H

#include "decoder/scl/lanes/slots.h"

typedef struct {
    vf metric[ROW_LIMIT]; /* NEVER in an empty slot */
    vu usable[ROW_LIMIT]; /* all ones in a frame's first list_size slots */
    vu wrong[ROW_LIMIT];  /* for the margin: not 0 once the path has left the sent one */
    vf worst;             /* the greatest metric among the usable slots, or the horizon */
    vf margin;            /* the least lead of the sent path over one that this lane discarded */
    sum_limits limits;
    vf highest_metric;
    vf horizon; /* NEVER until coming_horizon applies, when the best metric passes `approach` */
    vf coming_horizon, approach;
    vf crowding;     /* the least `worst` since then */
    vu earliest_end; /* in words of 32 bits */
    vu risen;        /* on narrow lanes: the bits that some metric has gained */
    const decode_job *job;
    const uint8_t *kinds;
    vf *tree;
    vu *ties;
    parity_sums sums;
    uint32_t slots, vectors, first_frame;
    uint32_t slot_bits; /* log2 of SLOTS */
    extras needs;
    bool prunes;  /* by a horizon that must be checked */
    bool watched; /* the margin or the trace is wanted */
} walk;

#define FORKS true
#define ROW(w) (ROW_LIMIT <= 4 ? (uint32_t)ROW_LIMIT : (w)->vectors)
#define SLOTS(w) (ROW_LIMIT == 1 ? (w)->slots : GROUP_LANES)
#include "decoder/tree/lanes/tree.h"

INLINE vf least_of(const walk *w, const vf *row) {
    vu least = as_bits(row[0]);
    for (uint32_t v = 1; v < ROW(w); v++) {
        least = vu_min(least, as_bits(row[v]));
    }
    return as_floats(slots_least(least, SLOTS(w)));
}

INLINE vf greatest_of(const walk *w, const vf *metric) {
    vu worst = vu_splat(0);
    EACH_VECTOR(v, w) {
        worst = vu_max(worst, as_bits(metric[v]) & w->usable[v]);
    }
    return as_floats(slots_greatest(worst, SLOTS(w)));
}

INLINE vf within_horizon(const walk *w, vf metric) {
    return as_floats(vu_min(as_bits(metric), as_bits(w->horizon)));
}

INLINE vf worst_of(const walk *w, const vf *metric) {
    return within_horizon(w, greatest_of(w, metric));
}

/* The sent path's metric once it is lost: finite, so that no margin becomes NaN. */
#define LOST_METRIC 1e37F

INLINE vf sent_metric(const walk *w) {
    vf own[ROW_LIMIT];
    const vf lost = vf_splat((lane_value)MIN(LOST_METRIC, NEVER));
    own[0] = lost;
    EACH_VECTOR(v, w) {
        own[v] = vf_select(vu_equal(w->wrong[v], vu_splat(0)), vf_min(w->metric[v], lost), lost);
    }
    return least_of(w, own);
}

#include "decoder/scl/lanes/saturation.h"

#include "decoder/shortcuts/lanes/pruning.h"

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
        watch_horizon(w);
    }
    w->worst = worst_of(w, w->metric);
}

/* No leaf's |LLR| is below the node's least. If no rival could enter the list even at that price,
 * every path follows its signs. Exact arithmetic may lose ln 2 a level, and must also be beyond
 * where following an LLR costs anything. */
INLINE bool try_hard_decisions(walk *w, const vf *llr, uint32_t size, uint32_t first, vu *bits,
                               extras needs) {
    (void)first;
    if (needs.bit_by_bit ||
        (w->watched && (needs.exact || (needs.saturates && rival_may_saturate(w))))) {
        return false;
    }
#if NARROW
    const vf slack = vf_splat(0);
    const vf floor = vf_splat(1);
#else
    const vf slack = vf_splat(needs.exact ? (float)MIN(size / 2, 20) : 0);
    const vf floor = vf_splat(needs.exact ? SOFTPLUS_END : 0x1p-126F);
#endif
    vf rival = vf_splat(NEVER);
    vf least = rival;
    EACH_VECTOR(v, w) {
        const vf price = least_magnitude(w, llr, size, v) - slack;
        least = vf_min(least, price);
        rival = vf_min(rival, vf_sum(w->metric[v], price));
    }
    const vmask forks = vf_less(rival, w->worst);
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
        w->margin = vf_min(w->margin, vf_difference(rival, sent_metric(w)));
    }
    if (needs.saturates) {
        subtract_least_metric(w);
    }
    return true;
}

#include "decoder/scl/lanes/admit.h"
#if !NARROW
#include "decoder/scl/lanes/odds.h"
#endif

/* Updates the margin and the trace after a fork. `followed` holds the metrics from before it. */
INLINE void watch_fork(walk *w, uint32_t index, const vf *followed, const vf *rival, const vu *bits,
                       const vu *origin, extras needs) {
    vu wrong[ROW_LIMIT];
    vf evicted[ROW_LIMIT];
    vf discarded = vf_splat(NEVER);
    EACH_VECTOR(v, w) {
        wrong[v] = moved_bits(w, w->wrong, origin, v) | bits[v];
        evicted[v] = vf_select(vu_equal(origin[v], own_slots(v)), vf_splat(NEVER), followed[v]);
        discarded = vf_min(discarded, vf_min(evicted[v], rival[v]));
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
        trace_odds(w, index, rival, evicted);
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
    vf rival[ROW_LIMIT];
    vu hard[ROW_LIMIT];
    vf best = rival[0] = vf_splat(NEVER);
    EACH_VECTOR(v, w) {
        followed[v] = w->metric[v];
        rival[v] = grown(w, w->metric[v], vf_abs(llr[v]), needs);
        best = v == 0 ? rival[v] : vf_min(best, rival[v]);
        bits[v] = hard[v] = hard_decision(llr[v], tie);
    }
    stay_in_place(w, origin);
    if (vmask_any(vf_less(best, w->worst))) {
        admit_rivals(w, rival, origin, needs.bit_by_bit);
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
        watch_fork(w, index, followed, rival, bits, origin, needs);
    }
    if (needs.saturates) {
        subtract_least_metric(w);
    }
}

#include "decoder/scl/lanes/list_pass.h"

#endif
