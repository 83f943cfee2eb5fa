/* A code as the search reads it: the decoder's tree, with the checks that fall in each node. A
 * check is a bit of u that is not free. A node at `layer` covers 2^layer bits from `first`. */
#ifndef POLARCONS_SPECTRUM_TREE_H
#define POLARCONS_SPECTRUM_TREE_H

#include "spectrum/spectrum.h"

enum {
    MOST_TREE_DEPTH = 15,
    MOST_CHECKS = 64, /* a syndrome is one limb, and a node with more checks is split */
    LLR_PADDING = 32, /* loops over LLRs run in whole blocks, and may pass a small node's end */
};

typedef struct {
    uint32_t bit;
    uint32_t first_limb; /* the terms before it are all 0 */
    const uint64_t *terms;
} parity_row;

typedef struct {
    uint32_t n, root_layer;
    uint32_t total_weight;   /* of the word of all ones */
    uint32_t distance_bound; /* no nonzero message weighs less */
    float *root_llr;         /* [n] whole numbers, or infinite where a bit is 0 in every word */
    uint32_t *free_before;   /* [n + 1] */
    uint32_t *rows_before;   /* [n + 1] */
    parity_row *rows;        /* those that have a term */
    /* [root_layer + 1][n] the syndrome of each code bit of each node that has at most MOST_CHECKS.
     * The node's rows take the lowest bits, in order. */
    uint64_t *columns;
    uint32_t word_start[MOST_TREE_DEPTH + 1]; /* where each layer starts in a store of node words */
} code_tree;

polarcons_status tree_build(const linear_code *code, code_tree *tree, arena *memory);

static inline uint32_t tree_free_bits(const code_tree *tree, uint32_t layer, uint32_t first) {
    return tree->free_before[first + (1U << layer)] - tree->free_before[first];
}

static inline uint32_t tree_checks(const code_tree *tree, uint32_t layer, uint32_t first) {
    return (1U << layer) - tree_free_bits(tree, layer, first);
}

#endif
