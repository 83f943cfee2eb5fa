/* A list decoder's trace for the soft estimate (see decoder/lanes/trace.c). At each fork, the trace
 * holds the odds of the discarded paths against the kept paths. */
#ifndef POLARCONS_DECODER_SCL_LANES_ODDS_H
#define POLARCONS_DECODER_SCL_LANES_ODDS_H

#include "decoder/scl/lanes/paths.h"

#if !NARROW

/* Writes a value that each frame holds in all its slots to that frame's lane of a block's row. */
INLINE void store_by_frame(const walk *w, vu value, vu *row) {
    const vu place = vu_lane() - w->first_frame;
    const vmask here = vu_equal(vu_min(place, vu_splat(LANES / SLOTS(w) - 1)), place);
    *row = vu_select(here, vu_permute(value, place * SLOTS(w)), *row);
}

static void trace_odds(const walk *w, uint32_t index, const vf *branch, const vf *evicted) {
    const vf best = least_of(w, w->metric);
    vf kept[ROW_LIMIT];
    vf discarded[ROW_LIMIT];
    kept[0] = discarded[0] = best;
    EACH_VECTOR(v, w) {
        kept[v] = vf_exp_negative(w->metric[v] - best);
        discarded[v] = vf_exp_negative(branch[v] - best) + vf_exp_negative(evicted[v] - best);
    }
    const vf odds = slots_sum(discarded, ROW(w), SLOTS(w)) / slots_sum(kept, ROW(w), SLOTS(w));
    store_by_frame(w, as_bits(odds), (vu *)w->job->trace + index);
}

#endif
#endif
