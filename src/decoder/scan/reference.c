/* A node asks its left child, and then its right one, which hears the left one's fresh answer. */
#include "decoder/graph/reference.h"
#include "decoder/graph/graph.h"

/* The node of 2^stages bits from `first` on. */
static void visit(const message_graph *g, uint32_t stages, uint32_t first) {
    if (stages == 0) {
        return;
    }
    const uint32_t stage = stages - 1;
    const uint32_t middle = first + (1U << stage);
    for (uint32_t j = first; j < middle; j++) {
        graph_send_to_a(g, stage, j);
    }
    visit(g, stage, first);
    for (uint32_t j = first; j < middle; j++) {
        graph_send_to_b(g, stage, j);
    }
    visit(g, stage, middle);
    for (uint32_t j = first; j < middle; j++) {
        graph_send_to_x(g, stage, j);
    }
}

polarcons_status scan_reference(const code_model *code, const polarcons_decoder *settings,
                                const float *llr, uint8_t *u, arena *memory) {
    const message_graph g = graph_create(code, settings, llr, memory);
    TRY(memory->failed ? POLARCONS_NO_MEMORY : POLARCONS_OK);
    for (uint32_t iteration = 0; iteration < settings->iterations; iteration++) {
        visit(&g, g.stages, 0);
    }
    (void)graph_decide(&g, u);
    return POLARCONS_OK;
}
