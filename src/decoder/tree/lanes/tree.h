/* The walk over the decoding tree, for SC and for lists.
 *
 * A row is one value for every lane or path slot: ROW(w) vectors, at most ROW_LIMIT. A node reads
 * `size` rows of LLRs and writes its packed codeword. Paths are never copied: where FORKS is true,
 * a node also writes `origin`, the slot that each path had on entry, and the parent reads its own
 * rows through that.
 *
 * The including file defines those three macros and FIXED, for fixed point, the struct `walk` with
 * the members job, kinds, needs, limits, tree and sums, and the functions declared below. */
#ifndef POLARCONS_DECODER_TREE_LANES_TREE_H
#define POLARCONS_DECODER_TREE_LANES_TREE_H

#include "decoder/tree/lanes/numbers.h"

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

#if ROW_LIMIT <= 4
#define EACH_VECTOR(v, w) UNROLL for (uint32_t v = 0; (v) < ROW(w); (v)++)
#else
#define EACH_VECTOR(v, w) for (uint32_t v = 0; (v) < ROW(w); (v)++)
#endif

/* Small nodes have a constant size, so that their loops unroll and their LLRs stay in registers.
 * Lists that seldom run, such as all scalar ones, do without both, which keeps the build short. */
#define HAS_SMALL_NODES (!FORKS || (ROW_LIMIT <= 2 && (NARROW || !FIXED) && LANES > 1))
#if HAS_SMALL_NODES
#define UNROLL_ROWS UNROLL
#else
#define UNROLL_ROWS
#endif

typedef void node_function(walk *w, uint32_t node, uint32_t first, uint32_t size, const vf *llr,
                           vu *bits, vu *origin);

/* The number of each slot in vector v of a row. Every group of lanes has its own frames. */
INLINE vu slot_numbers(uint32_t v) {
    return (vu_lane() & vu_splat(GROUP_LANES - 1)) + vu_splat(v * GROUP_LANES);
}

/* The same as indices, which keep the order. */
INLINE vu own_slots(uint32_t v) {
    return LANE_INDEX(slot_numbers(v));
}

/* Vector v of a row, after the paths have moved by `origin`. */
INLINE vu moved_bits(const walk *w, const vu *row, const vu *origin, uint32_t v) {
    (void)w;
#if ROW_LIMIT == 1
    return FORKS ? vu_permute(row[v], origin[v]) : row[v];
#else
    return vu_fetch(row, ROW(w), origin[v]);
#endif
}

/* How far paths have moved. The nearer, the quicker the shuffle. */
typedef enum { MOVED_NOT, MOVED_NEAR, MOVED_ANYWHERE } move_reach;

INLINE vf moved_llr(const walk *w, const vf *row, const vu *origin, uint32_t v, move_reach reach) {
    (void)w;
    if (!FORKS || reach == MOVED_NOT) {
        return row[v];
    }
#if ROW_LIMIT == 1
    return as_floats(reach == MOVED_NEAR ? vu_permute_near(as_bits(row[0]), origin[0])
                                         : vu_permute(as_bits(row[0]), origin[0]));
#else
    return as_floats(vu_fetch(row, ROW(w), origin[v]));
#endif
}

#include "decoder/tree/lanes/sums.h"

/* In the top bit: 1 where the LLR is negative, and the bit of `tie` where it is 0. */
INLINE vu hard_decision(vf llr, vu tie) {
    return vu_select(vf_equal(llr, vf_splat(0)), tie, as_bits(llr)) & SIGN_BIT;
}

INLINE vf least_magnitude(const walk *w, const vf *llr, uint32_t size, uint32_t v) {
    (void)w;
    vf least = vf_abs(llr[v]);
    UNROLL_ROWS
    for (size_t j = 1; j < size; j++) {
        least = vf_min(least, vf_abs(llr[j * ROW(w) + v]));
    }
    return least;
}

INLINE void pack_signs(const walk *w, const vf *llr, uint32_t size, vu *bits) {
    (void)w;
    for (size_t start = 0; start < size; start += LANE_BITS) {
        const uint32_t count = MIN(size, LANE_BITS);
        EACH_VECTOR(v, w) {
            vu word = vu_splat(0);
            UNROLL_ROWS
            for (uint32_t j = 0; j < count; j++) {
                word |= (as_bits(llr[(start + j) * ROW(w) + v]) & SIGN_BIT) >> j;
            }
            bits[start / LANE_BITS * ROW(w) + v] = word;
        }
    }
}

INLINE void stay_in_place(const walk *w, vu *origin) {
    (void)w;
    EACH_VECTOR(v, w) {
        origin[v] = own_slots(v);
    }
}

INLINE void clear_words(const walk *w, uint32_t size, vu *bits) {
    (void)w;
    for (uint32_t k = 0; k < words_for(size) * ROW(w); k++) {
        bits[k] = vu_splat(0);
    }
}

#define HAS_FEW_MOVES (ROW_LIMIT >= 4 && LANES > 1 && !NARROW)
#if HAS_FEW_MOVES
#include "decoder/tree/lanes/few_moves.h"
#endif

