/* A list's small nodes when their only extra is the parity sums. Part of tree.h. */
#ifndef POLARCONS_DECODER_TREE_LANES_SUMMING_NODES_H
#define POLARCONS_DECODER_TREE_LANES_SUMMING_NODES_H

INLINE extras only_sums_at(const walk *w, uint32_t first) {
    return (extras){.summing = sums_are_open(w, first)};
}

/* Sums are read at parity bits alone. So a node without any is decoded as a plain one, and the sums
 * catch up after it. */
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
