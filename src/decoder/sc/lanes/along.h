/* SC along one frame: a vector holds consecutive LLRs of a node. This suits a single frame, and
 * frames too long for a block of them to stay in the cache. It makes the decisions of sc.h, bit for
 * bit.
 *
 * A long node writes its codeword as packed words. A short node, of at most LANES bits, lies in one
 * vector, repeated until that is full. Its codeword is in the top bits of the lanes. */
#ifndef POLARCONS_DECODER_SC_LANES_ALONG_H
#define POLARCONS_DECODER_SC_LANES_ALONG_H

#include "decoder/sc/lanes/sc.h"

#if LANES == 1
void ISA_NAME(ALONG_FUNCTION)(const sc_job *sc, uint32_t *x) { /* NOLINT: the kernel's type */
    (void)sc, (void)x;
}
#else

/* The mask and the ties of the 32 bits at hand, shifted so that a node's first bit is on top. */
typedef struct {
    uint32_t mask, ties;
} node_bits;

INLINE node_bits bits_after(node_bits bits, uint32_t count) {
    return (node_bits){bits.mask << count, bits.ties << count};
}

INLINE bool has_zero(vf llr) {
    return vmask_any(vf_equal(llr, vf_splat(0)));
}

INLINE vf exchanged(vf llr, uint32_t distance) {
    return as_floats(vu_exchange(as_bits(llr), distance));
}

/* For a node in which only the first bit is frozen. SC keeps the signs if their parity is even. If
 * it is odd, min-sum flips the least reliable. This fails where a tie could decide otherwise. */
INLINE bool try_parity_check(const walk *w, vf llr, uint32_t size, vu *x) {
    vu parity = as_bits(llr);
    vf least = vf_abs(llr);
    UNROLL
    for (uint32_t distance = 1; distance < size; distance *= 2) {
        parity ^= vu_exchange(parity, distance);
        least = vf_min(least, exchanged(least, distance));
    }
    const vmask is_least = vf_equal(vf_abs(llr), least);
    *x = as_bits(llr) ^ vu_select(is_least, parity, vu_splat(0));
    const bool can_flip = !w->needs.exact && vmask_count(is_least) == LANES / size;
    return (can_flip || vmask_any(vu_equal(parity & SIGN_BIT, vu_splat(0)))) && !has_zero(least);
}

typedef vu short_function(const walk *w, node_bits bits, vf llr);

INLINE vu short_1(const walk *w, node_bits bits, vf llr) {
    (void)w;
    return hard_decision(llr, vu_splat(bits.ties)) & bits.mask;
}

INLINE vu short_node(const walk *w, node_bits bits, vf llr, uint32_t size,
                     short_function *descend) {
    const uint32_t half = size / 2;
    const uint32_t all = (1U << size) - 1;
    const uint32_t mask = bits.mask >> (32 - size);
    vu x = as_bits(llr);
    if ((mask == all && !has_zero(llr)) ||
        (size > 2 && mask == all / 2 && try_parity_check(w, llr, size, &x))) {
        return x;
    }
    vu left = vu_splat(0);
    if (mask >> half != 0) {
        left = descend(w, bits, check_node(llr, exchanged(llr, half), !FIXED && w->needs.exact));
        left = vu_select(vu_equal(vu_lane() & half, vu_splat(0)), left, vu_splat(0));
        llr = vf_flip(llr, left);
    }
    return left ^
           descend(w, bits_after(bits, half), bit_node(&w->limits, llr, exchanged(llr, half)));
}

#define SHORT_NODE(linkage, size, half)                                                            \
    linkage vu short_##size(const walk *w, node_bits bits, vf llr) {                               \
        return short_node(w, bits, llr, size, short_##half);                                       \
    }
SHORT_NODE(INLINE, 2, 1)
SHORT_NODE(INLINE, 4, 2)
#if LANES >= 8
SHORT_NODE(INLINE, 8, 4)
#endif
#if LANES >= 16
SHORT_NODE(INLINE, 16, 8)
#define SHORT_WHOLE short_16
#elif LANES == 8
#define SHORT_WHOLE short_8
#else
#define SHORT_WHOLE short_4
#endif

/* The lanes' top bits, with lane 0 on top. */
INLINE uint32_t pack_lanes(vu x) {
    const vu reversed = vu_permute(x, vu_lane() ^ (LANES - 1)) & SIGN_BIT;
    return vmask_bits(vu_equal(reversed, vu_splat(SIGN_BIT))) << (32 - LANES);
}

OUT_OF_LINE uint32_t whole_vector(const walk *w, node_bits bits, vf llr) {
    return pack_lanes(SHORT_WHOLE(w, bits, llr));
}

/* The LLRs of a right child, from `count` vectors of each half. The left child's word is `left`. */
INLINE void right_child(const sum_limits *limits, const vf *upper, const vf *lower, uint32_t count,
                        uint32_t left, vf *restrict child) {
    const vu signs = vu_splat(left) << vu_lane();
    UNROLL
    for (uint32_t j = 0; j < count; j++) {
        child[j] = bit_node(limits, lower[j], vf_flip(upper[j], signs << j * LANES));
    }
}

typedef uint32_t word_function(const walk *w, node_bits bits, const vf *llr);

