/* The state of the vector list decoder. Each path occupies one lane, which is called its slot. */
#ifndef POLARCONS_DECODER_SCL_LANES_PATHS_H
#define POLARCONS_DECODER_SCL_LANES_PATHS_H

#include "decoder/scl/lanes/slots.h"
#include "decoder/scl/scl.h"
#include "decoder/tree/lanes/walk.h"

typedef struct {
    vf metric[ROW_LIMIT]; /* NEVER in an empty slot */
    vu usable[ROW_LIMIT]; /* all ones in a frame's first list_size slots */
    vu wrong[ROW_LIMIT];  /* for the margin: not 0 once the path has left the sent one */
    vf worst;             /* the greatest metric among the usable slots, or the pruning bound */
    vf margin;            /* the least lead of the sent path over one that this lane discarded */
    sum_limits limits;
    vf highest_metric;
    /* The pruning bound in force. It is NEVER until the best metric exceeds `approach`, and
     * `coming_bound` from then on. A surrogate's bound is in force from the start. */
    vf bound;
    vf coming_bound, approach;
    vf crowding;     /* the least value of `worst` after a fork under the bound */
    vu earliest_end; /* where the pass may end early, in words of 32 bits */
    vu risen;        /* on narrow lanes: the bits that some metric has gained */
    const tree_job *job;
    const list_job *list;
    const uint8_t *kinds;
    vf *tree;
    vu *ties;
    parity_sums sums;
    uint32_t slots, vectors, first_frame;
    uint32_t slot_bits; /* log2 of SLOTS */
    extras needs;
    bool prunes;  /* the pass uses a pruning bound, which is checked at the end */
    bool watched; /* the margin or the trace is wanted */
} walk;

/* The number of a block's frames that each group of lanes decodes, over all passes. */
#define GROUP_FRAMES (GROUP_LANES / LANES_A_WORD)

#define FORKS true
#define ROW(w) (ROW_LIMIT <= 4 ? (uint32_t)ROW_LIMIT : (w)->vectors)
#define SLOTS(w) (ROW_LIMIT == 1 ? (w)->slots : GROUP_LANES)
#include "decoder/tree/lanes/rows.h"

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

INLINE vf within_bound(const walk *w, vf metric) {
    return as_floats(vu_min(as_bits(metric), as_bits(w->bound)));
}

INLINE vf worst_of(const walk *w, const vf *metric) {
    return within_bound(w, greatest_of(w, metric));
}

/* Stands for the metric of a sent path that has been dropped. It is finite, so that no margin
 * becomes NaN. */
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

#endif
