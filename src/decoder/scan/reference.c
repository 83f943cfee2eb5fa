/* Soft cancellation (SCAN) in scalar C, after Fayyaz and Barry, "Low-Complexity Soft-Output
 * Decoding of Polar Codes", 2014.
 *
 * SCAN computes BP's messages in SC's order. A node visits its left child first. The messages to
 * the right child then use what the left child has just returned. */
#include "decoder/graph/reference.h"
#include "decoder/graph/graph.h"

/* Visits the node of 2^layer bits that starts at bit `first`. */
static void visit(const message_graph *g, uint32_t layer, uint32_t first) {
    if (layer == 0) {
        return;
    }
    const uint32_t child_layer = layer - 1;
    const uint32_t middle = first + (1U << child_layer);
    for (uint32_t j = first; j < middle; j++) {
        graph_send_to_a(g, child_layer, j);
    }
    visit(g, child_layer, first);
    for (uint32_t j = first; j < middle; j++) {
        graph_send_to_b(g, child_layer, j);
    }
    visit(g, child_layer, middle);
    for (uint32_t j = first; j < middle; j++) {
        graph_send_to_x(g, child_layer, j);
    }
}

polarcons_status scan_reference(const code_model *code, const polarcons_decoder *settings,
                                const float *llr, uint8_t *u, arena *memory) {
    const message_graph g = graph_create(code, settings, llr, memory);
    TRY(memory->failed ? POLARCONS_NO_MEMORY : POLARCONS_OK);
    for (uint32_t iteration = 0; iteration < settings->iterations; iteration++) {
        visit(&g, g.last_layer, 0);
    }
    (void)graph_decide(&g, u);
    return POLARCONS_OK;
}