INLINE uint32_t word_of_1(const walk *w, node_bits bits, const vf *llr) {
    return whole_vector(w, bits, *llr);
}

/* A node of `count` vectors and at most 32 bits. */
INLINE uint32_t word_node(const walk *w, node_bits bits, const vf *llr, uint32_t count,
                          word_function *descend) {
    const uint32_t half = count * LANES / 2;
    vf child[16 / LANES];
    uint32_t left = 0;
    if (bits.mask >> (32 - half) != 0) {
        check_nodes(llr, count / 2, w->needs.exact, child);
        left = descend(w, bits, child);
    }
    right_child(&w->limits, llr, llr + count / 2, count / 2, left, child);
    const uint32_t right = descend(w, bits_after(bits, half), child);
    return (left ^ right) | right >> half;
}

#define WORD_NODE(count, half)                                                                     \
    static uint32_t word_of_##count(const walk *w, node_bits bits, const vf *llr) {                \
        return word_node(w, bits, llr, count, word_of_##half);                                     \
    }
WORD_NODE(2, 1)
#if LANES == 16
#define WHOLE_WORD word_of_2
#else
WORD_NODE(4, 2)
#if LANES == 8
#define WHOLE_WORD word_of_4
#else
WORD_NODE(8, 4)
#define WHOLE_WORD word_of_8
#endif
#endif

/* Parity bits are few. A node of 32 bits that has any runs as a block of equal frames. */
OUT_OF_LINE uint32_t word_with_parity(walk *w, uint32_t node, uint32_t first, const vf *llr) {
    vf *rows = w->tree + 32;
    for (uint32_t j = 0; j < 32; j++) {
        rows[j] = vf_splat(((const float *)llr)[j]);
    }
    vu word;
    vu origin;
    decode_any(w, node, first, 32, rows, &word, &origin);
    return *(const uint32_t *)&word;
}

/* Takes the signs of a node without frozen bits, unless an LLR is 0. */
INLINE bool try_signs(const vf *llr, uint32_t size, uint32_t *x) {
    vf least = vf_splat(1);
    for (uint32_t k = 0; k < size / 32; k++) {
        uint32_t word = 0;
        UNROLL
        for (uint32_t j = 0; j < 32 / LANES; j++, llr++) {
            least = vf_least_magnitude(least, *llr);
            word |= pack_lanes(as_bits(*llr)) >> j * LANES;
        }
        x[k] = word;
    }
    return !has_zero(least);
}

static void long_node(walk *w, uint32_t node, uint32_t first, uint32_t size, const vf *llr,
                      uint32_t *x);

INLINE void any_node(walk *w, uint32_t node, uint32_t first, uint32_t size, const vf *llr,
                     uint32_t *x) {
    const code_plan *plan = w->job->plan;
    const bool is_summing = sums_are_open(w, first);
    if (size == 32 && is_summing && w->sums.next->bit < first + 32) {
        *x = word_with_parity(w, node, first, llr);
        return;
    }
    if (w->kinds[node] != NODE_FREE || !try_signs(llr, size, x)) {
        if (size > 32) {
            long_node(w, node, first, size, llr, x);
            return;
        }
        const node_bits bits = {plan->information[first / 32], plan->model->constant[first / 32]};
        *x = WHOLE_WORD(w, bits, llr);
    }
    if (is_summing && size == 32) {
        const vu word = vu_splat(*x);
        add_sources_to_sums(w, first, 32, &word);
    }
}

static void long_node(walk *w, uint32_t node, uint32_t first, uint32_t size, const vf *llr,
                      uint32_t *x) {
    const uint32_t half = size / 2;
    const uint32_t count = half / LANES;
    const uint32_t words = half / 32;
    const sum_limits limits = w->limits;
    const bool left_is_frozen = w->kinds[2 * node] == NODE_FROZEN;
    vf *child = w->tree + 64 + count;
    if (left_is_frozen) {
        bit_nodes(&limits, llr, count, child);
    } else {
        check_nodes(llr, count, w->needs.exact, child);
        any_node(w, 2 * node, first, half, child, x);
        for (size_t k = 0, j = 0; k < words; k++, j += 32 / LANES) {
            right_child(&limits, llr + j, llr + count + j, 32 / LANES, x[k], child + j);
        }
    }
    any_node(w, 2 * node + 1, first + half, half, child, x + words);
    const uint32_t kept = left_is_frozen ? 0 : UINT32_MAX;
    for (size_t k = 0; words < LANES && k < words; k++) {
        x[k] = (x[k] & kept) ^ x[words + k];
    }
    for (size_t k = 0; k < words / LANES; k++) {
        ((vu *)x)[k] = (((const vu *)x)[k] & kept) ^ ((const vu *)(x + words))[k];
    }
}

void ISA_NAME(ALONG_FUNCTION)(const sc_job *sc, uint32_t *x) {
    const tree_job *job = &sc->tree;
    walk w = {.limits = sum_limits_of(job),
              .job = job,
              .sc = sc,
              .kinds = job->plan->kinds,
              .tree = (vf *)job->tree,
              .needs = {.exact = job->exact}};
    start_sums(&w);
    any_node(&w, 1, 0, job->plan->n, (const vf *)job->llr, x);
}
#endif

#endif
