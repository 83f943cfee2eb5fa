/* Decodes one node of the tree, for SC and for list decoders.
 *
 * A node reads `size` rows of LLRs and writes its packed codeword. Paths are never copied. Instead,
 * a node also writes `origin`, the slot from which each surviving path descends. The parent reads
 * its own rows through `origin`. Each decoder defines the functions that are declared below. */
#ifndef POLARCONS_DECODER_TREE_LANES_NODE_H
#define POLARCONS_DECODER_TREE_LANES_NODE_H

#include "decoder/tree/lanes/few_moves.h"
#include "decoder/tree/lanes/sums.h"

/* For a node without information bits, whose codeword is `bits`, or 0 if that is null. */
INLINE void pass_frozen(walk *w, const vf *llr, uint32_t size, const vu *bits, extras needs);
/* For a node without frozen bits: takes hard decisions, if descending would give the same. */
INLINE bool try_hard_decisions(walk *w, const vf *llr, uint32_t size, uint32_t first, vu *bits,
                               extras needs);
INLINE void decide_bit(walk *w, const vf *llr, uint32_t index, vu *bits, vu *origin, extras needs);
#if FORKS
/* Whether the bits from `index` on can no longer change the decision. */
INLINE bool is_decided_at(const walk *w, uint32_t index);
#endif

typedef void node_function(walk *w, uint32_t node, uint32_t first, uint32_t size, const vf *llr,
                           vu *bits, vu *origin);

INLINE void right_llrs_after(const walk *w, const vf *llr, uint32_t half, const vu *left,
                             const vu *origin, bool moved, vf *restrict child) {
    const size_t count = MIN(half, LANE_BITS);
    const sum_limits limits = w->limits;
    const vf *low_half = llr + (size_t)half * ROW(w);
    for (size_t start = 0; start < half; start += LANE_BITS) {
        EACH_VECTOR(v, w) {
            vu signs = left[start / LANE_BITS * ROW(w) + v];
            UNROLL_ROWS
            for (size_t j = 0; j < count; j++) {
                const size_t row = (start + j) * ROW(w);
                const vf upper = moved_llr(w, llr + row, origin, v, moved);
                const vf lower = moved_llr(w, low_half + row, origin, v, moved);
                child[row + v] = bit_node(&limits, lower, vf_flip(upper, signs));
                signs <<= 1;
            }
        }
    }
}

/* If a child has at least this many rows, it pays to test whether any path has moved before
 * shuffling them. */
enum { LONG_HALF = ROW_LIMIT > 2 ? 1 : 16 };

#if !HAS_FEW_MOVES
OUT_OF_LINE void long_right_llrs(const walk *w, const vf *llr, uint32_t half, const vu *left,
                                 const vu *origin, vf *restrict child) {
    vu moves = vu_splat(0);
    EACH_VECTOR(v, w) {
        moves |= FORKS ? origin[v] ^ own_slots(v) : moves;
    }
    if (!FORKS || vmask_all(vu_equal(moves, vu_splat(0)))) {
        right_llrs_after(w, llr, half, left, origin, false, child);
    } else {
        right_llrs_after(w, llr, half, left, origin, true, child);
    }
}
#endif

INLINE void right_llrs(const walk *w, const vf *llr, uint32_t half, const vu *left,
                       const vu *origin, vf *restrict child) {
#if HAS_FEW_MOVES
    if (half >= FEW_MOVES_FROM) {
        right_llrs_after_few_moves(w, llr, half, left, origin, child);
        return;
    }
#else
    if (half >= LONG_HALF) {
        long_right_llrs(w, llr, half, left, origin, child);
        return;
    }
#endif
    right_llrs_after(w, llr, half, left, origin, true, child);
}

/* Turns the left child's word in `bits` into the node's word, (left + right, right). A right word
 * of at least LANE_BITS bits is already in its place. */
