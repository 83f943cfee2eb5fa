/* Rows of LLRs and of packed bits, and how they are read after paths have moved. See walk.h. */
#ifndef POLARCONS_DECODER_TREE_LANES_ROWS_H
#define POLARCONS_DECODER_TREE_LANES_ROWS_H

#include "decoder/tree/lanes/walk.h"

#if ROW_LIMIT <= 4
#define EACH_VECTOR(v, w) UNROLL for (uint32_t v = 0; (v) < ROW(w); (v)++)
#else
#define EACH_VECTOR(v, w) for (uint32_t v = 0; (v) < ROW(w); (v)++)
#endif

/* Small nodes are compiled for each size, so that their loops unroll and their LLRs stay in
 * registers. Variants of the list decoder that seldom run, such as those in portable C, use generic
 * code instead. That keeps the build short. */
#define HAS_SMALL_NODES (!FORKS || (ROW_LIMIT <= 2 && (NARROW || !FIXED) && LANES > 1))
#if HAS_SMALL_NODES
#define UNROLL_ROWS UNROLL
#else
#define UNROLL_ROWS
#endif

/* The number of each slot in vector v of a row. Every group of lanes has its own frames. */
INLINE vu slot_numbers(uint32_t v) {
    return (vu_lane() & vu_splat(GROUP_LANES - 1)) + vu_splat(v * GROUP_LANES);
}

/* The slot numbers as shuffle indices, which have the same order as the numbers. */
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

INLINE vf moved_llr(const walk *w, const vf *row, const vu *origin, uint32_t v, bool moved) {
    return FORKS && moved ? as_floats(moved_bits(w, (const vu *)row, origin, v)) : row[v];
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

#endif
