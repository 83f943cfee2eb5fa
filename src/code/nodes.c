#include "code/nodes.h"

#include "code/model.h"

#include <string.h>

enum { PARITY_MARK = 2 };

node_budget node_budget_of(const polarcons_options *options) {
    node_budget budget = {{0}, 0};
    if (options != NULL) {
        budget.most = options->max_nodes;
        memcpy(budget.largest, options->largest_node, sizeof budget.largest);
    }
    return budget;
}

static bool is_whole(const uint8_t *marks, uint32_t size, const node_budget *budget) {
    uint32_t frozen = 0;
    while (frozen < size && marks[frozen] == 0) {
        frozen++;
    }
    uint32_t bits = 0;
    while (frozen + bits < size && marks[frozen + bits] == 1) {
        bits++;
    }
    bool allowed = false;
    for (polarcons_node_kind kind = POLARCONS_R0; kind <= POLARCONS_SPC; kind++) {
        allowed |= bits == node_bits(kind, size) && node_is_allowed(budget, kind, size);
    }
    return allowed && frozen + bits == size;
}

static uint32_t count_leaves(const uint8_t *marks, uint32_t size, const node_budget *budget) {
    if (size == 1 || is_whole(marks, size, budget)) {
        return 1;
    }
    return count_leaves(marks, size / 2, budget) + count_leaves(marks + size / 2, size / 2, budget);
}

uint32_t mask_count_nodes(const polarcons_code *frame, const uint8_t *mask,
                          const node_budget *budget) {
    const uint32_t size = coding_block_length(&frame->coding);
    uint32_t leaves = 0;
    for (uint32_t first = 0; first < frame->coding.n; first += size) {
        leaves += count_leaves(mask + first, size, budget);
    }
    return leaves;
}

polarcons_status polarcons_code_nodes(const polarcons_code *code, const polarcons_options *options,
                                      uint32_t *nodes) {
    if (code == NULL || nodes == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    const node_budget budget = node_budget_of(options);
    arena memory = {0};
    const code_model model = model_create(code, &memory);
    if (memory.failed) {
        return arena_finish(&memory, POLARCONS_NO_MEMORY);
    }
    for (uint32_t r = 0; r < model.parity.count; r++) {
        model.mask[model.parity.bits[r]] = PARITY_MARK;
    }
    *nodes = mask_count_nodes(code, model.mask, &budget);
    return arena_finish(&memory, POLARCONS_OK);
}
