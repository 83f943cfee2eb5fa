/* Each path's running sums of the open parity rows; see plan.h. */
#ifndef POLARCONS_DECODER_TREE_LANES_SUMS_H
#define POLARCONS_DECODER_TREE_LANES_SUMS_H

#include "decoder/tree/lanes/rows.h"
#include "support/digits.h"

INLINE void start_sums(walk *w) {
    const parity_plan *parity = &w->job->plan->parity;
    w->sums = (parity_sums){(vu *)w->job->sums,        parity->columns, parity->steps,
                            words_for(parity->places), parity->words,   parity->end};
    for (uint32_t k = 0; k < w->sums.words * ROW(w); k++) {
        w->sums.values[k] = vu_splat(0);
    }
}

/* Whether a row may still be open at this bit. */
INLINE bool sums_are_open(const walk *w, uint32_t index) {
    return index < w->sums.end;
}

/* All ones in the lanes whose top bit is set. */
INLINE vu spread_top(vu x) {
    return 0U - (x >> (LANE_BITS - 1));
}

/* Adds bit `index` of u, which lies at the top of u[v]. */
INLINE void add_to_sums(walk *w, uint32_t index, const vu *u) {
    const uint32_t words = w->sums.words;
    const uint32_t *column = w->sums.columns + index * (NARROW ? w->sums.column_words : words);
    uint32_t k = 0;
    do {
        EACH_VECTOR(v, w) {
            w->sums.values[k * ROW(w) + v] ^= spread_top(u[v]) & packed_part(column, k);
        }
    } while (++k < words);
}

/* Word k of u, from the codeword of a node of at most 32 bits. */
INLINE void word_of_u(const walk *w, uint32_t size, const vu *x, uint32_t k, vu *u) {
    (void)w;
    const bool before_second = NARROW && size > LANE_BITS && k == 0;
    EACH_VECTOR(v, w) {
        const vu own = x[k * ROW(w) + v];
        u[v] = transform_word(before_second ? own ^ x[ROW(w) + v] : own, size);
    }
}

/* Adds a node's bits of u to the sums, given the node's codeword x. Bits that belong to no parity
 * row are skipped. */
INLINE void add_sources_to_sums(walk *w, uint32_t first, uint32_t size, const vu *x) {
    const uint32_t sources = w->job->plan->parity.sources[first / 32] >> first % 32;
    for (uint32_t start = 0; start < size; start += LANE_BITS) {
        vu u[ROW_LIMIT];
        word_of_u(w, size, x, start / LANE_BITS, u);
        uint32_t rest = sources >> start & UINT32_MAX >> (32 - MIN(size, LANE_BITS));
        for (; rest != 0; rest &= rest - 1) {
            const uint32_t j = lowest_one(rest);
            vu bit[ROW_LIMIT];
            EACH_VECTOR(v, w) {
                bit[v] = u[v] << j;
            }
            add_to_sums(w, first + start + j, bit);
        }
    }
}

INLINE void move_sums(walk *w, const vu *origin) {
    uint32_t k = 0;
    do {
        vu *row = w->sums.values + k * ROW(w);
        vu moved[ROW_LIMIT];
        EACH_VECTOR(v, w) {
            moved[v] = moved_bits(w, row, origin, v);
        }
        EACH_VECTOR(v, w) {
            row[v] = moved[v];
        }
    } while (++k < w->sums.words);
}

/* Sets each of the node's parity bits from its running sum, and adds that bit's row of the
 * transform to `bits`. If `bits` starts at 0, it ends as the node's codeword. */
INLINE void force_parity(walk *w, uint32_t first, uint32_t size, vu *bits) {
    const parity_step *step = w->sums.next;
    do {
        vu value[ROW_LIMIT];
        EACH_VECTOR(v, w) {
            value[v] = w->sums.values[step->place / LANE_BITS * ROW(w) + v]
                       << step->place % LANE_BITS;
        }
        add_to_sums(w, step->bit, value);
        const uint32_t codeword = step->codeword >> (32 - LANE_BITS) << first % LANE_BITS;
        const uint32_t own = size > LANE_BITS ? (step->bit - first) / LANE_BITS : 0;
        for (uint32_t k = 0; k <= own; k++) {
            EACH_VECTOR(v, w) {
                bits[k * ROW(w) + v] ^=
                    spread_top(value[v]) & vu_splat((k & own) == k ? codeword : 0);
            }
        }
    } while ((++step)->bit < first + size);
    w->sums.next = step;
}

#endif
