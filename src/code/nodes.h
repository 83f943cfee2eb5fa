/* A fast decoder decodes some nodes of the tree in one step. Its latency grows with the number of
 * leaves of the tree that is pruned at those nodes. */
#ifndef POLARCONS_CODE_NODES_H
#define POLARCONS_CODE_NODES_H

#include "code/code.h"

enum { NODE_KINDS = POLARCONS_SPC + 1 };

/* The options largest_node and max_nodes. */
typedef struct {
    uint32_t largest[NODE_KINDS];
    uint32_t most;
} node_budget;

node_budget node_budget_of(const polarcons_options *options);

/* The number of information bits in a node of this kind. They are the node's last bits. */
static inline uint32_t node_bits(polarcons_node_kind kind, uint32_t size) {
    const uint32_t bits[NODE_KINDS] = {0, size, 1, size - 1};
    return bits[kind];
}

static inline bool node_is_allowed(const node_budget *budget, polarcons_node_kind kind,
                                   uint32_t size) {
    return budget->largest[kind] == 0 || size <= budget->largest[kind];
}

/* Counts the leaves for a mask without parity bits. `frame` gives the number and length of the
 * blocks. */
uint32_t mask_count_nodes(const polarcons_code *frame, const uint8_t *mask,
                          const node_budget *budget);

static inline bool mask_keeps_budget(const polarcons_code *frame, const uint8_t *mask,
                                     const node_budget *budget) {
    return budget->most == 0 || mask_count_nodes(frame, mask, budget) <= budget->most;
}

#endif
