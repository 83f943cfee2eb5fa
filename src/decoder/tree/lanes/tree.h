/* The walk over the whole tree. Small nodes are compiled for each size. */
#ifndef POLARCONS_DECODER_TREE_LANES_TREE_H
#define POLARCONS_DECODER_TREE_LANES_TREE_H

#include "decoder/tree/lanes/node.h"

INLINE extras needs_at(const walk *w, uint32_t first) {
    return (extras){sums_are_open(w, first), !FIXED && w->needs.exact,
                    FIXED && FORKS && w->needs.saturates, !NARROW && w->needs.bit_by_bit};
}

/* Small nodes are compiled in two families. The `plain` family has no extras (see walk.h), and the
 * `general` family tests for them at run time. */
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

/* A list decoder has a third family, `summing`, whose only extra is the parity sums. */
INLINE extras only_sums_at(const walk *w, uint32_t first) {
    return (extras){.summing = sums_are_open(w, first)};
}

/* The sums are read only at parity bits. A node without parity bits is therefore decoded by the
 * plain family, and the sums are updated afterwards. */
INLINE bool try_plain_node(walk *w, uint32_t node, uint32_t first, uint32_t size, const vf *llr,
                           vu *bits, vu *origin, node_function *plain) {
    const bool open = sums_are_open(w, first);
    if (open && w->sums.next->bit < first + size) {
        return false;
    }
    plain(w, node, first, size, llr, bits, origin);
    if (open && w->kinds[node] != NODE_FROZEN) {
        move_sums(w, origin);
        add_sources_to_sums(w, first, size, bits);
    }
    return true;
}

SMALL_LEAF(summing, only_sums_at(w, first))
SMALL_NODE(INLINE, summing, only_sums_at(w, first), 2, 1)
SMALL_NODE(OUT_OF_LINE, summing, only_sums_at(w, first), 4, 2)

#define SUMMING_NODE(size, half)                                                                   \
    NODE_HEAD(OUT_OF_LINE, summing_##size) {                                                       \
        (void)ignored;                                                                             \
        vf child[(half)*ROW_LIMIT];                                                                \
        if (!try_plain_node(w, node, first, size, llr, bits, origin, plain_##size)) {              \
            decode_node(w, node, first, size, llr, bits, origin, child, summing_##half,            \
                        (extras){.summing = true});                                                \
        }                                                                                          \
    }
SUMMING_NODE(8, 4)
SUMMING_NODE(16, 8)
SUMMING_NODE(32, 16)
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