INLINE void right_llrs_after(const walk *w, const vf *llr, uint32_t half, const vu *left,
                             const vu *origin, move_reach reach, vf *restrict child) {
    const size_t count = MIN(half, LANE_BITS);
    const sum_limits limits = w->limits;
    const vf *low_half = llr + (size_t)half * ROW(w);
    for (size_t start = 0; start < half; start += LANE_BITS) {
        EACH_VECTOR(v, w) {
            vu signs = left[start / LANE_BITS * ROW(w) + v];
            UNROLL_ROWS
            for (size_t j = 0; j < count; j++) {
                const size_t row = (start + j) * ROW(w);
                const vf upper = moved_llr(w, llr + row, origin, v, reach);
                const vf lower = moved_llr(w, low_half + row, origin, v, reach);
                child[row + v] = bit_node(&limits, lower, vf_flip(upper, signs));
                signs <<= 1;
            }
        }
    }
}

/* From this many rows on, it pays to ask how far the paths have moved. */
enum { LONG_HALF = ROW_LIMIT > 2 ? 1 : 16 };

#if !HAS_FEW_MOVES
OUT_OF_LINE void long_right_llrs(const walk *w, const vf *llr, uint32_t half, const vu *left,
                                 const vu *origin, vf *restrict child) {
    vu moves = vu_splat(0);
    EACH_VECTOR(v, w) {
        moves |= FORKS ? origin[v] ^ own_slots(v) : moves;
    }
    if (!FORKS || vmask_all(vu_equal(moves, vu_splat(0)))) {
        right_llrs_after(w, llr, half, left, origin, MOVED_NOT, child);
    } else if (HAS_NEAR_MOVES && ROW_LIMIT == 1 && vmask_all(vu_equal(moves >> 2, vu_splat(0)))) {
        right_llrs_after(w, llr, half, left, origin, MOVED_NEAR, child);
    } else {
        right_llrs_after(w, llr, half, left, origin, MOVED_ANYWHERE, child);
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
    right_llrs_after(w, llr, half, left, origin, MOVED_ANYWHERE, child);
}

/* Turns the left word in `bits` into (left + right, right). A long right word is in place already.
 */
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

INLINE extras needs_at(const walk *w, uint32_t first) {
    return (extras){sums_are_open(w, first), !FIXED && w->needs.exact,
                    FIXED && FORKS && w->needs.saturates, !NARROW && w->needs.bit_by_bit};
}

/* Small nodes come in two families, with extras and without. */
#define NODE_HEAD(linkage, name)                                                                   \
    linkage void name(walk *restrict w, uint32_t node, uint32_t first, uint32_t ignored,           \
                      const vf *restrict llr, vu *restrict bits, vu *restrict origin)
#define SMALL_LEAF(family, needs)                                                                  \
    NODE_HEAD(INLINE, family##_1) {                                                                \
        (void)ignored;                                                                             \
        decode_leaf(w, node, first, llr, bits, origin, needs);                                     \
    }
#define SMALL_NODE(linkage, family, needs, size, half)                                             \
    NODE_HEAD(linkage, family##_##size) {                                                          \
        (void)ignored;                                                                             \
        vf child[(half)*ROW_LIMIT];                                                                \
        decode_node(w, node, first, size, llr, bits, origin, child, family##_##half, needs);       \
    }

#if HAS_SMALL_NODES
SMALL_LEAF(plain, (extras){0})
SMALL_NODE(INLINE, plain, (extras){0}, 2, 1)
SMALL_NODE(INLINE, plain, (extras){0}, 4, 2)
SMALL_NODE(static, plain, (extras){0}, 8, 4)
SMALL_NODE(static, plain, (extras){0}, 16, 8)
SMALL_NODE(OUT_OF_LINE, plain, (extras){0}, 32, 16)
SMALL_LEAF(general, needs_at(w, first))
SMALL_NODE(OUT_OF_LINE, general, needs_at(w, first), 2, 1)
SMALL_NODE(OUT_OF_LINE, general, needs_at(w, first), 4, 2)
SMALL_NODE(OUT_OF_LINE, general, needs_at(w, first), 8, 4)
#if FORKS
#include "decoder/tree/lanes/summing_nodes.h"
#endif
#endif

static void decode_any(walk *w, uint32_t node, uint32_t first, uint32_t size, const vf *llr,
                       vu *bits, vu *origin) {
    const extras needs = needs_at(w, first);
#if HAS_SMALL_NODES
    const bool quick = size == 32 && !(needs.exact || needs.saturates || needs.bit_by_bit);
    if (quick && !needs.summing) {
        plain_32(w, node, first, size, llr, bits, origin);
        return;
    }
#if FORKS
    if (quick) {
        summing_32(w, node, first, size, llr, bits, origin);
        return;
    }
#endif
    if (size == 8 || size == 2) {
        (size == 8 ? general_8 : general_2)(w, node, first, size, llr, bits, origin);
        return;
    }
#else
    if (size == 1) {
        decode_leaf(w, node, first, llr, bits, origin, needs);
        return;
    }
#endif
    decode_node(w, node, first, size, llr, bits, origin, w->tree + size / 2 * ROW(w), decode_any,
                needs);
}

#endif