INLINE void combine(const walk *w, uint32_t half, vu *bits, const vu *right, const vu *origin) {
    for (uint32_t k = 0; k < words_for(half) * ROW(w); k += ROW(w)) {
        vu sum[ROW_LIMIT];
        EACH_VECTOR(v, w) {
            sum[v] = moved_bits(w, bits + k, origin, v) ^ right[k + v];
        }
        EACH_VECTOR(v, w) {
            bits[k + v] = half < LANE_BITS ? sum[v] | right[v] >> half : sum[v];
        }
    }
}

INLINE bool is_known(uint8_t kind, extras needs) {
    return kind == NODE_FROZEN || (needs.summing && kind == NODE_PARITY);
}

INLINE void decode_known(walk *w, uint8_t kind, uint32_t first, uint32_t size, const vf *llr,
                         vu *bits, vu *origin, extras needs) {
    clear_words(w, size, bits);
    if (needs.summing && kind == NODE_PARITY) {
        force_parity(w, first, size, bits);
        pass_frozen(w, llr, size, bits, needs);
    } else {
        pass_frozen(w, llr, size, NULL, needs);
    }
    stay_in_place(w, origin);
}

#if FORKS
/* Completes a node whose left child is in `bits`, if its right one need not be decoded. */
INLINE bool try_early_end(const walk *w, uint32_t first, uint32_t half, vu *bits,
                          const vu *left_origin, vu *origin) {
    if (half >= 32 && is_decided_at(w, first + half)) {
        clear_words(w, half, bits + half / LANE_BITS * ROW(w));
        memcpy(origin, left_origin, sizeof *origin * ROW(w));
        return true;
    }
    return false;
}
#endif

/* `child` has room for the children's LLRs, and `descend` decodes them. */
INLINE void decode_node(walk *w, uint32_t node, uint32_t first, uint32_t size, const vf *llr,
                        vu *bits, vu *origin, vf *child, node_function *descend, extras needs) {
    const uint8_t kind = w->kinds[node];
    if (is_known(kind, needs)) {
        decode_known(w, kind, first, size, llr, bits, origin, needs);
        return;
    }
    if (kind == NODE_FREE && try_hard_decisions(w, llr, size, first, bits, needs)) {
        if (needs.summing && size <= 32) {
            add_sources_to_sums(w, first, size, bits);
        }
        stay_in_place(w, origin);
        return;
    }
    const uint32_t half = size / 2;
    vu left_origin[ROW_LIMIT];
    const bool left_is_frozen = w->kinds[2 * node] == NODE_FROZEN;
    if (FORKS || !left_is_frozen) {
        check_nodes(llr, half * ROW(w), needs.exact, child);
    }
    if (left_is_frozen) {
        if (FORKS) {
            pass_frozen(w, child, half, NULL, needs);
        }
        clear_words(w, half, bits);
        stay_in_place(w, left_origin);
        bit_nodes(&w->limits, llr, half * ROW(w), child);
    } else {
        descend(w, 2 * node, first, half, child, bits, left_origin);
#if FORKS
        if (try_early_end(w, first, half, bits, left_origin, origin)) {
            return;
        }
#endif
        right_llrs(w, llr, half, bits, left_origin, child);
    }
    vu short_right[ROW_LIMIT];
    vu right_origin[ROW_LIMIT];
    vu *right = half < LANE_BITS ? short_right : bits + half / LANE_BITS * ROW(w);
    descend(w, 2 * node + 1, first + half, half, child, right, right_origin);
    combine(w, half, bits, right, right_origin);
    EACH_VECTOR(v, w) {
        origin[v] = moved_bits(w, left_origin, right_origin, v);
    }
}

INLINE void decode_leaf(walk *w, uint32_t node, uint32_t first, const vf *llr, vu *bits, vu *origin,
                        extras needs) {
    if (is_known(w->kinds[node], needs)) {
        decode_known(w, w->kinds[node], first, 1, llr, bits, origin, needs);
        return;
    }
    decide_bit(w, llr, first, bits, origin, needs);
    if (needs.summing) {
        add_to_sums(w, first, bits);
    }
}

#endif
