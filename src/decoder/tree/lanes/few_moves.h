/* Computes a right child's LLRs for lists that fill four vectors or more.
 *
 * A general shuffle across four or more vectors is slow. However, most paths stay in their slots,
 * and the paths that moved descend from only a few ancestors. Each vector is therefore read in
 * place, and the ancestors' values are blended into the lanes that moved. */
#ifndef POLARCONS_DECODER_TREE_LANES_FEW_MOVES_H
#define POLARCONS_DECODER_TREE_LANES_FEW_MOVES_H

#include "decoder/tree/lanes/rows.h"
#include "support/digits.h"

#define HAS_FEW_MOVES (ROW_LIMIT >= 4 && LANES > 1 && !NARROW)
#if HAS_FEW_MOVES

/* The least child size that uses this method. For a smaller child, finding the ancestors costs more
 * than it saves. */
enum { FEW_MOVES_FROM = 2 };

typedef struct {
    vmask heirs[LANES];
    uint32_t slots[LANES];
    uint32_t count;
} ancestors;

INLINE void find_ancestors(const vu *origin, uint32_t v, ancestors *found) {
    uint32_t moved = ~vmask_bits(vu_equal(origin[v], own_slots(v))) & ((1U << LANES) - 1);
    for (found->count = 0; moved != 0; found->count++) {
        const uint32_t slot = origin[v][lowest_one(moved)];
        const vmask heirs = vu_equal(origin[v], vu_splat(slot));
        found->heirs[found->count] = heirs;
        found->slots[found->count] = slot;
        moved &= ~vmask_bits(heirs);
    }
}

/* `count` is the number of ancestors. Most callers pass a constant, so that its loop unrolls. */
INLINE void right_vector(const walk *w, const vf *llr, uint32_t half, const vu *left, uint32_t v,
                         const ancestors *found, uint32_t count, vf *restrict child) {
    for (uint32_t start = 0; start < half; start += 32) {
        vu signs = left[start / 32 * ROW(w) + v];
        const vf *row = llr + (size_t)start * ROW(w);
        const vf *const end = row + (size_t)MIN(half, 32) * ROW(w);
        for (vf *out = child + (size_t)start * ROW(w) + v; row < end;
             row += ROW(w), out += ROW(w)) {
            const vf *low_row = row + (size_t)half * ROW(w);
            vf upper = row[v];
            vf lower = low_row[v];
            UNROLL
            for (uint32_t a = 0; a < count; a++) {
                const uint32_t slot = found->slots[a];
                upper = vf_select(found->heirs[a], vf_splat(((const float *)row)[slot]), upper);
                lower = vf_select(found->heirs[a], vf_splat(((const float *)low_row)[slot]), lower);
            }
            *out = bit_node(&w->limits, lower, vf_flip(upper, signs));
            signs <<= 1;
        }
    }
}

OUT_OF_LINE void right_llrs_after_few_moves(const walk *w, const vf *llr, uint32_t half,
                                            const vu *left, const vu *origin, vf *restrict child) {
    for (uint32_t v = 0; v < ROW(w); v++) {
        ancestors found;
        find_ancestors(origin, v, &found);
        switch (found.count) {
        case 0:
            right_vector(w, llr, half, left, v, &found, 0, child);
            break;
        case 1:
            right_vector(w, llr, half, left, v, &found, 1, child);
            break;
        case 2:
            right_vector(w, llr, half, left, v, &found, 2, child);
            break;
        case 3:
            right_vector(w, llr, half, left, v, &found, 3, child);
            break;
        default:
            right_vector(w, llr, half, left, v, &found, found.count, child);
        }
    }
}

#endif
#endif
